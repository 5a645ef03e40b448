"""Suspended consumers, and the queue of those that have work to do."""

import cython

if not cython.compiled:
    from tabled.tables.fields import (
        CONSUMER_END,
        CONSUMER_LINK,
        CONSUMER_NEXT,
        CONSUMER_OWNER,
        CONSUMER_ROW,
        CONSUMER_TABLE,
        CONSUMER_WIDTH,
    )
    from wam.access import assign, claim, push
    from wam.cells import NIL, Index
    from wam.continuations import reinstate
    from wam.interning import load
    from wam.layout import DELAY_LIST
    from wam.machine import Machine
    from wam.vector import Budget, Vector


class Consumers:
    """A consumer is the address of its record, and 0 is none.

    There is one queue, first in and first out. A component's part of it is whatever follows the
    consumer that was last when its leader was called.
    """

    def __init__(self, budget: Budget) -> None:
        self.records = Vector(budget)
        self.records.extend([0])  # the link that heads the queue
        self.last: Index = 0

    def create(self, row: Vector, width: Index, table: Index, owner: Index, first: Index) -> Index:
        """`row` is as `Evaluator.depend_on` leaves it."""
        consumer = claim(self.records, CONSUMER_ROW + row.size)
        records = self.records.cells
        records[consumer + CONSUMER_LINK] = 0
        records[consumer + CONSUMER_TABLE] = table
        records[consumer + CONSUMER_OWNER] = owner
        records[consumer + CONSUMER_NEXT] = first
        records[consumer + CONSUMER_WIDTH] = width
        records[consumer + CONSUMER_END] = self.records.size
        for i in range(row.size):
            records[consumer + CONSUMER_ROW + i] = row.cells[i]
        return consumer

    def restore(self, m: Machine, consumer: Index) -> None:
        """Put the machine where the consumer was, with the terms to take an answer in `m.variables`."""
        records = self.records.cells
        delays: Index = consumer + CONSUMER_ROW + records[consumer + CONSUMER_WIDTH]
        m.bindings.size = m.variables.size = 0
        for i in range(consumer + CONSUMER_ROW, delays):
            push(m.variables, load(m, records[i]))
        if records[delays] != NIL or m.heap.cells[DELAY_LIST] != NIL:
            assign(m, DELAY_LIST, load(m, records[delays]))
        reinstate(m, records, delays + 1, records[consumer + CONSUMER_END])

    def enqueue(self, consumer: Index) -> None:
        """Queue a consumer and all that are linked after it."""
        records = self.records.cells
        records[self.last + CONSUMER_LINK] = consumer
        while records[self.last + CONSUMER_LINK]:
            self.last = records[self.last + CONSUMER_LINK]

    def dequeue(self, mark: Index) -> Index:
        records = self.records.cells
        consumer: Index = records[mark + CONSUMER_LINK]
        if consumer:
            records[mark + CONSUMER_LINK] = records[consumer + CONSUMER_LINK]
            if consumer == self.last:
                self.last = mark
        return consumer

    def truncate(self, size: Index, mark: Index) -> None:
        self.records.size = size
        self.records.cells[mark + CONSUMER_LINK] = 0
        self.last = mark
        if size == 1:
            self.records.trim(1024)
