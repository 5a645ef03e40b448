"""Answers on their way into a table from a derivation, and out of it to a caller."""

import cython

from tabled.tables.lattices import undefined_in_aggregate

if not cython.compiled:
    from tabled.tables.conditions import Conditions
    from tabled.tables.fields import (
        AGGREGATED,
        BUCKET,
        COMPLETE,
        CONDITIONAL,
        OPEN,
        PROVED,
        READER_CONSUMER,
        READER_NEXT,
        READER_TABLE,
        READER_VARIABLES,
        REFUTED,
        SUPERSEDED,
        TABLE_ANSWERS,
        TABLE_COUNT,
        TABLE_EXTRA,
        TABLE_FLAGS,
        TABLE_STATUS,
        TABLE_WIDTH,
    )
    from tabled.tables.lattices import supersede
    from tabled.tables.space import TableSpace
    from wam.access import bind, push
    from wam.cells import NIL, Cell, Cells, Flag, Index, is_constant, small, untag
    from wam.interning import intern_terms, load
    from wam.layout import DELAY_LIST, FAIL, FRAME_SLOTS, RETRY_ANSWERS
    from wam.machine import Machine
    from wam.unify import unify
    from wam.vector import Budget


class Answers:
    """The tables together with the conditions on their answers."""

    def __init__(self, budget: Budget) -> None:
        self.space = TableSpace(budget)
        self.conditions = Conditions(budget)

    def record(self, m: Machine, table: Index) -> Flag:
        """Add the answer in the generator's frame. Return whether it is new, or newly unconditional."""
        doubts: Cell = NIL if m.heap.cells[DELAY_LIST] == NIL else self.conditions.doubts(m)
        if not doubts:
            return False

        space = self.space
        records = space.records.cells
        intern_terms(m, m.frames.cells, m.E + FRAME_SLOTS + 1, records[table + TABLE_WIDTH])
        if m.variables.size:
            records[table + TABLE_FLAGS] |= OPEN
        if records[table + TABLE_FLAGS] & AGGREGATED:
            if doubts != NIL:
                raise undefined_in_aggregate(space.goal_of(m, table))
            return supersede(space, table, m.row.cells)
        count: Index = records[table + TABLE_COUNT]
        number = space.add(table, m.row.cells, 0)
        if doubts == NIL and not records[table + TABLE_FLAGS] & CONDITIONAL:
            return number == count
        return self.record_conditions(m, table, number, number == count, doubts)

    def record_conditions(self, m: Machine, table: Index, number: Index, is_new: Flag, doubts: Cell) -> Flag:
        conditions = self.conditions
        atom = conditions.find(table, number)
        if not is_new and (atom < 0 or conditions.value(atom) == PROVED):
            return False
        if doubts == NIL:
            if atom >= 0:
                conditions.decide(atom, PROVED)
            return True
        if atom < 0:
            atom = self.new_atom(table, number)
        is_new = not conditions.has_rules(atom)
        conditions.derive(m, atom, self.goal(m, table, m.frames.cells, m.E + FRAME_SLOTS + 1), doubts)
        return is_new

    def new_atom(self, table: Index, number: Index) -> Index:
        atom = self.conditions.create(table, number)
        self.space.records.cells[table + TABLE_FLAGS] |= CONDITIONAL
        return atom

    def is_true(self, table: Index) -> Flag:
        """Whether a ground call has its answer unconditionally."""
        if not self.space.records.cells[table + TABLE_FLAGS] & CONDITIONAL:
            return self.space.records.cells[table + TABLE_COUNT] > 0
        return self.conditions.value(self.conditions.find(table, 0)) == PROVED

    def goal(self, m: Machine, table: Index, variables: Cells, start: Index) -> Cell:
        """A table's call, with the terms at `variables[start:]` in place of its variables."""
        m.bindings.size = 0
        for i in range(self.space.records.cells[table + TABLE_WIDTH]):
            push(m.bindings, variables[start + i])
        return self.space.goal(m, table)

    def read(self, m: Machine, table: Index) -> Index:
        """Give a complete table's answers to the call whose variables are in `m.variables`."""
        count: Index = self.space.records.cells[table + TABLE_COUNT]
        if count == 0:
            return FAIL
        if count == 1:
            return self.give(m, table, 0, m.variables.cells, 0, False)
        self.push_reader(m, table, 0, 0)
        return RETRY_ANSWERS

    def push_reader(self, m: Machine, table: Index, first: Index, consumer: Index) -> None:
        reader = m.push_choice(RETRY_ANSWERS, READER_VARIABLES + m.variables.size)
        choices = m.choices.cells
        choices[reader + READER_TABLE] = small(table)
        choices[reader + READER_NEXT] = small(first)
        choices[reader + READER_CONSUMER] = small(consumer)
        for i in range(m.variables.size):
            choices[reader + READER_VARIABLES + i] = m.variables.cells[i]

    def give(
        self, m: Machine, table: Index, number: Index, variables: Cells, start: Index, filtering: Flag
    ) -> Index:
        """Bind a call's variables, which are distinct and unbound, to one answer.

        When filtering, as the reader of a bucket always is, they are terms of any kind to unify with it.
        """
        records = self.space.records.cells
        if filtering or records[table + TABLE_FLAGS] & (BUCKET | AGGREGATED | CONDITIONAL | OPEN):
            return self.give_any(m, table, number, variables, start, filtering)
        width: Index = records[table + TABLE_WIDTH]
        row: Index = records[table + TABLE_ANSWERS]
        cells = self.space.arena.cells if row >= 0 else self.space.answer_cells(table)
        row = max(row, 0) + number * width
        for i in range(width):
            bind(m, variables[start + i], cells[row + i])
        return m.CP

    def give_any(
        self, m: Machine, table: Index, number: Index, variables: Cells, start: Index, filtering: Flag
    ) -> Index:
        """`give`, for an answer that may have variables or conditions, or have been superseded."""
        space = self.space
        records = space.records.cells
        if records[table + TABLE_FLAGS] & BUCKET:
            filtering = True
            number = untag(space.answer_cells(table)[space.answer_start(table, number)])
            table = records[table + TABLE_EXTRA]
        row: Index = records[table + TABLE_ANSWERS]
        cells = space.arena.cells if row >= 0 else space.answer_cells(table)
        row = max(row, 0) + number * records[table + TABLE_WIDTH]
        if records[table + TABLE_FLAGS] & AGGREGATED:
            records[table + TABLE_EXTRA] = max(records[table + TABLE_EXTRA], number + 1)
            if cells[row + records[table + TABLE_WIDTH] - 1] == SUPERSEDED:
                return FAIL

        m.bindings.size = 0
        for i in range(records[table + TABLE_WIDTH]):
            value: Cell = cells[row + i]
            if not is_constant(value):
                value = load(m, value)
            if not filtering:
                bind(m, variables[start + i], value)
            elif not unify(m, variables[start + i], value):
                return FAIL

        if records[table + TABLE_FLAGS] & CONDITIONAL:
            atom = self.conditions.find(table, number)
            if atom >= 0 and self.conditions.value(atom) != PROVED:
                if not self.conditions.has_rules(atom):
                    return FAIL
                self.conditions.delay(m, atom, self.goal(m, table, variables, start))
        return m.CP

    def negate(self, m: Machine, table: Index) -> Index:
        """Go on under tnot/1 of a ground call, delaying the literal unless its truth is known."""
        if self.is_true(table):
            return FAIL
        records = self.space.records.cells
        atom = self.conditions.find(table, 0) if records[table + TABLE_FLAGS] & CONDITIONAL else -1
        if records[table + TABLE_STATUS] == COMPLETE and (atom < 0 or self.conditions.value(atom) == REFUTED):
            return m.CP
        if atom < 0:
            atom = self.new_atom(table, 0)
        self.conditions.delay(m, ~atom, self.space.goal_of(m, table))
        return m.CP
