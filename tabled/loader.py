"""Consulting: from Prolog text to clauses and directives."""

import os
from typing import TYPE_CHECKING

from attrs import define, field

from tabled.conversion import to_cell
from tabled.errors import PrologError, PrologSyntaxError, ResourceError
from tabled.syntax.dcg import translate_rule
from tabled.syntax.parser import Reader, ReadTerm
from tabled.syntax.source import read_source
from tabled.syntax.writer import abbreviate
from tabled.terms import Term, Value
from wam.cells import USER, Cell
from wam.database import intern_clause, split_clause
from wam.errors import indicator
from wam.layout import CLAUSE_ORIGIN
from wam.predicates import Predicate
from wam.terms import callable_functor

if TYPE_CHECKING:
    from tabled.session import Session

EXTENSIONS = (".P", ".pl", "")
LINE_BITS = 32  # a clause's origin is its source's number, then its line


@define(eq=False)
class Source:
    """A file, or one piece of text."""

    name: str
    number: int
    is_file: bool
    predicates: set[Predicate] = field(factory=set)  # those that it declares or has clauses for


@define
class Sources:
    """A source's number is its position in `all`, plus one."""

    all: list[Source] = field(factory=list)
    files: dict[str, Source] = field(factory=dict)  # by real path
    loading: list["Load"] = field(factory=list)  # the innermost last

    def add(self, name: str, is_file: bool) -> Source:
        self.all.append(Source(name, len(self.all) + 1, is_file))
        return self.all[-1]

    def note_declared(self, predicate: Predicate) -> None:
        if self.loading:
            self.loading[-1].source.predicates.add(predicate)


def find_file(session: "Session", name: str) -> str:
    """A file that is being consulted looks beside itself first."""
    folders = [
        os.path.dirname(load.source.name) for load in session.sources.loading[-1:] if load.source.is_file
    ]
    for folder in [*folders, ""]:
        path = os.path.join(folder, os.path.expanduser(name))
        for extension in ("",) if name.endswith(EXTENSIONS[:2]) else EXTENSIONS:
            if os.path.exists(path + extension) and not os.path.isdir(path + extension):
                return path + extension
    return name  # reading it will say what is wrong


def consult_file(session: "Session", name: str, *, again: bool = True) -> Source:
    sources = session.sources
    path = find_file(session, name)
    source = sources.files.get(os.path.realpath(path)) if "\0" not in path else None
    if source and (not again or any(load.source is source for load in sources.loading)):
        return source
    text = read_source(path)
    session.abolish_all_tables()
    if source is None:
        source = sources.files[os.path.realpath(path)] = sources.add(path, is_file=True)
    source.name = path
    unload(session, source)
    Load(session, source).run(text)
    return source


def consult_text(session: "Session", text: str) -> None:
    session.abolish_all_tables()
    Load(session, session.sources.add("<text>", is_file=False)).run(text.removeprefix("\ufeff"))


def erase_clauses(session: "Session", predicate: Predicate, source: Source) -> None:
    if predicate.selection is not None:
        clauses = predicate.selection.clauses
        for clause in clauses.current():
            if clauses.field(clause, CLAUSE_ORIGIN) >> LINE_BITS == source.number:
                clauses.erase(clause)
        predicate.selection.tidy(session.program.machines)
        session.program.unlink(predicate.key)


def unload(session: "Session", source: Source) -> None:
    """Take back a source's clauses, and the predicates that nothing else has a part in."""
    predicates, source.predicates = source.predicates, set()
    for predicate in predicates:
        erase_clauses(session, predicate, source)
        shared = any(predicate in other.predicates for other in session.sources.all)
        if not shared and not (predicate.selection and predicate.selection.clauses.current()):
            session.program.undefine(predicate)


class Load:
    """One reading of a source. Errors are collected, so that one faulty clause hides no other."""

    def __init__(self, session: "Session", source: Source) -> None:
        self.session = session
        self.source = source
        self.module: Cell = USER
        self.m = session.machine()
        self.line = 0
        self.errors: list[PrologError] = []
        self.initialization: list[tuple[int, Value]] = []  # goals to run at the end, with their lines
        self.started: set[Predicate] = set()  # those that this reading has added clauses to
        self.changed: Predicate | None = None  # the last of them, if no directive has run since

    def run(self, text: str) -> None:
        self.session.sources.loading.append(self)
        try:
            self.read_all(text, self.source.name)
            for line, goal in self.initialization:
                if not self.errors:
                    self.line = line
                    self.attempt(Term(":-", (goal,)), self.source.name)
        finally:
            self.session.sources.loading.pop()
            self.forget_stale_answers()
        if self.errors:
            for other in self.errors[1:]:
                self.errors[0].add_note("\n".join([str(other), *getattr(other, "__notes__", ())]))
            raise self.errors[0]

    def read_all(self, text: str, file: str) -> None:
        reader = Reader(text, self.session.operators, file, self.session.flags)
        while True:
            try:
                read: ReadTerm | None = reader.read()
            except PrologSyntaxError as error:
                self.errors.append(error)
                continue
            if read is None or read.term == "end_of_file":
                return
            self.line = read.line
            self.attempt(read.term, file)

    def attempt(self, term: Value, file: str) -> None:
        try:
            with self.session.errors_in_python(self.m):
                self.handle(term)
        except PrologError as error:
            error.add_note(f"while loading {file}:{self.line}")
            if isinstance(error, ResourceError):
                raise
            self.errors.append(error)

    def handle(self, term: Value) -> None:
        match term:
            case Term(":-" | "?-", (goal,)):
                self.directive(goal)
            case Term("-->", (_, _)):
                self.add_clause(translate_rule(term))
            case _:
                self.add_clause(term)

    def directive(self, goal: Value) -> None:
        self.forget_stale_answers()
        module = self.session.program.symbols.name(self.module)
        if not self.session.once(goal if self.module == USER else Term(":", (module, goal))):
            self.session.warn(f"{self.source.name}:{self.line}: the directive {abbreviate(goal)} failed")

    def forget_stale_answers(self) -> None:
        if self.changed is not None:
            self.changed = None
            self.session.abolish_all_tables()

    def add_clause(self, term: Value) -> None:
        m, program = self.m, self.session.program
        m.reset()
        home, head, module, body = split_clause(m, to_cell(m, term), self.module)
        predicate = program.predicate(home, callable_functor(m, head))
        intern_clause(m, head, body, module, home)
        if predicate is not self.changed:
            program.declare(predicate)
            self.changed = predicate
            if predicate not in self.started:
                self.start(predicate)
        assert predicate.selection is not None
        predicate.selection.clauses.add(m.row, 0, False, self.source.number << LINE_BITS | self.line)

    def start(self, predicate: Predicate) -> None:
        """A file's static predicate replaces another file's, unless it is declared multifile."""
        self.started.add(predicate)
        self.source.predicates.add(predicate)
        if not self.source.is_file or predicate.dynamic or predicate.multifile or predicate.selection is None:
            return
        clauses = predicate.selection.clauses
        numbers = {clauses.field(clause, CLAUSE_ORIGIN) >> LINE_BITS for clause in clauses.current()}
        for other in (self.session.sources.all[number - 1] for number in sorted(numbers - {0})):
            if other.is_file:
                erase_clauses(self.session, predicate, other)
                other.predicates.discard(predicate)
                name = abbreviate(self.session.sketch_value(self.m, indicator(predicate.key)))
                self.session.warn(
                    f"{self.source.name}:{self.line}: {name} replaces the definition in {other.name}; "
                    "declare it multifile to keep both"
                )
