"""Sets of rows of stored terms. Rows are variants exactly when their cells are equal."""

import cython

if not cython.compiled:
    from wam.access import claim
    from wam.cells import Cells, Index
    from wam.hashing import HashTable
    from wam.probing import (
        first_probe,
        hash_row,
        is_vacant,
        make_room,
        next_probe,
        occupy,
        same_row,
        value_at,
    )
    from wam.vector import Budget, Vector


class RowSet:
    """Rows of `width` cells, numbered in order of arrival, each with `extra` cells that start at -1."""

    def __init__(self, budget: Budget, width: Index, extra: Index) -> None:
        self.width = width
        self.stride = width + extra
        self.count: Index = 0
        self.rows = Vector(budget)
        self.table = HashTable(budget)

    def add(self, source: Cells, start: Index) -> Index:
        """The number of the row at `source[start:]`, which is added if it is new."""
        make_room(self.table)
        code = hash_row(source, start, self.width)
        at = first_probe(self.table, code)
        while not is_vacant(self.table, at):
            number = value_at(self.table, at)
            if same_row(self.rows.cells, number * self.stride, source, start, self.width):
                return number
            at = next_probe(self.table, code, at)
        row = claim(self.rows, self.stride)
        for i in range(self.stride):
            self.rows.cells[row + i] = source[start + i] if i < self.width else -1
        occupy(self.table, at, code, self.count)
        self.count += 1
        return self.count - 1

    def close(self) -> None:
        """No more rows will come, so only the rows themselves are needed."""
        self.table.clear(0)
        self.rows.trim(self.rows.size)
