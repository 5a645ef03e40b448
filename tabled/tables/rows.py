"""Sets of rows of stored terms. Rows are variants exactly when their cells are equal."""

import cython

if not cython.compiled:
    from wam.access import claim
    from wam.cells import Cell, Cells, Index
    from wam.hashing import HashTable
    from wam.probing import (
        first_probe,
        hash_key,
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
    """Rows of `width` cells, numbered in order of arrival, each with `extra` cells that start at -1.

    With extra cells it is a map, whose keys come one at a time. Without, rows may come in batches.
    """

    def __init__(self, budget: Budget, width: Index, extra: Index) -> None:
        self.width = width
        self.stride = width + extra
        self.count: Index = 0
        self.rows = Vector(budget)
        self.table = HashTable(budget, extra > 0)
        self.prefetched: Cell = 0  # kept only so that the C compiler keeps the reads

    def hash(self, source: Cells, start: Index) -> Cell:
        if self.stride > self.width:
            return hash_key(source, start, self.width)
        return hash_row(source, start, self.width)

    def probe(self, table: HashTable, code: Cell, source: Cells, start: Index) -> Index:
        """The bucket of `self.table` that holds the row at `source[start:]`, or else the one that would."""
        at = first_probe(table, code)
        while not is_vacant(table, at):
            if same_row(self.rows.cells, value_at(table, at) * self.stride, source, start, self.width):
                break
            at = next_probe(table, code, at)
        return at

    def find(self, source: Cells, start: Index) -> Index:
        """The number of a row, or -1."""
        table = self.table
        return value_at(table, self.probe(table, self.hash(source, start), source, start))

    def add(self, source: Cells, start: Index) -> Index:
        """The number of a row, which is added if it is new."""
        table = self.table
        make_room(table)
        code = self.hash(source, start)
        at = self.probe(table, code, source, start)
        if is_vacant(table, at):
            occupy(table, at, code, self.append(source, start))
        return value_at(table, at)

    def reserve(self, count: Index) -> None:
        while self.table.room < count:
            self.table.grow()
        self.rows.reserve(count * self.stride)

    def add_all(self, source: Cells, start: Index, count: Index) -> None:
        """Add consecutive rows, for which there must be room, to a set that is no map.

        A large set first reads their buckets, and then the rows that those lead to. These reads do not
        wait for one another, as the lookups would.
        """
        width = self.width
        table = self.table
        if self.count > 4096:
            read: Cell = 0
            for i in range(count):
                read ^= table.buckets.cells[hash_row(source, start + i * width, width) & table.mask]
            for i in range(count):
                bucket = hash_row(source, start + i * width, width) & table.mask
                read ^= self.rows.cells[max(0, value_at(table, bucket)) * self.stride]
            self.prefetched = read
        for i in range(count):
            code = hash_row(source, start + i * width, width)
            at = self.probe(table, code, source, start + i * width)
            if is_vacant(table, at):
                occupy(table, at, code, self.append(source, start + i * width))

    def add_again(self, source: Cells, start: Index) -> Index:
        """Give a row that is in the set a new number, the last."""
        table = self.table
        code = self.hash(source, start)
        at = self.probe(table, code, source, start)
        occupy(table, at, code, self.append(source, start))
        return self.count - 1

    def append(self, source: Cells, start: Index) -> Index:
        row = claim(self.rows, self.stride)
        for i in range(self.width):
            self.rows.cells[row + i] = source[start + i]
        for i in range(self.width, self.stride):
            self.rows.cells[row + i] = -1
        self.count += 1
        return self.count - 1

    def extra(self, number: Index) -> Index:
        """Where a row's first extra cell is in `rows`."""
        return number * self.stride + self.width

    def close(self) -> None:
        """No more rows will come, so only the rows themselves are needed."""
        self.table.clear(0)
        self.rows.trim(self.rows.size + 1)
