"""The table space: a table for each variant of a call, and its answers."""

import cython

if not cython.compiled:
    from tabled.tables.fields import (
        AGGREGATED,
        BUCKET,
        COMPLETE,
        CONDITIONAL,
        DERIVED,
        FEW_ANSWERS,
        GONE,
        NEW,
        STALE,
        SUPERSEDED,
        TABLE_ANSWERS,
        TABLE_CALL,
        TABLE_COUNT,
        TABLE_EXTRA,
        TABLE_FIELDS,
        TABLE_FLAGS,
        TABLE_STATUS,
        TABLE_WIDTH,
    )
    from tabled.tables.rows import RowSet
    from wam.access import claim
    from wam.cells import Cell, Cells, Flag, Index, functor_arity, functor_name, untag
    from wam.interning import load
    from wam.machine import Machine
    from wam.probing import same_row
    from wam.terms import new_skeleton
    from wam.vector import Budget, Vector


class Policy:
    """How one declaration's predicate is tabled, and the calls that have been made to it."""

    def __init__(self, budget: Budget, number: Index, module: Cell, key: Cell) -> None:
        self.number = number
        self.module = module
        self.key = key
        self.arity = functor_arity(key)
        self.calls = RowSet(budget, self.arity, 1)  # each followed by its table, or -1
        self.open_calls: Flag = False  # whether any call has had variables
        self.existential: Flag = False  # all that matters is whether a call has an answer
        self.values: Index = 0  # how many of the last arguments are aggregated
        self.order: tuple[int, ...] = ()  # if any are, which argument each cell of a row is


class TableSpace:
    """A table is the address of its record. An answer is a row of values for the call's variables.

    Most tables have few answers: those lie in one arena and are searched in turn, so such a table
    costs no Python object and no hash table.
    """

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.policies: list[Policy] = []
        self.records = Vector(budget)
        self.unused: Index = -1  # a list of FREE records, linked through TABLE_EXTRA
        self.arena = Vector(budget)
        self.large: list[RowSet | None] = []
        self.garbage: Index = 0  # about how many cells a sweep would free

    def new_policy(self, module: Cell, key: Cell) -> Policy:
        self.policies.append(Policy(self.budget, len(self.policies), module, key))
        return self.policies[-1]

    def policy_of(self, table: Index) -> Policy:
        return cython.cast(Policy, self.policies[self.records.cells[table + TABLE_CALL] >> 32])

    def flags(self, table: Index) -> Cell:
        return self.records.cells[table + TABLE_FLAGS]

    def find(self, m: Machine, policy: Policy) -> Index:
        """The table for the call in `m.row`, or -1."""
        number = policy.calls.find(m.row.cells, 0)
        return -1 if number < 0 else policy.calls.rows.cells[policy.calls.extra(number)]

    def lookup(self, m: Machine, policy: Policy) -> Index:
        """The table for the call in `m.row`, which is NEW if there was no valid one."""
        number: Cell = policy.calls.add(m.row.cells, 0)
        link = number * (policy.arity + 1) + policy.arity
        table: Index = policy.calls.rows.cells[link]
        if table < 0 or self.records.cells[table + TABLE_FLAGS] & STALE:
            if table >= 0:
                self.forget(table)
            table = self.new_table(m.variables.size, policy.number << 32 | number)
            policy.calls.rows.cells[link] = table
            policy.open_calls |= m.variables.size > 0
        return table

    def new_table(self, width: Index, call: Cell) -> Index:
        table = self.unused
        if table < 0:
            table = claim(self.records, TABLE_FIELDS)
        else:
            self.unused = self.records.cells[table + TABLE_EXTRA]
        for field in range(TABLE_FIELDS):
            self.records.cells[table + field] = 0
        self.records.cells[table + TABLE_STATUS] = NEW
        self.records.cells[table + TABLE_WIDTH] = width
        self.records.cells[table + TABLE_CALL] = call
        return table

    def add(self, table: Index, row: Cells, at: Index) -> Index:
        """The number of the answer at `row[at:]`, which is added if it is new."""
        records = self.records.cells
        width: Index = records[table + TABLE_WIDTH]
        count: Index = records[table + TABLE_COUNT]
        start: Index = records[table + TABLE_ANSWERS]
        if start < 0:
            large = cython.cast(RowSet, self.large[~start])
            number = large.add(row, at)
            records[table + TABLE_COUNT] = large.count
            return number

        for number in range(count):
            if same_row(self.arena.cells, start + number * width, row, at, width):
                return number
        if count == FEW_ANSWERS:
            self.enlarge(table, 0)
            return self.add(table, row, at)
        if count & count - 1 == 0:  # full: move to twice the room, which wastes less than it keeps
            moved = claim(self.arena, max(1, 2 * count) * width)
            for i in range(count * width):
                self.arena.cells[moved + i] = self.arena.cells[start + i]
            records[table + TABLE_ANSWERS] = start = moved
        for i in range(width):
            self.arena.cells[start + count * width + i] = row[at + i]
        records[table + TABLE_COUNT] = count + 1
        return count

    def enlarge(self, table: Index, values: Index) -> None:
        """Give a table a hash set, whose key leaves out the last `values` cells of an answer."""
        records = self.records.cells
        large = RowSet(self.budget, records[table + TABLE_WIDTH] - values, values)
        for number in range(records[table + TABLE_COUNT]):
            large.add(self.arena.cells, self.answer_start(table, number))
        self.large.append(large)
        records[table + TABLE_ANSWERS] = -len(self.large)

    def large_set(self, table: Index) -> RowSet:
        return cython.cast(RowSet, self.large[~self.records.cells[table + TABLE_ANSWERS]])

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
        records = self.records.cells
        if records[table + TABLE_STATUS] != COMPLETE and records[table + TABLE_ANSWERS] < 0:
            if self.flags(table) & AGGREGATED:
                self.drop_superseded(table)
            if records[table + TABLE_COUNT] > FEW_ANSWERS:
                self.large_set(table).close()
            else:
                self.move_to_arena(table, self.arena)
        records[table + TABLE_STATUS] = COMPLETE

    def drop_superseded(self, table: Index) -> None:
        large = self.large_set(table)
        cells = large.rows.cells
        kept: Index = 0
        for number in range(large.count):
            if cells[(number + 1) * large.stride - 1] != SUPERSEDED:
                for i in range(large.stride):
                    cells[kept * large.stride + i] = cells[number * large.stride + i]
                kept += 1
        large.count = self.records.cells[table + TABLE_COUNT] = kept
        large.rows.size = kept * large.stride

    def move_to_arena(self, table: Index, arena: Vector) -> None:
        """Move a table's answers, leaving no room for more."""
        records = self.records.cells
        size = records[table + TABLE_COUNT] * records[table + TABLE_WIDTH]
        moved = claim(arena, size)
        cells = self.answer_cells(table)
        for i in range(size):
            arena.cells[moved + i] = cells[self.answer_start(table, 0) + i]
        if records[table + TABLE_ANSWERS] < 0:
            self.large[~records[table + TABLE_ANSWERS]] = None
        records[table + TABLE_ANSWERS] = moved
        while self.large and self.large[-1] is None:
            self.large.pop()

    def forget(self, table: Index) -> None:
        """Put a table out of reach of calls. This takes no memory, which may have run out."""
        if not self.flags(table) & (GONE | BUCKET):
            policy = self.policy_of(table)
            policy.calls.rows.cells[self.call_start(table) + policy.arity] = -1
        self.records.cells[table + TABLE_FLAGS] |= GONE | STALE
        self.garbage += self.bytes(table) >> 3

    def call_start(self, table: Index) -> Index:
        """Where a table's call is in the rows of its policy."""
        call: Cell = self.records.cells[table + TABLE_CALL]
        return (call - (call >> 32 << 32)) * self.policy_of(table).calls.stride

    def load_call(self, m: Machine, table: Index) -> None:
        """Put a table's call in the registers, with fresh variables that are left in `m.bindings`."""
        policy = self.policy_of(table)
        start = self.call_start(table)
        m.bindings.size = 0
        for i in range(policy.arity):
            m.registers.cells[i] = load(m, policy.calls.rows.cells[start + i])

    def goal(self, m: Machine, table: Index) -> Cell:
        """A table's call as a heap term, with `m.bindings` for its variables."""
        policy = self.policy_of(table)
        start = self.call_start(table)
        if policy.arity == 0:
            return functor_name(policy.key)
        goal = new_skeleton(m, policy.key)
        for i in range(policy.arity):
            part = load(m, policy.calls.rows.cells[start + i])
            m.heap.cells[untag(goal) + (policy.order[i] if policy.order else i)] = part
        return goal

    def goal_of(self, m: Machine, table: Index) -> Cell:
        """A table's call with fresh variables, which are left in `m.bindings`."""
        m.bindings.size = 0
        return self.goal(m, table)

    def tables(self) -> list[int]:
        """The tables that calls have made and can find, stale ones included."""
        return [
            table
            for table in range(0, self.records.size, TABLE_FIELDS)
            if self.records.cells[table + TABLE_STATUS] >= COMPLETE
            and not self.flags(table) & (GONE | DERIVED | BUCKET)
        ]

    def totals(self) -> tuple[int, int]:
        """How many tables and answers there are."""
        tables: Index = 0
        answers: Index = 0
        for number in range(self.records.size // TABLE_FIELDS):
            if not self.flags(number * TABLE_FIELDS) & (GONE | DERIVED | BUCKET):
                tables += 1
                answers += self.count(number * TABLE_FIELDS)
        return tables, answers

    def count(self, table: Index) -> Index:
        return self.records.cells[table + TABLE_COUNT]

    def atom_count(self, table: Index) -> Index:
        """How many of a table's answers may have atoms. tnot/1 makes one before there is an answer."""
        return max(1, self.count(table)) if self.flags(table) & CONDITIONAL else 0

    def bytes(self, table: Index) -> Index:
        """The room that a table takes, apart from the interned terms that it shares with others."""
        cells = TABLE_FIELDS + self.policy_of(table).calls.stride
        if self.records.cells[table + TABLE_ANSWERS] >= 0:
            return 8 * (cells + self.count(table) * self.records.cells[table + TABLE_WIDTH])
        large = self.large_set(table)
        return 8 * (cells + large.rows.capacity + large.table.buckets.capacity)
