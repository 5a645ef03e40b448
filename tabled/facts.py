"""Adding and removing rows of Python values as facts: all of them, or none."""

import reprlib
from collections.abc import Iterable, Mapping, Set
from typing import TYPE_CHECKING, Any

import cython

from wam.errors import indicator, permission_error
from wam.predicates import Predicate

if not cython.compiled:
    from tabled.candidates import candidates
    from tabled.conversion import to_cell
    from wam.access import push
    from wam.cells import TRUE, USER, Index
    from wam.clauses import Clauses
    from wam.interning import intern_row, load
    from wam.machine import Machine
    from wam.selection import Selection
if TYPE_CHECKING:
    from tabled.session import Session


def add_facts(session: "Session", name: object, source: object) -> None:
    batch = Batch(session, source)
    if batch.arity < 0:
        return
    program = session.program
    predicate = changing(session, name, batch.arity)
    if not predicate.defined:
        program.make_dynamic(predicate)
    batch.add_to(program.declare(predicate).clauses)
    session.facts_changed(predicate)


def remove_facts(session: "Session", name: object, source: object) -> int:
    batch = Batch(session, source)
    if batch.count == 0:
        return 0
    program = session.program
    predicate = changing(session, name, batch.arity)
    if predicate.selection is None:
        return 0
    clauses = batch.find_in(predicate.selection)
    if clauses:
        selection = program.declare(predicate)
        for clause in clauses:
            selection.clauses.erase(clause)
        session.facts_changed(predicate)
        selection.tidy(program.machines)
    return len(clauses)


def changing(session: "Session", name: Any, arity: Index) -> Predicate:
    """The predicate whose facts are about to change, if they may."""
    session.require_no_evaluation("change")
    program = session.program
    predicate = program.definition(USER, program.key(name, arity))
    if predicate.procedure is not None or program.is_protected(predicate):
        raise permission_error("modify", "static_procedure", indicator(predicate.key), "it is built in")
    return predicate


def rows_of(source: Any) -> tuple[Iterable[object], int]:
    """The rows of a source, and their width if it tells that, or else -1."""
    if hasattr(source, "itertuples"):  # to iterate over a data frame is to get its columns
        return source.itertuples(index=False, name=None), len(source.columns)
    if hasattr(source, "iter_rows") and hasattr(source, "columns"):
        return source.iter_rows(), len(source.columns)
    if hasattr(source, "fetchone") and getattr(source, "description", None):
        return source, len(source.description)
    if hasattr(source, "dialect") and hasattr(source, "line_num"):  # a csv reader gives a blank line as []
        return filter(None, source), -1
    if isinstance(source, (str, bytes)) or not isinstance(source, Iterable):
        raise TypeError(f"expected an iterable of rows, not {type(source).__name__}")
    return source, -1


class Batch:
    """Rows that have been checked and interned, and are not yet in the program."""

    def __init__(self, session: "Session", source: object) -> None:
        self.m: Machine = session.machine()  # its bags hold the rows, where the collector sees them
        self.count: Index = 0
        self.arity: Index
        rows, self.arity = rows_of(source)
        for row in rows:
            try:
                self.stage(self.m, row)
            except (TypeError, ValueError) as error:
                fault = TypeError if isinstance(error, TypeError) else ValueError
                raise fault(f"row {self.count + 1}, {reprlib.repr(row)}: {error}") from None
            self.count += 1

    def stage(self, m: Machine, row: Any) -> None:
        if type(row) is not tuple and type(row) is not list:
            if isinstance(row, (str, bytes, Mapping, Set)) or not isinstance(row, Iterable):
                raise TypeError("a row is a sequence of values, such as a tuple")
            row = tuple(row)  # first, since an iterator may run a query
        if self.arity < 0:
            self.arity = len(row)
        if len(row) != self.arity:
            raise ValueError(f"its length is {len(row)}, and that of the first row is {self.arity}")
        m.reset()
        m.row.size = 0
        variables: dict[str, int] = {}
        for value in row:
            push(m.row, to_cell(m, value, variables))
        push(m.row, TRUE)
        intern_row(m)
        for i in range(m.row.size):
            push(m.bags, m.row.cells[i])

    def add_to(self, clauses: Clauses) -> None:
        first = clauses.count
        try:
            for row in range(self.count):
                clauses.add(self.m.bags, row * (self.arity + 1), False, 0)
        except BaseException:
            for clause in range(first, clauses.count):
                clauses.erase(clause)
            raise

    def find_in(self, selection: Selection) -> list[int]:
        """For each row, the last fact that is a variant of it and that no earlier row has taken."""
        m = self.m
        found = []
        others: dict[tuple[int, ...], list[int]] = {}  # the facts not taken, for each row that had any
        for row in range(self.count):
            terms = [m.bags.cells[row * (self.arity + 1) + i] for i in range(self.arity + 1)]
            facts = others.get(tuple(terms))
            if facts is None:
                m.reset()
                m.bindings.size = 0
                for i in range(self.arity):
                    m.registers.cells[i] = load(m, terms[i])
                facts = []
                for clause in candidates(m, selection):
                    if selection.clauses.terms(clause) == terms:
                        facts.append(clause)
                others[tuple(terms)] = facts
            if facts:
                found.append(facts.pop())
        return found
