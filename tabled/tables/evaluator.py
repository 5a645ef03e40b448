"""What SLG and SLTNF share: generators, components, and the end of an evaluation."""

import cython

from wam.errors import Error, permission_error
from wam.interning import BarrierInTerm

if not cython.compiled:
    from tabled.tables.answers import Answers
    from tabled.tables.batch import AnswerBatch
    from tabled.tables.completion import CompletionStack
    from tabled.tables.dependencies import Dependencies
    from tabled.tables.fields import (
        AGGREGATED,
        BATCH_SIZE,
        BUCKET,
        COMPLETE,
        CONDITIONAL,
        ENTRY_GENERATOR,
        ENTRY_TABLE,
        FILTERING,
        GENERATOR_ENTRY,
        GENERATOR_SIGN,
        GENERATOR_VARIABLES,
        NEGATIVE,
        NEW,
        OPEN,
        POSITIVE,
        READER_CONSUMER,
        READER_NEXT,
        READER_TABLE,
        READER_VARIABLES,
        TABLE_ANSWERS,
        TABLE_COUNT,
        TABLE_FLAGS,
        TABLE_STATUS,
        TABLE_WIDTH,
        UNCALLED,
    )
    from tabled.tables.space import Policy
    from tabled.tables.subsumption import Subsumption
    from wam.access import assign, pop_choice, push
    from wam.cells import NIL, Cells, Flag, Index, functor_name, is_constant, small, untag
    from wam.cleanup import cut_guarded
    from wam.continuations import capture
    from wam.interning import intern_row, intern_terms
    from wam.layout import (
        ANSWER_RETURN,
        BLOCK_TABLING,
        CHOICE_ALTERNATIVE,
        CHOICE_PREVIOUS,
        CHOICE_SAVED,
        CHOICE_SIZE,
        CURRENT_TABLE,
        DELAY_LIST,
        FAIL,
        FRAME_SLOTS,
        RETRY_ANSWERS,
        RETRY_GENERATOR,
    )
    from wam.machine import Machine
    from wam.marking import Marker
    from wam.tabling import Tabling
    from wam.terms import new_compound
    from wam.vector import Budget


class Evaluator(Tabling):
    """Local scheduling: a generator runs its clauses to exhaustion before its caller sees an answer.

    A strategy says what a call to an incomplete table does (`resolve`), and how a component reaches
    its fixed point (`exhausted`).
    """

    def __init__(self, budget: Budget) -> None:
        self.answers = Answers(budget)
        self.space = self.answers.space
        self.batch = AnswerBatch(self.space)
        self.stack = CompletionStack(budget)
        self.subsumption = Subsumption(self.space)
        self.dependencies = Dependencies(self.space)

    def resolve(self, m: Machine, table: Index, sign: Index, clauses: Index) -> Index:
        """A call, whose variables are in `m.variables`, found its table new or incomplete."""
        raise NotImplementedError

    def answer_added(self, entry: Index) -> None:
        """The table with this entry has a new answer, or one that is newly true."""

    def completed_early(self, entry: Index) -> None:
        """The ground call with this entry has been found true."""

    def caught_up(self, consumer: Index, count: Index) -> None:
        """A reader has had all the answers that an incomplete table has so far."""

    def mark_suspended(self, marker: Marker) -> None:
        """Show the collector of constants what the strategy itself holds."""

    def pop_component(self) -> None:
        self.stack.pop_component()

    def status(self, table: Index) -> Index:
        return self.space.records.cells[table + TABLE_STATUS]

    def attach(self, entry: Index, general: Index) -> None:
        """A bucket has joined the stack. It has no clauses, and depends on its general table."""
        raise NotImplementedError

    def call(self, m: Machine, predicate: Index, arity: Index, clauses: Index) -> Index:
        return self.use(m, self.table_for(m, predicate, POSITIVE), POSITIVE, clauses)

    def negative_call(self, m: Machine, predicate: Index, arity: Index, clauses: Index) -> Index:
        return self.use(m, self.table_for(m, predicate, NEGATIVE), NEGATIVE, clauses)

    def table_for(self, m: Machine, block: Index, sign: Index) -> Index:
        policy = cython.cast(Policy, self.space.policies[m.code.cells[block + BLOCK_TABLING]])
        self.intern_call(m, policy, sign)
        table = self.space.lookup(m, policy)
        if policy.values and self.status(table) == NEW:
            self.space.enlarge(table, policy.values)
            self.space.records.cells[table + TABLE_FLAGS] |= AGGREGATED
        return table

    def intern_call(self, m: Machine, policy: Policy, sign: Index) -> None:
        """Store the call in the registers as `m.row`, and list its variables in `m.variables`."""
        x = m.registers.cells
        if intern_terms(m, x, 0, policy.arity):
            for i in range(policy.arity):  # the clauses get interned arguments, and pass them on at no cost
                if is_constant(m.row.cells[i]):
                    x[i] = m.row.cells[i]
        if policy.existential:
            m.variables.size = 0
        if sign == NEGATIVE and m.variables.size:
            raise floundering(m, policy)

    def use(self, m: Machine, table: Index, sign: Index, clauses: Index) -> Index:
        if self.status(table) == COMPLETE:
            return self.use_complete(m, table, sign)
        if self.batch.count and self.status(table) == NEW:
            self.flush(m)  # a new leader must not find an older table's consumers in its part of the queue
        return self.resolve(m, table, sign, clauses)

    def begin(self, table: Index) -> Index:
        entry = self.stack.push(table)
        self.space.records.cells[table + TABLE_STATUS] = entry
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
        if self.dependencies.tracking:
            assign(m, CURRENT_TABLE, m.frames.cells[slots])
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
        if sign == UNCALLED:
            return FAIL
        if self.dependencies.tracking:
            self.dependencies.note_use(m, table)
        return self.answers.negate(m, table) if sign == NEGATIVE else self.answers.read(m, table)

    def new_answer(self, m: Machine) -> Index:
        table = untag(m.frames.cells[m.E + FRAME_SLOTS])
        records = self.space.records.cells
        worth_batching: Flag = records[table + TABLE_ANSWERS] < 0 and not records[table + TABLE_FLAGS] & OPEN
        if worth_batching and self.takes_rows(m, m.registers.cells, 0, 0):
            self.new_row(m, m.registers.cells, 0)
            return FAIL
        if self.batch.count:
            self.flush(m)
        entry = self.status(table)
        if entry != COMPLETE and self.answers.record(m, table):
            self.announce(m, table)
            if self.space.records.cells[table + TABLE_WIDTH] == 0 and self.answers.is_true(table):
                # Early completion: a ground call can have no other answer, so its other clauses go.
                self.space.complete(table)
                self.completed_early(entry)
                if self.stack.entries.cells[entry + ENTRY_GENERATOR]:
                    cut_guarded(m, self.stack.entries.cells[entry + ENTRY_GENERATOR], False)
        return FAIL

    def announce(self, m: Machine, table: Index) -> None:
        self.answer_added(self.status(table))
        if self.subsumption.indexes:
            for bucket in self.subsumption.file_new_answers(m.store, table):
                self.answer_added(self.status(bucket))

    def takes_rows(self, m: Machine, columns: Cells, start: Index, count: Index) -> Flag:
        table = untag(m.frames.cells[m.E + FRAME_SLOTS])
        if (
            self.space.records.cells[table + TABLE_FLAGS] & (AGGREGATED | CONDITIONAL)
            or m.heap.cells[DELAY_LIST] != NIL
        ):
            return False
        if self.batch.count and (self.batch.table != table or self.batch.count == BATCH_SIZE):
            self.flush(m)
        return self.space.records.cells[table + TABLE_WIDTH] > 0 and self.batch.prepare(
            m, table, columns, start, count
        )

    def new_row(self, m: Machine, row: Cells, start: Index) -> None:
        self.batch.add(row, start, 0, 1)
        if self.batch.count == BATCH_SIZE:
            self.flush(m)

    def flush(self, m: Machine) -> None:
        """Deliver the batch. This comes before any conclusion that a table has no more answers."""
        table = self.batch.table
        count: Index = self.space.records.cells[table + TABLE_COUNT]
        try:
            self.batch.deliver()
        finally:
            if self.space.records.cells[table + TABLE_COUNT] > count:
                self.announce(m, table)

    def next_answer(self, m: Machine) -> Index:
        """A reader of an incomplete table also gets the answers that are added while it reads."""
        choices = m.choices.cells
        reader = m.B + CHOICE_SAVED
        table = untag(choices[reader + READER_TABLE])
        number = untag(choices[reader + READER_NEXT])
        filtering: Flag = untag(choices[reader + READER_CONSUMER]) == FILTERING
        if (
            m.CP == ANSWER_RETURN
            and not filtering
            and number + 1 < self.space.records.cells[table + TABLE_COUNT]
        ):
            number = self.pass_on(m, reader, table, number)
        if (
            number == self.space.records.cells[table + TABLE_COUNT]
            and self.batch.count
            and self.batch.table == table
        ):
            self.flush(m)
        count: Index = self.space.records.cells[table + TABLE_COUNT]
        complete: Flag = self.status(table) == COMPLETE
        if number == count:
            pop_choice(m)
            if not complete:
                self.caught_up(untag(choices[reader + READER_CONSUMER]), count)
            return FAIL
        choices[reader + READER_NEXT] = small(number + 1)
        if complete and number + 1 == count:
            pop_choice(m)
        return self.answers.give(m, table, number, choices, reader + READER_VARIABLES, filtering)

    def pass_on(self, m: Machine, reader: Index, table: Index, number: Index) -> Index:
        """Turn a reader's answers straight into its generator's, if that can be done. Return the next."""
        space = self.space
        width: Index = space.records.cells[table + TABLE_WIDTH]
        if space.records.cells[table + TABLE_FLAGS] & (AGGREGATED | CONDITIONAL | OPEN | BUCKET):
            return number
        if not self.takes_rows(m, m.choices.cells, reader + READER_VARIABLES, width):
            return number
        while number < space.records.cells[table + TABLE_COUNT] and m.fuel >= 0:
            count: Index = min(
                BATCH_SIZE - self.batch.count, space.records.cells[table + TABLE_COUNT] - number
            )
            self.batch.add(space.answer_cells(table), space.answer_start(table, number), width, count)
            number += count
            m.fuel -= 1 + (count >> 2)
            if self.batch.count == BATCH_SIZE:
                self.flush(m)
        return number

    def depend_on(self, m: Machine, table: Index) -> Index:
        """Note that the running derivation uses an incomplete table, and return the table it serves.

        This leaves in `m.row` the terms of `m.variables`, the delay list and the continuation, all stored.
        A barrier in the continuation means that something would act on part of the answers as if
        they were all.
        """
        self.require_own(m, table)
        m.row.size = m.bindings.size = 0
        for i in range(m.variables.size):
            push(m.row, m.variables.cells[i])
            push(m.bindings, m.variables.cells[i])
        push(m.row, m.heap.cells[DELAY_LIST])
        generator = capture(m)
        try:
            intern_row(m)
        except BarrierInTerm:
            raise self.refusal(
                m,
                table,
                "a cut, \\+, condition, findall/3 or fold needs all its answers, "
                "but they depend on the clause that it is in; for negation use tnot/1",
            ) from None
        m.variables, m.bindings = m.bindings, m.variables
        self.stack.depend_on(self.status(table))
        if self.dependencies.tracking:
            self.dependencies.note_use(m, table)
        return untag(m.frames.cells[generator + FRAME_SLOTS])

    def require_own(self, m: Machine, table: Index) -> None:
        if self.status(table) < m.table_floor:
            raise self.refusal(m, table, "a query that is waiting for this one is still computing it")

    def refusal(self, m: Machine, table: Index, reason: str) -> Error:
        return permission_error("access", "incomplete_table", self.space.goal_of(m, table), reason)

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
        if self.batch.count and self.status(self.batch.table) >= depth:
            self.batch.count = 0
        for position in range(self.stack.height_from(depth)):
            table = self.stack.table_at(depth, position)
            if self.status(table) != COMPLETE:
                self.space.forget(table)
                self.space.records.cells[table + TABLE_STATUS] = COMPLETE
                if self.dependencies.tracking:
                    self.dependencies.invalidate(self.dependencies.affected_by_table(table))
        self.stack.depend_on(depth)
        self.pop_component()


def floundering(m: Machine, policy: Policy) -> Error:
    goal = new_compound(m, functor_name(policy.key), [m.registers.cells[i] for i in range(policy.arity)])
    return Error(("floundered", goal), "bind its variables first, or use not_exists/1")
