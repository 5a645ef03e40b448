"""Adding a source's clauses to the program."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from tabled.conversion import to_cell
from tabled.loader.bulk import add_run
from tabled.loader.directives import conjuncts, name_and_arity
from tabled.loader.unloading import claim_predicate, claim_property, owners, withdraw
from tabled.syntax.ground import FactScanner
from tabled.syntax.parser import Reader
from tabled.syntax.writer import abbreviate
from tabled.terms import Term, Value
from wam.cells import USER, Cell, functor_arity, functor_name
from wam.clauses import Clauses
from wam.database import intern_clause, split_clause
from wam.layout import CLAUSE_ORIGIN, CLAUSE_RANK
from wam.predicates import Predicate
from wam.terms import callable_functor
from wam.vector import Vector

if TYPE_CHECKING:
    from tabled.loader.load import Load
    from tabled.session import Session


def indicator_of(session: "Session", predicate: Predicate) -> Term:
    """Name/Arity, with the module unless that is `user`."""
    name = session.program.symbols.name
    plain = Term("/", (name(functor_name(predicate.key)), functor_arity(predicate.key)))
    return plain if predicate.module == USER else Term(":", (name(predicate.module), plain))


def replace_clauses(session: "Session", predicate: Predicate, new: Mapping[int, Value]) -> None:
    """Put `new[rank]` in the place of the clause with each rank."""
    m, program = session.machine(), session.program
    selection = program.declare(predicate)
    clauses = selection.clauses
    for clause in clauses.current():
        if (term := new.get(clauses.field(clause, CLAUSE_RANK))) is None:
            row = Vector(program.budget)
            row.extend(clauses.terms(clause))
        else:
            m.reset()
            _, head, module, body = split_clause(m, to_cell(m, term), predicate.module)
            intern_clause(m, head, body, module, predicate.module)
            row = m.row
        clauses.add(row, 0, False, clauses.field(clause, CLAUSE_ORIGIN))
        clauses.erase(clause)
    selection.tidy(program.machines)
    session.abolish_all_tables()


class Definitions:
    """The predicates that one load gives clauses to."""

    def __init__(self, load: "Load") -> None:
        self.load = load
        self.session = load.session
        self.m = load.session.machine()
        self.scanner = FactScanner(load.session.operators, load.session.flags)
        self.started: dict[Predicate, None] = {}  # in order of their first clauses
        self.last: Predicate | None = None  # that of the latest clause
        self.scattered: set[Predicate] = set()  # those that may be, or have been warned of
        self.without_duplicates: set[Predicate] = set()
        # No goal has run since these were unlinked, so they can take more clauses as they are.
        self.open: dict[Predicate, Clauses] = {}

    def add(self, term: Value, origin: int = 0) -> Predicate:
        m = self.m
        m.reset()
        home, head, module, body = split_clause(m, to_cell(m, term), m.symbols[self.load.module])
        predicate = self.target(home, callable_functor(m, head))
        intern_clause(m, head, body, module, predicate.module)
        self.clauses_of(predicate).add(m.row, 0, False, origin or self.load.origin)
        return predicate

    def add_facts(self, reader: Reader) -> None:
        """Add the ground facts that come next, for as long as the scanner can read them."""
        m, load, scanner = self.m, self.load, self.scanner
        module, first_origin = m.symbols[load.module], load.file.origin(0)
        scanner.move_to(reader.text, reader.position, reader.line_at(reader.position))
        targets: dict[Cell, Predicate] = {}
        try:
            m.reset()
            fact = scanner.next_fact(m)
            while fact:
                key, load.line = callable_functor(m, fact), scanner.line
                if key not in targets:
                    targets[key] = self.target(module, key)
                fact = add_run(m, scanner, fact, self.clauses_of(targets[key]), first_origin)
        finally:
            reader.position, load.line = scanner.position, scanner.line

    def target(self, module: Cell, key: Cell) -> Predicate:
        """A clause hides the predicate that its module imports, unless that takes clauses from anywhere."""
        found = self.session.program.definition(module, key)
        return found if found.dynamic or found.multifile else self.session.program.predicate(module, key)

    def clauses_of(self, predicate: Predicate) -> Clauses:
        """Get ready for the predicate's next clause."""
        if predicate not in self.started:
            self.start(predicate)
        elif predicate is not self.last and predicate not in self.scattered:
            self.scattered.add(predicate)
            if "discontiguous" in self.load.style and not (predicate.dynamic or predicate.multifile):
                name = abbreviate(indicator_of(self.session, predicate))
                self.load.warn(f"the clauses of {name} are not together; declare it discontiguous")
        self.last = predicate
        if predicate not in self.open:
            self.open[predicate] = self.session.program.declare(predicate).clauses
        return self.open[predicate]

    def start(self, predicate: Predicate) -> None:
        """A file's static predicate replaces another file's, unless it is declared multifile."""
        session, source = self.session, self.load.source
        session.program.declare(predicate)
        self.started[predicate] = None
        claim_predicate(session, predicate)
        if functor_name(predicate.key) == self.m.symbols["apply"]:  # it holds every HiLog predicate
            self.scattered.add(predicate)
        elif source.path and not (predicate.dynamic or predicate.multifile):
            others = [other for other in owners(session, predicate) - {source} if other and other.path]
            for other in sorted(others, key=lambda other: other.number):
                withdraw(session, predicate, other)
                self.load.warn(
                    f"{abbreviate(indicator_of(session, predicate))} replaces the definition in "
                    f"{other.name}; declare it multifile to keep both"
                )
        if source.dynamic:
            predicate.dynamic = True
            claim_property(session, predicate, "dynamic")

    def note_directive(self, goal: Value) -> None:
        if any(name_and_arity(part) == ("discontiguous", 1) for part in conjuncts(goal)):
            self.scattered.update(self.session.sources.declared)

    def drop_duplicates(self) -> None:
        for predicate in self.without_duplicates & self.started.keys():
            selection = self.session.program.declare(predicate)
            clauses = self.open[predicate] = selection.clauses
            seen = set()
            for clause in clauses.current():
                row = tuple(clauses.terms(clause))
                if row in seen:
                    clauses.erase(clause)
                seen.add(row)
            selection.tidy(self.session.program.machines)

    def flush(self) -> None:
        """Call this before any goal runs: no table may outlive the clauses that it came from."""
        if self.open:
            self.open.clear()
            self.session.abolish_all_tables()

    def close(self) -> None:
        self.flush()
        self.m.reset()
