"""The SLG scheduler: who runs next, and when tables are complete."""

import cython

if not cython.compiled:
    from tabled.slg.components import Components
    from tabled.slg.consumers import Consumers
    from tabled.slg.simplification import Simplifier
    from tabled.tables.evaluator import Evaluator
    from tabled.tables.fields import (
        COMPLETE,
        CONDITIONAL,
        CONSUMER_LINK,
        CONSUMER_NEXT,
        CONSUMER_OWNER,
        CONSUMER_SIBLING,
        CONSUMER_TABLE,
        ENTRY_FIELDS,
        ENTRY_IDLE,
        ENTRY_OWNED,
        ENTRY_TABLE,
        ENTRY_WAITING,
        GENERATOR_ENTRY,
        LEADER_AGENDA,
        LEADER_CONSUMERS,
        LEADER_ENTRY,
        LEADER_QUEUE,
        LEADER_WAITERS,
        NEGATIVE,
        NEW,
        TABLE_COUNT,
        TABLE_FLAGS,
        UNCALLED,
    )
    from wam.access import assign, pop, push
    from wam.cells import Flag, Index, small, untag
    from wam.layout import CHOICE_SAVED, CURRENT_TABLE, FAIL
    from wam.machine import Machine
    from wam.marking import Marker
    from wam.vector import Budget, Vector


class SLG(Evaluator):
    """A call to an incomplete table is suspended. Its component's leader resumes it for each batch of
    answers or, under tnot/1, once the table is complete or waiting longer cannot help.
    """

    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        self.consumers = Consumers(budget)
        self.waiters: Index = 0  # how many of the consumers are under tnot/1
        self.components = Components(self.space, self.stack, self.consumers)
        self.simplifier = Simplifier(self.space, self.answers.conditions)
        # Tables to try to complete, each above those that depend on it. A complement is a table that
        # has lost a dependency, and is worth a try only if that was its last.
        self.agenda = Vector(budget)

    def resolve(self, m: Machine, table: Index, sign: Index, clauses: Index) -> Index:
        if self.status(table) != NEW:
            return self.suspend(m, table, sign)
        entry = self.begin(table)
        leaders = self.stack.leaders.cells
        leader = self.stack.leader()
        leaders[leader + LEADER_CONSUMERS] = self.consumers.records.size
        leaders[leader + LEADER_QUEUE] = self.consumers.last
        leaders[leader + LEADER_WAITERS] = self.waiters
        leaders[leader + LEADER_AGENDA] = self.agenda.size
        self.push_generator(m, entry, sign)
        return self.run_clauses(m, entry, clauses)

    def suspend(self, m: Machine, table: Index, sign: Index) -> Index:
        if sign == UNCALLED:
            return FAIL
        owner = self.depend_on(m, table)
        if self.status(owner) == COMPLETE:  # early, in a resumed derivation that had no generator to cut to
            return FAIL
        consumer = self.consumers.create(m.row, m.variables.size, table, owner, -1 if sign == NEGATIVE else 0)
        self.link(consumer, CONSUMER_SIBLING, self.status(owner) + ENTRY_OWNED)
        if sign == NEGATIVE:
            self.waiters += 1
            self.link(consumer, CONSUMER_LINK, self.status(table) + ENTRY_WAITING)
        elif self.space.records.cells[table + TABLE_COUNT]:
            self.consumers.enqueue(consumer)
        else:
            self.caught_up(consumer, 0)
        return FAIL

    def attach(self, entry: Index, general: Index) -> None:
        """The dependency is a consumer that is on no list to be woken from."""
        bucket: Index = self.stack.entries.cells[entry + ENTRY_TABLE]
        consumer = self.consumers.create(Vector(self.space.budget), 0, general, bucket, 0)
        self.link(consumer, CONSUMER_SIBLING, entry + ENTRY_OWNED)

    def link(self, consumer: Index, field: Index, head: Index) -> None:
        """Put a consumer first on one of an entry's lists."""
        self.consumers.records.cells[consumer + field] = self.stack.entries.cells[head]
        self.stack.entries.cells[head] = consumer

    def caught_up(self, consumer: Index, count: Index) -> None:
        records = self.consumers.records.cells
        records[consumer + CONSUMER_NEXT] = count
        self.link(consumer, CONSUMER_LINK, self.status(records[consumer + CONSUMER_TABLE]) + ENTRY_IDLE)

    def answer_added(self, entry: Index) -> None:
        self.wake(entry + ENTRY_IDLE)

    def completed_early(self, entry: Index) -> None:
        self.wake(entry + ENTRY_WAITING)

    def wake(self, head: Index) -> None:
        if self.stack.entries.cells[head]:
            self.consumers.enqueue(self.stack.entries.cells[head])
            self.stack.entries.cells[head] = 0

    def exhausted(self, m: Machine) -> Index:
        """A leader keeps its choice point, and comes back here, until its component is complete."""
        if self.batch.count:
            self.flush(m)
        entry = untag(m.choices.cells[m.B + CHOICE_SAVED + GENERATOR_ENTRY])
        table: Index = self.stack.entries.cells[entry + ENTRY_TABLE]
        if not self.stack.leads(entry):
            sign = self.pop_generator(m)
            return (
                self.use_complete(m, table, sign)
                if self.status(table) == COMPLETE
                else self.suspend(m, table, sign)
            )

        leader = self.stack.leader()
        consumer = self.consumers.dequeue(self.stack.leaders.cells[leader + LEADER_QUEUE])
        if consumer:
            return self.resume(m, consumer)
        if self.waiters > self.stack.leaders.cells[leader + LEADER_WAITERS] and self.unblock(m, leader):
            return FAIL
        self.complete_from(m, entry)
        sign = self.pop_generator(m)
        self.pop_component()
        return self.use_complete(m, table, sign)

    def resume(self, m: Machine, consumer: Index) -> Index:
        records = self.consumers.records.cells
        if self.status(records[consumer + CONSUMER_OWNER]) == COMPLETE:
            return FAIL
        table: Index = records[consumer + CONSUMER_TABLE]
        if self.status(table) == COMPLETE:
            if self.waiters:
                push(self.agenda, ~records[consumer + CONSUMER_OWNER])
            first: Index = records[consumer + CONSUMER_NEXT]
            if self.answers.is_true(table) if first < 0 else first >= self.space.count(table):
                return FAIL
        self.consumers.restore(m, consumer)
        if self.dependencies.tracking:
            assign(m, CURRENT_TABLE, small(records[consumer + CONSUMER_OWNER]))
        if records[consumer + CONSUMER_NEXT] < 0:
            return self.answers.negate(m, table)
        self.answers.push_reader(m, table, records[consumer + CONSUMER_NEXT], consumer)
        return self.next_answer(m)

    def complete_from(self, m: Machine, first: Index) -> None:
        """Complete a component in which nothing is left to run."""
        m.work.size = 0
        entry = first
        while entry < self.stack.entries.size:
            table: Index = self.stack.entries.cells[entry + ENTRY_TABLE]
            if self.space.records.cells[table + TABLE_FLAGS] & CONDITIONAL:
                push(m.work, table)
            entry += ENTRY_FIELDS
        if m.work.size:
            self.simplifier.settle(m.store, m.work)
        while first < self.stack.entries.size:
            self.space.complete(self.stack.entries.cells[first + ENTRY_TABLE])
            first += ENTRY_FIELDS

    def mark_suspended(self, marker: Marker) -> None:
        marker.scan(self.consumers.records, self.consumers.records.size)

    def pop_component(self) -> None:
        leaders = self.stack.leaders.cells
        leader = self.stack.leader()
        self.consumers.truncate(leaders[leader + LEADER_CONSUMERS], leaders[leader + LEADER_QUEUE])
        self.waiters = leaders[leader + LEADER_WAITERS]
        self.agenda.size = leaders[leader + LEADER_AGENDA]
        self.stack.pop_component()

    # With negation, a component of the stack is too coarse: it may hold several exact ones.

    def unblock(self, m: Machine, leader: Index) -> Flag:
        """Take an exact component that depends on no other. Complete it or, if it waits on itself
        through negation, delay those literals. Return False if all the leader's tables are complete.
        """
        root = self.next_incomplete(leader)
        if root < 0:
            return False
        components = self.components
        components.search(root)
        found = components.found
        for i in range(found.size):
            push(self.agenda, found.cells[found.size - 1 - i])
        delayed: Flag = False
        for i in range(components.first_size):
            delayed |= self.release_waiters(found.cells[i])
        if not delayed:
            m.work.size = 0
            for i in range(components.first_size):
                if self.space.flags(found.cells[i]) & CONDITIONAL:
                    push(m.work, found.cells[i])
            if m.work.size:
                self.simplifier.settle(m.store, m.work)
            for i in range(components.first_size):
                self.wake(self.status(found.cells[i]) + ENTRY_IDLE)
                self.wake(self.status(found.cells[i]) + ENTRY_WAITING)
                self.space.complete(found.cells[i])
        return True

    def next_incomplete(self, leader: Index) -> Index:
        while self.agenda.size > self.stack.leaders.cells[leader + LEADER_AGENDA]:
            table: Index = pop(self.agenda)
            entry = self.status(max(table, ~table))
            if entry != COMPLETE and (table >= 0 or not self.components.has_dependency(entry)):
                return max(table, ~table)
        entries = self.stack.entries
        while True:
            table = entries.cells[entries.size - ENTRY_FIELDS + ENTRY_TABLE]
            if self.status(table) != COMPLETE:
                return table
            if entries.size - ENTRY_FIELDS == self.stack.leaders.cells[leader + LEADER_ENTRY]:
                return -1
            entries.size -= ENTRY_FIELDS

    def release_waiters(self, table: Index) -> Flag:
        """Queue those of a table's waiters that belong to its own component, and say if there were any."""
        records = self.consumers.records.cells
        head = self.status(table) + ENTRY_WAITING
        consumer: Index = self.stack.entries.cells[head]
        self.stack.entries.cells[head] = 0
        released: Flag = False
        while consumer:
            following: Index = records[consumer + CONSUMER_LINK]
            if self.components.in_first(records[consumer + CONSUMER_OWNER]):
                records[consumer + CONSUMER_LINK] = 0
                self.consumers.enqueue(consumer)
                released = True
            else:
                self.link(consumer, CONSUMER_LINK, head)
            consumer = following
        return released
