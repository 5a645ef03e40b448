"""From plain data to an engine."""

from typing import TYPE_CHECKING, Any

from tabled.builtins.flags import FLAGS
from tabled.builtins.tabling import declare_dynamic, table
from tabled.callbacks import Callback
from tabled.conversion import to_cell
from tabled.loader.sources import LINE_BITS, Claim
from tabled.opaque import Opaque
from tabled.pickling import FORMAT, SOURCE_FIELDS, Data, Name
from wam.cells import (
    COLON,
    Cell,
    functor_name,
    is_constant,
)
from wam.database import intern_clause
from wam.interning import intern
from wam.predicates import Predicate
from wam.terms import fresh_variable, new_compound

if TYPE_CHECKING:
    from tabled.session import Session


def require_known_format(data: Data) -> None:
    if data.get("format") != FORMAT:
        raise ValueError(
            f"this engine was saved in format {data.get('format')!r}, "
            f"and this release of tabled reads format {FORMAT}: upgrade it"
        )


class Restorer:
    """It runs no goal, so nothing collects the cells that it holds."""

    def __init__(self, session: "Session") -> None:
        self.session = session
        self.program = session.program
        self.m = session.machine()
        self.terms: list[Cell] = []

    def restore(self, data: Data) -> None:
        session, program = self.session, self.program
        for name, value in data["flags"].items():
            session.flags[name] = value
            if name in FLAGS and (on_set := FLAGS[name].on_set):
                on_set(session, value)
        for operator in data["operators"]:
            session.operators.define(*operator)
        session.operators.hilog.update(data["hilog"])
        for source in data["sources"]:
            self.add_source(source)
        for entry in data["terms"]:
            self.terms.append(self.term(entry))
        for predicate in data["predicates"]:
            self.add_predicate(predicate)
        for exported in map(self.predicate, data["exports"]):
            program.modules[exported.module].exports.add(exported.key)
        for into, name in data["imports"]:
            imported = self.predicate(name)
            program.modules[program.symbols[into]].imports[imported.key] = imported.module
        for claim in data["declared_by"]:
            self.add_claim(*claim)
        session.sources.declared.clear()
        for function in data["functions"]:
            Callback(*function).install(session)

    def predicate(self, name: Name) -> Predicate:
        return self.program.predicate(self.program.symbols[name[0]], self.program.key(*name[1:]))

    def term(self, entry: Any) -> Cell:
        """A constant, or else a heap term. Clauses share its variables, since storing one binds none."""
        m = self.m
        match entry:
            case ("compound", name, *positions):
                parts = [self.terms[position] for position in positions]
                term = new_compound(m, self.terms[name], parts)
                return intern(m, term) if all(map(is_constant, parts)) else term
            case ("variable", _):
                return fresh_variable(m)
            case ("object", value):
                return to_cell(m, Opaque(value))
        return intern(m, to_cell(m, entry))

    def add_source(self, data: Data) -> None:
        sources = self.session.sources
        includer = sources.all[data["includer"] - 1] if data["includer"] else None
        source = sources.add(data["name"], data["path"], includer)
        for field in SOURCE_FIELDS:
            setattr(source, field, data[field])
        if source.path is not None:
            (includer.included if includer else sources.files)[source.path] = source

    def add_predicate(self, data: Data) -> None:
        m, predicate = self.m, self.predicate(data["name"])
        predicate.meta_arguments = tuple(data["meta_arguments"])
        if data["clauses"] is None:
            return
        clauses = self.program.declare(predicate).clauses
        home, name = predicate.module, functor_name(predicate.key)
        for source, line, *positions in data["clauses"]:
            *arguments, body = (self.terms[position] for position in positions)
            intern_clause(m, new_compound(m, name, arguments), body, home, home)
            clauses.add(m.row, 0, False, source << LINE_BITS | line)
        predicate.multifile = data["multifile"]
        if data["table"] is not None:
            table(m, new_compound(m, COLON, [home, self.terms[data["table"]]]))
        if data["dynamic"]:
            declare_dynamic(m, predicate, data["incremental"])

    def add_claim(
        self, kind: str, subject: Name | str, exporter: Name | str | None, numbers: list[int]
    ) -> None:
        sources = self.session.sources
        claim = Claim(
            kind,
            self.predicate(subject) if isinstance(subject, tuple) else subject,
            self.predicate(exporter) if isinstance(exporter, tuple) else exporter,
        )
        sources.holders[claim] = {sources.all[number - 1] if number else None for number in numbers}
        for source in filter(None, sources.holders[claim]):
            source.claims.add(claim)
            if kind == "defined" and isinstance(claim.subject, Predicate):
                source.predicates.add(claim.subject)
            elif kind == "module" and isinstance(subject, str):
                sources.modules[subject] = source
