"""An engine as plain data, which every later release must be able to read.

docs/python-distribution.md describes the format. Nothing in it names a class of this package.
"""

from typing import TYPE_CHECKING, Any

from tabled.builtins.flags import FLAGS
from tabled.builtins.tabling import declare_dynamic, table
from tabled.callbacks import Callback, Callbacks
from tabled.conversion import to_cell, to_python
from tabled.loader.sources import LINE_BITS, Claim
from tabled.opaque import Opaque
from tabled.session import STRATEGIES
from tabled.syntax.operators import STANDARD
from wam.cells import (
    COLON,
    SYSTEM,
    Cell,
    functor_arity,
    functor_name,
    is_atom,
    is_compound,
    is_constant,
    is_slot,
    untag,
)
from wam.clauses import Clauses
from wam.database import intern_clause
from wam.interning import intern
from wam.layout import CLAUSE_ORIGIN
from wam.predicates import Predicate
from wam.terms import fresh_variable, new_compound

if TYPE_CHECKING:
    from tabled.session import Session

FORMAT = 1
SOURCE_FIELDS = ("into", "dynamic", "module", "is_xsb_module")

Data = dict[str, Any]
Name = tuple[str, str, int]  # a predicate's module, name and arity


def require_known_format(data: Data) -> None:
    if data.get("format") != FORMAT:
        raise ValueError(
            f"this engine was saved in format {data.get('format')!r}, "
            f"and this release of tabled reads format {FORMAT}: upgrade it"
        )


class Saver:
    """Each distinct term is listed once, after its arguments, and is then known by its position."""

    def __init__(self, session: "Session") -> None:
        self.session = session
        self.m = session.machine()
        self.terms: list[object] = []
        self.positions: dict[Cell, int] = {}

    def save(self) -> Data:
        session, program = self.session, self.session.program
        name = program.symbols.name
        modules = {module: contents for module, contents in program.modules.items() if module != SYSTEM}
        return {
            "format": FORMAT,
            "options": {
                "strategy": next(key for key, kind in STRATEGIES.items() if type(session.tabling) is kind),
                "tabling": session.tabling_default,
                "memory_limit": program.budget.limit,
                "sandbox": session.sandbox,
            },
            "flags": dict(session.flags),
            "operators": self.operators(),
            "hilog": sorted(session.operators.hilog),
            "sources": self.sources(),
            "terms": self.terms,
            "predicates": [
                self.predicate(predicate)
                for module in modules.values()
                for predicate in list(module.predicates.values())
                if predicate.selection is not None or predicate.meta_arguments
            ],
            "exports": [
                self.name(home, key) for home, module in modules.items() for key in sorted(module.exports)
            ],
            "imports": [
                (name(into), self.name(home, key))
                for into, module in modules.items()
                for key, home in module.imports.items()
            ],
            "declared_by": self.claims(),
            "functions": [
                (callback.name, callback.inputs, callback.outputs, callback.function)
                for callback in session.state(Callbacks).values()
            ],
        }

    def name(self, module: Cell, key: Cell) -> Name:
        symbols = self.m.symbols
        return symbols.name(module), symbols.name(functor_name(key)), functor_arity(key)

    def operators(self) -> list[tuple[int, str, str]]:
        """The calls of op/3 that lead from the standard table to this one."""
        standard, present = set(STANDARD), set(self.session.operators)
        return [(0, kind, name) for _, kind, name in sorted(standard - present)] + sorted(present - standard)

    def sources(self) -> list[Data]:
        return [
            {
                "name": source.name,
                "path": source.path,
                "includer": source.includer and source.includer.number,
                **{field: getattr(source, field) for field in SOURCE_FIELDS},
            }
            for source in self.session.sources.all
        ]

    def claims(self) -> list[tuple[object, ...]]:
        def plain(subject: Predicate | str | None) -> Name | str | None:
            return self.name(subject.module, subject.key) if isinstance(subject, Predicate) else subject

        return [
            (
                kind,
                plain(subject),
                plain(exporter),
                sorted(source.number if source else 0 for source in holders),
            )
            for (kind, subject, exporter), holders in self.session.sources.holders.items()
        ]

    def predicate(self, predicate: Predicate) -> Data:
        self.m.reset()
        declaration = predicate.declaration
        return {
            "name": self.name(predicate.module, predicate.key),
            "dynamic": predicate.dynamic,
            "incremental": predicate.incremental,
            "multifile": predicate.multifile,
            "meta_arguments": predicate.meta_arguments,
            "table": declaration and self.term(intern(self.m, to_cell(self.m, declaration.args[0]))),
            "clauses": None if predicate.selection is None else self.clauses(predicate.selection.clauses),
        }

    def clauses(self, clauses: Clauses) -> list[tuple[int, ...]]:
        return [
            (
                *divmod(clauses.field(clause, CLAUSE_ORIGIN), 1 << LINE_BITS),
                *map(self.term, clauses.terms(clause)),
            )
            for clause in clauses.current()
        ]

    def term(self, stored: Cell) -> int:
        positions, store = self.positions, self.m.store
        pending = [stored]
        while stored not in positions:
            term = pending[-1]
            parts = store.arguments(term) if is_compound(term) else []
            if missing := [part for part in parts if part not in positions]:
                pending += missing
            elif pending.pop() not in positions:
                self.terms.append(self.entry(term, [positions[part] for part in parts]))
                positions[term] = len(self.terms) - 1
        return positions[stored]

    def entry(self, term: Cell, parts: list[int]) -> object:
        if parts:
            return "compound", self.term(functor_name(self.m.store.functor_of(term))), *parts
        if is_slot(term):
            return "variable", untag(term)
        if not is_atom(term):
            return to_python(self.m, term)
        name = self.m.symbols.name(term)
        return ("object", name.value) if isinstance(name, Opaque) else name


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
