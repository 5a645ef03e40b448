"""A stand-in for an engine's evaluator, which tells a tracer what happens to the tables."""

from typing import Any

import cython

if not cython.compiled:
    from tabled.tables.evaluator import Evaluator
    from tabled.tables.fields import BUCKET, COMPLETE, GENERATOR_ENTRY, NEGATIVE, NEW, POSITIVE
    from wam.cells import NIL, Flag, Index, untag
    from wam.layout import CHOICE_SAVED, DELAY_LIST, FRAME_SLOTS
    from wam.machine import Machine
    from wam.tabling import Tabling


class Observer(Tabling):
    """`report(m, event, tables, answer)` gets each event, the tables concerned, and an answer or 0."""

    def __init__(self, evaluator: Evaluator, report: Any) -> None:
        self.evaluator = evaluator
        self.report = report

    def call(self, m: Machine, predicate: Index, arity: Index, clauses: Index) -> Index:
        return self.use(m, predicate, POSITIVE, clauses)

    def negative_call(self, m: Machine, predicate: Index, arity: Index, clauses: Index) -> Index:
        return self.use(m, predicate, NEGATIVE, clauses)

    def use(self, m: Machine, block: Index, sign: Index, clauses: Index) -> Index:
        table = self.evaluator.table_for(m, block, sign)
        status = self.evaluator.status(table)
        event = (
            "New table" if status == NEW else "Complete table" if status == COMPLETE else "Incomplete table"
        )
        self.report(m, event, [table], 0)
        return self.evaluator.use(m, table, sign, clauses)

    def new_answer(self, m: Machine) -> Index:
        evaluator = self.evaluator
        table = untag(m.frames.cells[m.E + FRAME_SLOTS])
        if evaluator.status(table) == COMPLETE:
            return evaluator.new_answer(m)
        answer = evaluator.answers.goal(m, table, m.frames.cells, m.E + FRAME_SLOTS + 1)
        count = evaluator.space.count(table)
        added = "New answer" if m.heap.cells[DELAY_LIST] == NIL else "New conditional answer"
        address = evaluator.new_answer(m)
        self.report(m, added if evaluator.space.count(table) > count else "Known answer", [table], answer)
        if evaluator.status(table) == COMPLETE:
            self.report(m, "Completed", [table], 0)
        return address

    def next_answer(self, m: Machine) -> Index:
        return self.evaluator.next_answer(m)

    def exhausted(self, m: Machine) -> Index:
        evaluator = self.evaluator
        entry = untag(m.choices.cells[m.B + CHOICE_SAVED + GENERATOR_ENTRY])
        component = []
        if evaluator.stack.leads(entry):
            for position in range(evaluator.stack.height_from(entry)):
                table = evaluator.stack.table_at(entry, position)
                if evaluator.status(table) != COMPLETE and not evaluator.space.flags(table) & BUCKET:
                    component.append(table)
        address = evaluator.exhausted(m)
        completed: list[int] = []
        unfinished: list[int] = []
        for table in component:
            (completed if evaluator.status(table) == COMPLETE else unfinished).append(table)
        self.report(m, "Completed", completed, 0)
        self.report(m, "Rescheduled", unfinished, 0)
        return address

    def depth(self) -> Index:
        return self.evaluator.depth()

    def can_discard(self, m: Machine, depth: Index, choice: Index) -> Flag:
        return self.evaluator.can_discard(m, depth, choice)

    def discard(self, depth: Index) -> None:
        self.evaluator.discard(depth)
