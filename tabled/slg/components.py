"""Exact strongly connected components among the incomplete tables, by the path-based search."""

import cython

if not cython.compiled:
    from tabled.slg.consumers import Consumers
    from tabled.tables.completion import CompletionStack
    from tabled.tables.fields import (
        COMPLETE,
        CONSUMER_SIBLING,
        CONSUMER_TABLE,
        ENTRY_OWNED,
        ENTRY_PLACE,
        ENTRY_TABLE,
        TABLE_STATUS,
    )
    from tabled.tables.space import TableSpace
    from wam.access import pop, push
    from wam.cells import Flag, Index
    from wam.vector import Vector


class Components:
    """A table depends on those that its consumers read or wait for. A delayed literal still counts.

    ENTRY_PLACE is where a table is on the path, counted from `base`. Each search raises `base` above
    all the places of the last, so nothing needs clearing.
    """

    def __init__(self, space: TableSpace, stack: CompletionStack, consumers: Consumers) -> None:
        self.space = space
        self.stack = stack
        self.consumers = consumers
        self.base: Index = 1
        self.finished: Index = 0  # the place of the first component's tables; the others' is one more
        self.path = Vector(space.budget)  # entries
        self.starts = Vector(space.budget)  # where on the path each possible component starts
        self.pending = Vector(space.budget)  # for each open entry, its position and its next consumer
        self.found = Vector(space.budget)  # tables, each component after all that it depends on
        self.first_size: Index = 0

    def search(self, root: Index) -> None:
        """Find the components that a table depends on, its own included."""
        entries = self.stack.entries.cells
        records = self.consumers.records.cells
        tables = self.space.records.cells
        self.base = self.finished + 2
        self.finished = self.base + self.stack.entries.size
        self.path.size = self.starts.size = self.pending.size = self.found.size = self.first_size = 0
        self.open(tables[root + TABLE_STATUS])
        while self.pending.size:
            consumer: Index = self.pending.cells[self.pending.size - 1]
            if not consumer:
                self.close()
                continue
            self.pending.cells[self.pending.size - 1] = records[consumer + CONSUMER_SIBLING]
            entry: Index = tables[records[consumer + CONSUMER_TABLE] + TABLE_STATUS]
            if entry == COMPLETE:
                continue
            if entries[entry + ENTRY_PLACE] < self.base:
                self.open(entry)
            while self.starts.cells[self.starts.size - 1] > entries[entry + ENTRY_PLACE] - self.base:
                self.starts.size -= 1

    def open(self, entry: Index) -> None:
        self.stack.entries.cells[entry + ENTRY_PLACE] = self.base + self.path.size
        push(self.starts, self.path.size)
        push(self.pending, self.path.size)
        push(self.pending, self.stack.entries.cells[entry + ENTRY_OWNED])
        push(self.path, entry)

    def close(self) -> None:
        self.pending.size -= 1
        position: Index = pop(self.pending)
        if self.starts.cells[self.starts.size - 1] != position:
            return
        self.starts.size -= 1
        while self.path.size > position:
            entry: Index = pop(self.path)
            self.stack.entries.cells[entry + ENTRY_PLACE] = self.finished + min(self.first_size, 1)
            push(self.found, self.stack.entries.cells[entry + ENTRY_TABLE])
        self.first_size = self.first_size or self.found.size

    def in_first(self, table: Index) -> Flag:
        """Whether a table is in the first component found, which depends on no other."""
        entry: Index = self.space.records.cells[table + TABLE_STATUS]
        return entry != COMPLETE and self.stack.entries.cells[entry + ENTRY_PLACE] == self.finished

    def has_dependency(self, entry: Index) -> Flag:
        """Whether a table depends on an incomplete one. Consumers of others leave its list for good."""
        entries = self.stack.entries.cells
        records = self.consumers.records.cells
        while entries[entry + ENTRY_OWNED]:
            consumer: Index = entries[entry + ENTRY_OWNED]
            if self.space.records.cells[records[consumer + CONSUMER_TABLE] + TABLE_STATUS] != COMPLETE:
                return True
            entries[entry + ENTRY_OWNED] = records[consumer + CONSUMER_SIBLING]
        return False
