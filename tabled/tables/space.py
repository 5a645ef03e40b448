"""The table space: a table for each variant of a call, and its answers."""

from __future__ import annotations

import cython

if not cython.compiled:
    from tabled.tables.fields import (
        COMPLETE,
        FEW_ANSWERS,
        FREE,
        NEW,
        TABLE_ANSWERS,
        TABLE_CALL,
        TABLE_CONDITIONAL,
        TABLE_COUNT,
        TABLE_FIELDS,
        TABLE_STATUS,
        TABLE_WIDTH,
    )
    from tabled.tables.rows import RowSet
    from wam.access import claim
    from wam.cells import Cell, Cells, Index, functor_name, is_constant, small, untag
    from wam.interning import intern_row, load
    from wam.machine import Machine
    from wam.probing import same_row
    from wam.terms import new_compound
    from wam.vector import Budget, Vector


class TableSpace:
    """A table is the address of its record. An answer is a row of values for the call's variables.

    Most tables have few answers: those lie in one arena and are searched in turn, so such a table
    costs no Python object and no hash table.
    """

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.records = Vector(budget)
        self.unused: Index = -1  # a list of FREE records, linked through TABLE_ANSWERS
        self.arena = Vector(budget)
        self.large: list[RowSet | None] = []
        # For each arity, rows of a predicate and its arguments, each followed by its table.
        self.calls: list[RowSet] = []

    def lookup(self, m: Machine, predicate: Index, arity: Index) -> Index:
        """The table for the call in the registers, NEW if need be. Its variables go in `m.variables`."""
        m.row.size = 0
        claim(m.row, arity + 1)
        m.row.cells[0] = small(predicate)
        for i in range(arity):
            m.row.cells[1 + i] = m.registers.cells[i]
        intern_row(m)
        for i in range(arity):  # the clauses get the interned arguments, and pass them on at no cost
            if is_constant(m.row.cells[1 + i]):
                m.registers.cells[i] = m.row.cells[1 + i]

        calls = self.calls_of(arity)
        number: Cell = calls.add(m.row.cells, 0)
        link = number * calls.stride + calls.width
        if calls.rows.cells[link] < 0:
            table = self.new_table(m.variables.size)
            self.records.cells[table + TABLE_CALL] = arity << 32 | number
            calls.rows.cells[link] = table
        return calls.rows.cells[link]

    def new_table(self, width: Index) -> Index:
        table = self.unused
        if table < 0:
            table = claim(self.records, TABLE_FIELDS)
        else:
            self.unused = self.records.cells[table + TABLE_ANSWERS]
        for field in range(TABLE_FIELDS):
            self.records.cells[table + field] = 0
        self.records.cells[table + TABLE_STATUS] = NEW
        self.records.cells[table + TABLE_WIDTH] = width
        return table

    def add(self, table: Index, row: Cells) -> Index:
        """The number of an answer, which is added if it is new."""
        records = self.records.cells
        width: Index = records[table + TABLE_WIDTH]
        count: Index = records[table + TABLE_COUNT]
        start: Index = records[table + TABLE_ANSWERS]
        if start < 0:
            large = cython.cast(RowSet, self.large[~start])
            number = large.add(row, 0)
            records[table + TABLE_COUNT] = large.count
            return number

        for number in range(count):
            if same_row(self.arena.cells, start + number * width, row, 0, width):
                return number
        if count == FEW_ANSWERS:
            self.enlarge(table)
            return self.add(table, row)
        if count & count - 1 == 0:  # full: move to twice the room, which wastes less than it keeps
            moved = claim(self.arena, max(1, 2 * count) * width)
            for i in range(count * width):
                self.arena.cells[moved + i] = self.arena.cells[start + i]
            records[table + TABLE_ANSWERS] = start = moved
        for i in range(width):
            self.arena.cells[start + count * width + i] = row[i]
        records[table + TABLE_COUNT] = count + 1
        return count

    def enlarge(self, table: Index) -> None:
        large = RowSet(self.budget, self.records.cells[table + TABLE_WIDTH], 0)
        for number in range(FEW_ANSWERS):
            large.add(self.arena.cells, self.answer_start(table, number))
        self.large.append(large)
        self.records.cells[table + TABLE_ANSWERS] = -len(self.large)

    def answer_cells(self, table: Index) -> Cells:
        """The array that a table's answers are in, until the next answer is added to any table."""
        start: Index = self.records.cells[table + TABLE_ANSWERS]
        if start >= 0:
            return self.arena.cells
        return cython.cast(RowSet, self.large[~start]).rows.cells

    def answer_start(self, table: Index, number: Index) -> Index:
        records = self.records.cells
        return max(0, records[table + TABLE_ANSWERS]) + number * records[table + TABLE_WIDTH]

    def complete(self, table: Index) -> None:
        self.records.cells[table + TABLE_STATUS] = COMPLETE
        start: Index = self.records.cells[table + TABLE_ANSWERS]
        if start < 0:
            cython.cast(RowSet, self.large[~start]).close()

    def remove(self, table: Index) -> None:
        """Forget a table that nothing is reading. This takes no memory, which may have run out."""
        records = self.records.cells
        calls = self.calls_of(records[table + TABLE_CALL] >> 32)
        calls.rows.cells[self.call_start(table) + calls.width] = -1
        if records[table + TABLE_ANSWERS] < 0:
            self.large[~records[table + TABLE_ANSWERS]] = None
        records[table + TABLE_STATUS] = FREE
        records[table + TABLE_ANSWERS] = self.unused
        self.unused = table

    def adopt(self, old: TableSpace, table: Index) -> Index:
        """Take over a complete table's answers, for its readers only: no call will find it."""
        width: Index = old.records.cells[table + TABLE_WIDTH]
        start: Index = old.records.cells[table + TABLE_ANSWERS]
        adopted = self.new_table(width)
        if start < 0:
            self.large.append(old.large[~start])
            start = -len(self.large)
        else:
            size = old.records.cells[table + TABLE_COUNT] * width
            start = self.arena.extend([old.arena.cells[start + i] for i in range(size)])
        records = self.records.cells
        records[adopted + TABLE_STATUS] = COMPLETE
        records[adopted + TABLE_ANSWERS] = start
        records[adopted + TABLE_COUNT] = old.records.cells[table + TABLE_COUNT]
        records[adopted + TABLE_CONDITIONAL] = old.records.cells[table + TABLE_CONDITIONAL]
        arity: Cell = old.records.cells[table + TABLE_CALL] >> 32
        number = self.calls_of(arity).add(old.calls_of(arity).rows.cells, old.call_start(table))
        records[adopted + TABLE_CALL] = arity << 32 | number
        return adopted

    def calls_of(self, arity: Index) -> RowSet:
        while len(self.calls) <= arity:
            self.calls.append(RowSet(self.budget, len(self.calls) + 1, 1))
        return cython.cast(RowSet, self.calls[arity])

    def call_start(self, table: Index) -> Index:
        call: Cell = self.records.cells[table + TABLE_CALL]
        return (call - (call >> 32 << 32)) * ((call >> 32) + 2)

    def goal(self, m: Machine, table: Index) -> Cell:
        """A table's call as a heap term, with `m.bindings` for its variables."""
        calls = self.calls_of(self.records.cells[table + TABLE_CALL] >> 32)
        start = self.call_start(table)
        key: Cell = m.program.by_block[untag(calls.rows.cells[start])].key
        return new_compound(
            m, functor_name(key), [load(m, calls.rows.cells[start + i]) for i in range(1, calls.width)]
        )
