"""The inner loop of loading a data file."""

import cython

if not cython.compiled:
    from tabled.syntax.ground import FactScanner
    from wam.cells import TRUE, USER, Cell, Index
    from wam.clauses import Clauses
    from wam.database import intern_clause
    from wam.machine import Machine
    from wam.terms import callable_functor


def add_run(m: Machine, scanner: FactScanner, fact: Cell, clauses: Clauses, first_origin: Index) -> Cell:
    """Add the scanner's latest fact and those after it with the same functor. Return the next, if any."""
    key = callable_functor(m, fact)
    while fact and callable_functor(m, fact) == key:
        intern_clause(m, fact, TRUE, USER, USER)
        clauses.add(m.row, 0, False, first_origin + scanner.line)
        m.reset()
        fact = scanner.next_fact(m)
    return fact
