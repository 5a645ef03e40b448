"""What SLG and SLTNF share: generators, components, and the end of an evaluation."""

import cython

from wam.errors import Error, permission_error
from wam.interning import BarrierInTerm

if not cython.compiled:
    from tabled.tables.answers import Answers
    from tabled.tables.completion import CompletionStack
    from tabled.tables.fields import (
        COMPLETE,
        ENTRY_FIELDS,
        ENTRY_GENERATOR,
        ENTRY_TABLE,
        GENERATOR_ENTRY,
        GENERATOR_SIGN,
        GENERATOR_VARIABLES,
        NEGATIVE,
        POSITIVE,
        READER_CONSUMER,
        READER_NEXT,
        READER_TABLE,
        READER_VARIABLES,
        TABLE_COUNT,
        TABLE_STATUS,
        TABLE_WIDTH,
    )
    from wam.access import assign, cut, pop_choice, push
    from wam.cells import NIL, Flag, Index, small, untag
    from wam.continuations import capture
    from wam.interning import intern_row
    from wam.layout import (
        ANSWER_RETURN,
        CHOICE_ALTERNATIVE,
        CHOICE_PREVIOUS,
        CHOICE_SAVED,
        CHOICE_SIZE,
        DELAY_LIST,
        FAIL,
        FRAME_SLOTS,
        RETRY_ANSWERS,
        RETRY_GENERATOR,
    )
    from wam.machine import Machine
    from wam.tabling import Tabling
    from wam.vector import Budget


class Evaluator(Tabling):
    """Local scheduling: a generator runs its clauses to exhaustion before its caller sees an answer.

    A strategy says what a call to an incomplete table does (`resolve`), and how a component reaches
    its fixed point (`exhausted`).
    """

    def __init__(self, budget: Budget) -> None:
        self.answers = Answers(budget)
        self.stack = CompletionStack(budget)

    def resolve(self, m: Machine, table: Index, sign: Index, clauses: Index) -> Index:
        """A call, whose variables are in `m.variables`, found its table new or incomplete."""
        raise NotImplementedError

    def answer_added(self, entry: Index) -> None:
        raise NotImplementedError

    def caught_up(self, consumer: Index, count: Index) -> None:
        """A reader has had all the answers that an incomplete table has so far."""

    def pop_component(self) -> None:
        self.stack.pop_component()

    def status(self, table: Index) -> Index:
        return self.answers.space.records.cells[table + TABLE_STATUS]

    def call(self, m: Machine, predicate: Index, arity: Index, clauses: Index) -> Index:
        table = self.answers.space.lookup(m, predicate, arity)
        if self.status(table) == COMPLETE:
            return self.answers.read(m, table)
        return self.resolve(m, table, POSITIVE, clauses)

    def negative_call(self, m: Machine, predicate: Index, arity: Index, clauses: Index) -> Index:
        table = self.answers.space.lookup(m, predicate, arity)
        if m.variables.size:
            raise Error(("floundered", self.answers.goal(m, table, m.variables.cells, 0)))
        if self.status(table) == COMPLETE:
            return self.answers.negate(m, table)
        return self.resolve(m, table, NEGATIVE, clauses)

    def begin(self, table: Index) -> Index:
        entry = self.stack.push(table)
        self.answers.space.records.cells[table + TABLE_STATUS] = entry
        return entry

    def push_generator(self, m: Machine, entry: Index, sign: Index) -> None:
        saved = m.push_choice(RETRY_GENERATOR, GENERATOR_VARIABLES + m.variables.size)
        m.choices.cells[saved + GENERATOR_ENTRY] = small(entry)
        m.choices.cells[saved + GENERATOR_SIGN] = small(sign)
        for i in range(m.variables.size):
            m.choices.cells[saved + GENERATOR_VARIABLES + i] = m.variables.cells[i]
        self.stack.entries.cells[entry + ENTRY_GENERATOR] = m.B

    def run_clauses(self, m: Machine, entry: Index, clauses: Index) -> Index:
        """Run a call's clauses with nothing delayed, and have them return to `new_answer`."""
        slots = m.push_frame(1 + m.variables.size)
        m.frames.cells[slots] = small(self.stack.entries.cells[entry + ENTRY_TABLE])
        for i in range(m.variables.size):
            m.frames.cells[slots + 1 + i] = m.variables.cells[i]
        m.CP = ANSWER_RETURN
        m.B0 = m.B
        if m.heap.cells[DELAY_LIST] != NIL:
            assign(m, DELAY_LIST, NIL)
        return clauses

    def pop_generator(self, m: Machine) -> Index:
        """Put the call's variables back in `m.variables`, and return its sign."""
        saved = m.B + CHOICE_SAVED
        m.variables.size = 0
        for i in range(GENERATOR_VARIABLES, m.choices.cells[m.B + CHOICE_SIZE]):
            push(m.variables, m.choices.cells[saved + i])
        self.stack.entries.cells[untag(m.choices.cells[saved + GENERATOR_ENTRY]) + ENTRY_GENERATOR] = 0
        pop_choice(m)
        return untag(m.choices.cells[saved + GENERATOR_SIGN])

    def use_complete(self, m: Machine, table: Index, sign: Index) -> Index:
        return self.answers.negate(m, table) if sign == NEGATIVE else self.answers.read(m, table)

    def new_answer(self, m: Machine) -> Index:
        table = untag(m.frames.cells[m.E + FRAME_SLOTS])
        entry = self.status(table)
        if entry != COMPLETE and self.answers.record(m, table):
            self.answer_added(entry)
            if self.answers.space.records.cells[table + TABLE_WIDTH] == 0 and self.answers.is_true(table):
                # Early completion: a ground call can have no other answer, so its other clauses go.
                self.answers.space.complete(table)
                if self.stack.entries.cells[entry + ENTRY_GENERATOR]:
                    cut(m, self.stack.entries.cells[entry + ENTRY_GENERATOR])
        return FAIL

    def next_answer(self, m: Machine) -> Index:
        """A reader of an incomplete table also gets the answers that are added while it reads."""
        choices = m.choices.cells
        reader = m.B + CHOICE_SAVED
        table = untag(choices[reader + READER_TABLE])
        number = untag(choices[reader + READER_NEXT])
        count: Index = self.answers.space.records.cells[table + TABLE_COUNT]
        complete: Flag = self.status(table) == COMPLETE
        if number == count:
            pop_choice(m)
            if not complete:
                self.caught_up(untag(choices[reader + READER_CONSUMER]), count)
            return FAIL
        choices[reader + READER_NEXT] = small(number + 1)
        if complete and number + 1 == count:
            pop_choice(m)
        return self.answers.give(m, table, number, choices, reader + READER_VARIABLES)

    def depend_on(self, m: Machine, table: Index) -> Index:
        """Note that the running derivation uses an incomplete table, and return the table it serves.

        This leaves in `m.row` the call's variables, the delay list and the continuation, all stored.
        A barrier in the continuation means that something would act on part of the answers as if
        they were all.
        """
        if self.status(table) < m.table_floor:
            raise self.refusal(m, table, "a query that is waiting for this one is still computing it")
        m.row.size = 0
        for i in range(m.variables.size):
            push(m.row, m.variables.cells[i])
        push(m.row, m.heap.cells[DELAY_LIST])
        generator = capture(m)
        try:
            intern_row(m)
        except BarrierInTerm:
            raise self.refusal(
                m,
                table,
                "a cut, \\+, condition or findall/3 needs all its answers, "
                "but they depend on the clause that it is in; for negation use tnot/1",
            ) from None
        self.stack.depend_on(self.status(table))
        return untag(m.frames.cells[generator + FRAME_SLOTS])

    def refusal(self, m: Machine, table: Index, reason: str) -> Error:
        m.bindings.size = 0
        return permission_error("access", "incomplete_table", self.answers.space.goal(m, table), reason)

    def depth(self) -> Index:
        return self.stack.entries.size

    def can_discard(self, m: Machine, depth: Index, choice: Index) -> Flag:
        newer = m.B
        while newer > choice:  # under SLTNF, an older table may be running or being read up here
            alternative: Index = m.choices.cells[newer + CHOICE_ALTERNATIVE]
            saved = newer + CHOICE_SAVED
            if alternative == RETRY_GENERATOR and untag(m.choices.cells[saved + GENERATOR_ENTRY]) < depth:
                return False
            if (
                alternative == RETRY_ANSWERS
                and 0 <= self.status(untag(m.choices.cells[saved + READER_TABLE])) < depth
            ):
                return False
            newer = m.choices.cells[newer + CHOICE_PREVIOUS]
        return depth >= self.stack.entries.size or self.stack.is_leader(depth)

    def discard(self, depth: Index) -> None:
        if depth >= self.stack.entries.size:
            return
        for entry in range(depth, self.stack.entries.size, ENTRY_FIELDS):
            table: Index = self.stack.entries.cells[entry + ENTRY_TABLE]
            if self.status(table) >= 0:
                self.answers.conditions.remove(table)
                self.answers.space.remove(table)
        self.stack.depend_on(depth)
        self.pop_component()
