"""From an engine to plain data."""

from typing import TYPE_CHECKING

from tabled.callbacks import Callbacks
from tabled.conversion import to_cell, to_python
from tabled.loader.sources import LINE_BITS
from tabled.opaque import Opaque
from tabled.pickling import FORMAT, SOURCE_FIELDS, Data, Name
from tabled.session import STRATEGIES
from tabled.syntax.operators import STANDARD
from wam.cells import (
    SYSTEM,
    Cell,
    functor_arity,
    functor_name,
    is_atom,
    is_compound,
    is_slot,
    untag,
)
from wam.clauses import Clauses
from wam.interning import intern
from wam.layout import CLAUSE_ORIGIN
from wam.predicates import Predicate

if TYPE_CHECKING:
    from tabled.session import Session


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
