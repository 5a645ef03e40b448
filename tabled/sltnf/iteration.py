"""SLTNF resolution (Shen, You and Yuan): loop cutting and answer iteration on one stack.

It departs from the paper in three ways. Each leader iterates its own component, rather than the top
goal everything. A call's clauses run once a round, however often it is called. And an answer that
rests on the temporarily undefined literal is tabled too, as conditional, so that an open call can
report its undefined answers.
"""

import sys

import cython

if not cython.compiled:
    from tabled.tables.evaluator import Evaluator
    from tabled.tables.fields import (
        COMPLETE,
        ENTRY_CLAUSES,
        ENTRY_FIELDS,
        ENTRY_ROUND,
        ENTRY_TABLE,
        GENERATOR_ENTRY,
        LEADER_ASSUMED,
        LEADER_CHANGES,
        LEADER_ENTRY,
        LEADER_LOOPS,
        LEADER_NEXT,
        LEADER_ROUND,
        LEADER_ROUND_CHANGES,
        NEGATIVE,
        NEW,
        REFUTED,
        UNCALLED,
        UNSETTLED,
    )
    from wam.access import push
    from wam.cells import Flag, Index, untag
    from wam.layout import CHOICE_SAVED, FAIL, RETRY_ANSWERS
    from wam.machine import Machine
    from wam.vector import Budget, Vector


class SLTNF(Evaluator):
    """A call whose clauses have run in this round, or are running in an ancestor, is a loop node: it
    reads the answers so far and no more. Under tnot/1 it is *assumed* undefined, the paper's u*.
    """

    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        self.round: Index = 0
        # These three grow while a component is evaluated, and go back when it is complete.
        self.changes: Index = 0
        self.loops: Index = 0
        self.assumed = Vector(budget)

    def resolve(self, m: Machine, table: Index, sign: Index, clauses: Index) -> Index:
        entry = self.status(table)
        if entry == NEW:
            entry = self.begin(table)
            self.stack.entries.cells[entry + ENTRY_CLAUSES] = clauses
            leader = self.stack.leader()
            self.stack.leaders.cells[leader + LEADER_LOOPS] = self.loops
            self.stack.leaders.cells[leader + LEADER_ASSUMED] = self.assumed.size
            self.stack.leaders.cells[leader + LEADER_CHANGES] = self.changes
            self.start_round(leader)
        elif entry < m.table_floor:
            return self.cut_loop(m, table, sign)
        else:
            self.stack.depend_on(entry)
            if self.has_run(entry):
                return self.cut_loop(m, table, sign)
        self.push_generator(m, entry, sign)
        return self.expand(m, entry)

    def has_run(self, entry: Index) -> Flag:
        leader = self.stack.leader()
        return (
            self.stack.entries.cells[entry + ENTRY_ROUND] >= self.stack.leaders.cells[leader + LEADER_ROUND]
        )

    def expand(self, m: Machine, entry: Index) -> Index:
        self.stack.entries.cells[entry + ENTRY_ROUND] = self.round
        return self.run_clauses(m, entry, self.stack.entries.cells[entry + ENTRY_CLAUSES])

    def cut_loop(self, m: Machine, table: Index, sign: Index) -> Index:
        if sign == UNCALLED:
            return FAIL
        self.depend_on(m, table)
        self.loops += 1
        if sign == NEGATIVE:
            push(self.assumed, table)
            return self.answers.negate(m, table)
        self.answers.push_reader(m, table, 0, 0)
        return RETRY_ANSWERS

    def attach(self, entry: Index, general: Index) -> None:
        self.stack.entries.cells[entry + ENTRY_ROUND] = sys.maxsize  # so that it is never run

    def answer_added(self, entry: Index) -> None:
        self.changes += 1

    def start_round(self, leader: Index) -> None:
        self.round += 1
        leaders = self.stack.leaders.cells
        leaders[leader + LEADER_ROUND] = self.round
        leaders[leader + LEADER_ROUND_CHANGES] = self.changes
        leaders[leader + LEADER_NEXT] = leaders[leader + LEADER_ENTRY]

    def exhausted(self, m: Machine) -> Index:
        if self.batch.count:
            self.flush(m)
        entry = untag(m.choices.cells[m.B + CHOICE_SAVED + GENERATOR_ENTRY])
        table: Index = self.stack.entries.cells[entry + ENTRY_TABLE]
        leads = self.stack.leads(entry)
        if leads:
            leader = self.stack.leader()
            missed = self.next_to_run(leader)
            if missed >= 0:
                return self.rerun(m, missed, entry)
            if self.needs_another_round(leader):
                self.start_round(leader)
                return FAIL
            self.finish(entry)

        sign = self.pop_generator(m)
        if leads:
            self.pop_component()
        return (
            self.use_complete(m, table, sign)
            if self.status(table) == COMPLETE
            else self.cut_loop(m, table, sign)
        )

    def next_to_run(self, leader: Index) -> Index:
        """An incomplete table of the component that this round has not reached, or -1."""
        entry: Index = self.stack.leaders.cells[leader + LEADER_NEXT]
        while entry < self.stack.entries.size:
            if self.status(self.stack.table_at(entry, 0)) != COMPLETE and not self.has_run(entry):
                break
            entry += ENTRY_FIELDS
        self.stack.leaders.cells[leader + LEADER_NEXT] = entry
        return entry if entry < self.stack.entries.size else -1

    def rerun(self, m: Machine, entry: Index, leader_entry: Index) -> Index:
        """Run a table's clauses on a fresh copy of its call, with no caller."""
        self.space.load_call(m, self.stack.table_at(entry, 0))
        m.variables, m.bindings = m.bindings, m.variables
        if entry != leader_entry:
            self.push_generator(m, entry, UNCALLED)
        return self.expand(m, entry)

    def needs_another_round(self, leader: Index) -> Flag:
        """The second completion criterion: a loop is finished when a round adds no answer.

        At that point the conditional answers include all that are not false, so a table without any is
        complete. If that, or a true answer, decides an assumed literal, they are derived again.
        """
        leaders = self.stack.leaders.cells
        if self.loops == leaders[leader + LEADER_LOOPS]:
            return False
        if self.changes != leaders[leader + LEADER_ROUND_CHANGES]:
            return True
        first: Index = leaders[leader + LEADER_ENTRY]
        for position in range(self.stack.height_from(first)):
            table = self.stack.table_at(first, position)
            if self.status(table) != COMPLETE and not self.is_doubtful(table):
                self.complete(table)
        decided: Flag = False
        for i in range(leaders[leader + LEADER_ASSUMED], self.assumed.size):
            decided |= self.status(self.assumed.cells[i]) == COMPLETE
        if not decided:
            return False
        self.assumed.size = leaders[leader + LEADER_ASSUMED]
        for position in range(self.stack.height_from(first)):
            table = self.stack.table_at(first, position)
            if self.status(table) != COMPLETE:
                for answer in range(self.space.atom_count(table)):
                    self.answers.conditions.drop_rules(self.answers.conditions.find(table, answer))
        return True

    def is_doubtful(self, table: Index) -> Flag:
        for answer in range(self.space.atom_count(table)):
            if self.answers.conditions.has_rules(self.answers.conditions.find(table, answer)):
                return True
        return False

    def finish(self, first: Index) -> None:
        for position in range(self.stack.height_from(first)):
            self.complete(self.stack.table_at(first, position))

    def complete(self, table: Index) -> None:
        conditions = self.answers.conditions
        for answer in range(self.space.atom_count(table)):
            atom = conditions.find(table, answer)
            if conditions.value(atom) == UNSETTLED and not conditions.has_rules(atom):
                conditions.decide(atom, REFUTED)
        self.space.complete(table)

    def pop_component(self) -> None:
        leaders = self.stack.leaders.cells
        leader = self.stack.leader()
        self.loops = leaders[leader + LEADER_LOOPS]
        self.changes = leaders[leader + LEADER_CHANGES]
        self.assumed.size = leaders[leader + LEADER_ASSUMED]
        self.stack.pop_component()
