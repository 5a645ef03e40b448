"""Adding rows of Python values as facts: all of them, or none."""

from collections.abc import Iterable, Mapping

import cython

if not cython.compiled:
    from tabled.conversion import to_cell
    from wam.access import push
    from wam.cells import TRUE, Index
    from wam.clauses import Clauses
    from wam.interning import intern_row
    from wam.machine import Machine


class Batch:
    """Rows that have been checked and interned, and are not yet in the program."""

    def __init__(self, m: Machine, rows: Iterable[Iterable[object]]) -> None:
        self.m = m  # its bag stack holds the rows, where the collector of constants sees them
        self.count: Index = 0
        self.arity: Index = 0
        for row in rows:
            try:
                self.stage(m, row)
            except (TypeError, ValueError) as error:
                raise type(error)(f"row {self.count + 1}, {row!r:.200}: {error}") from None
            self.count += 1

    def stage(self, m: Machine, row: object) -> None:
        if type(row) is not tuple and (
            isinstance(row, (str, bytes, Mapping)) or not isinstance(row, Iterable)
        ):
            raise TypeError("a row is a sequence of values, such as a tuple")
        m.reset()
        m.row.size = 0
        variables: dict[str, int] = {}
        for value in row:
            push(m.row, to_cell(m, value, variables))
        if self.count and m.row.size != self.arity:
            raise ValueError(f"it has {m.row.size} values, and the first row has {self.arity}")
        self.arity = m.row.size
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
