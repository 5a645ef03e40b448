"""Shapes: which parts of a row of stored terms are known, for indexing rows that have variables.

A row's shape marks each ground subterm WHOLE, each variable SKIP, and each compound with variables
DESCEND. Projecting any row on a shape gives its key: the WHOLE terms and the functors on the way. Two
rows can unify only if they have the same key on either one's shape, or one of them is WILD there.
"""

import cython

if not cython.compiled:
    from tabled.tables.fields import DESCEND, FITS, NEVER, SKIP, WHOLE, WILD
    from tabled.tables.rows import RowSet
    from wam.access import pop, push
    from wam.cells import (
        Cell,
        Cells,
        Flag,
        Index,
        functor_arity,
        is_compound,
        is_constant,
        is_slot,
        kind,
        untag,
    )
    from wam.machine import Machine
    from wam.probing import same_row
    from wam.store import TermStore
    from wam.vector import Budget, Vector


class Shape:
    def __init__(self, budget: Budget, steps: Vector) -> None:
        self.steps = Vector(budget)  # in preorder; DESCEND has the arity added to it
        width: Index = 0
        for i in range(steps.size):
            push(self.steps, steps.cells[i])
            if steps.cells[i] != SKIP:
                width += 1
        self.keys = RowSet(budget, width, 1)  # the extra cell is for the owner of the shape to use
        self.key = Vector(budget, width + 1)
        self.pending = Vector(budget)
        self.wild = Vector(budget)  # likewise
        self.filed: Index = 0  # likewise

    def project(self, store: TermStore, row: Cells, start: Index, width: Index) -> Index:
        """FITS, leaving the key in `self.key`; or WILD; or NEVER, if no row of this shape unifies."""
        self.key.size = self.pending.size = 0
        stack_terms(self.pending, row, start, width)
        for i in range(self.steps.size):
            step: Cell = self.steps.cells[i]
            term = pop(self.pending)
            if step == WHOLE:
                if not is_constant(term):
                    return WILD
                push(self.key, term)
            elif step != SKIP:
                if is_slot(term):
                    return WILD
                if not is_compound(term) or functor_arity(store.functor_of(term)) != step - DESCEND:
                    return NEVER
                push(self.key, store.functor_of(term))
                stack_terms(self.pending, store.terms.cells, untag(term), step - DESCEND)
        return FITS


class Shapes:
    """The shapes that have been met. Only the top of a large term counts, so there are few."""

    def __init__(self, budget: Budget) -> None:
        self.all: list[Shape] = []
        self.steps = Vector(budget)
        self.pending = Vector(budget)

    def of(self, store: TermStore, row: Cells, start: Index, width: Index) -> Shape:
        """The shape of a row, with the row's key in it."""
        steps = self.steps
        steps.size = self.pending.size = 0
        stack_terms(self.pending, row, start, width)
        descents: Index = 0
        while self.pending.size:
            term = pop(self.pending)
            if is_constant(term):
                push(steps, WHOLE)
            elif is_slot(term) or descents == 4:
                push(steps, SKIP)
            else:
                descents += 1
                arity = functor_arity(store.functor_of(term))
                push(steps, DESCEND + arity)
                stack_terms(self.pending, store.terms.cells, untag(term), arity)

        shape: Shape
        for shape in self.all:
            if shape.steps.size == steps.size and same_row(shape.steps.cells, 0, steps.cells, 0, steps.size):
                break
        else:
            shape = Shape(steps.budget, steps)
            self.all.append(shape)
        shape.project(store, row, start, width)
        return shape


def stack_terms(pending: Vector, row: Cells, start: Index, width: Index) -> None:
    for i in range(width):
        push(pending, row[start + width - 1 - i])


def subsumes(m: Machine, general: Cells, start: Index, width: Index, values: Vector) -> Flag:
    """Whether `m.row` is an instance of a row. If so, `values` holds what that row's slots stand for."""
    terms = m.store.terms.cells
    values.size = m.work.size = 0
    for i in range(width - 1, -1, -1):
        push(m.work, general[start + i])
        push(m.work, m.row.cells[i])
    while m.work.size:
        term = pop(m.work)
        pattern = pop(m.work)
        if is_slot(pattern) and untag(pattern) == values.size:  # slots are numbered in this order
            push(values, term)
        elif is_slot(pattern) or is_constant(pattern):
            if term != (pattern if is_constant(pattern) else values.cells[untag(pattern)]):
                return False
        elif kind(term) != kind(pattern) or terms[untag(term) - 1] != terms[untag(pattern) - 1]:
            return False
        else:
            for i in range(functor_arity(terms[untag(term) - 1]) - 1, -1, -1):
                push(m.work, terms[untag(pattern) + i])
                push(m.work, terms[untag(term) + i])
    return True
