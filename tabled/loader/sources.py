"""What has been loaded, and which source each clause and declaration came from."""

from typing import TYPE_CHECKING, NamedTuple

from attrs import Factory, define

from tabled.terms import Term
from wam.predicates import Predicate

if TYPE_CHECKING:
    from tabled.loader.load import Load

LINE_BITS = 32  # a clause's origin is its source's number, then its line


class Properties(NamedTuple):
    """What declarations have said of a predicate."""

    dynamic: bool
    multifile: bool
    tabled: bool
    incremental: bool

    @classmethod
    def of(cls, predicate: Predicate) -> "Properties":
        return cls(predicate.dynamic, predicate.multifile, predicate.tabled, predicate.incremental)


class Claim(NamedTuple):
    """A declaration, which lasts while any of the sources that made it is loaded."""

    kind: str  # one of `Properties`, "defined", or the name of the directive
    subject: Predicate | str
    exporter: Predicate | str | None = None  # where the subject of an import or use_module gets it from


class GrammarRule(NamedTuple):
    """A rule whose terminals were translated to lists, kept in case the program defines 'C'/3 later."""

    rule: Term
    module: str
    predicate: Predicate
    rank: int  # of its clause


@define(eq=False)
class Source:
    """A file, or one piece of text. A file that is included is a source for each file that includes it."""

    name: str
    number: int
    path: str | None  # the real path of a file
    includer: "Source | None" = None  # the outermost
    included: dict[str, "Source"] = Factory(dict)  # by real path
    stamp: tuple[int, int] | None = None  # the file's time and size, if the latest reading read it
    into: str = "user"  # the module that it was loaded into
    dynamic: bool = False  # whether load_dyn/1 loaded it
    is_partial: bool = False  # whether its latest reading was interrupted
    module: str | None = None  # the module that it defines
    is_xsb_module: bool = False  # whether `:- export` made it one, rather than module/2
    predicates: set[Predicate] = Factory(set)  # those that it declares or has clauses for
    claims: set[Claim] = Factory(set)
    grammar_rules: list[GrammarRule] = Factory(list)

    def origin(self, line: int) -> int:
        return self.number << LINE_BITS | line


@define
class Sources:
    """A source's number is its position in `all`, plus one."""

    all: list[Source] = Factory(list)
    files: dict[str, Source] = Factory(dict)  # by real path
    modules: dict[str, Source] = Factory(dict)  # by the name of the module that each defines
    loading: list["Load"] = Factory(list)  # the innermost last
    holders: dict[Claim, set[Source | None]] = Factory(dict)  # None stands for a query
    declared: dict[Predicate, Properties] = Factory(dict)  # as each was before declarations not yet claimed
    has_run_main: bool = False  # whether a file has had `initialization(Goal, main)`

    def add(self, name: str, path: str | None, includer: Source | None = None) -> Source:
        self.all.append(Source(name, len(self.all) + 1, path, includer))
        return self.all[-1]

    def place(self, origin: int) -> tuple[str, int] | None:
        """The file and line of a clause's origin, or None if the clause was asserted."""
        if origin <= 0:
            return None
        return self.all[(origin >> LINE_BITS) - 1].name, origin & (1 << LINE_BITS) - 1

    def owner(self, origin: int) -> Source | None:
        """The source whose loading added a clause."""
        if origin <= 0:
            return None
        source = self.all[(origin >> LINE_BITS) - 1]
        return source.includer or source

    @property
    def current(self) -> Source | None:
        return self.loading[-1].source if self.loading else None

    def note_declared(self, predicate: Predicate) -> None:
        """Call this just before a declaration changes a predicate."""
        self.declared.setdefault(predicate, Properties.of(predicate))

    def claim(self, claim: Claim) -> None:
        """Record that the source that is loading, or else a query, has declared this."""
        self.grant(claim, self.current)

    def grant(self, claim: Claim, holder: Source | None) -> None:
        self.holders.setdefault(claim, set()).add(holder)
        if holder is not None:
            holder.claims.add(claim)
