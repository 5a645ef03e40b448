"""Procedures: predicates whose code is Python. ENTER calls one and REDO backtracks into it."""

from collections.abc import Callable, Iterator, Sequence

import cython

from wam.errors import Error, indicator

if not cython.compiled:
    from wam.access import pop_choice, register
    from wam.cells import Cell, Index, functor_arity
    from wam.layout import CHOICE_SAVED, FAIL
    from wam.machine import Machine
    from wam.unify import unify


class Procedure:
    """`run` and `redo` return the address to go on at: `m.CP` to succeed, or FAIL."""

    def __init__(self) -> None:
        # The addresses of its ENTER and REDO instructions, set by `Code.install`.
        self.entry: Index = FAIL
        self.retry: Index = FAIL

    def run(self, m: Machine) -> Index:
        raise NotImplementedError

    def redo(self, m: Machine) -> Index:
        raise NotImplementedError


class Deterministic(Procedure):
    """Calls `function(m, *arguments)`, which says whether it succeeded."""

    def __init__(self, key: Cell, function: Callable[..., bool]) -> None:
        super().__init__()
        self.key = key
        self.function = function

    def run(self, m: Machine) -> Index:
        m.fuel -= 8  # a Python call takes about as long as that many Prolog calls
        arity = functor_arity(self.key)
        try:
            if arity == 1:
                succeeded = self.function(m, register(m, 0))
            elif arity == 2:
                succeeded = self.function(m, register(m, 0), register(m, 1))
            elif arity == 3:
                succeeded = self.function(m, register(m, 0), register(m, 1), register(m, 2))
            else:
                succeeded = self.function(m, *[register(m, i) for i in range(arity)])
        except Error as error:
            error.where = error.where or indicator(self.key)
            raise
        return m.CP if succeeded else FAIL


class Nondeterministic(Procedure):
    """Calls `function(m, *arguments)`, a generator of rows of terms to unify with the arguments.

    Terms and atoms may be collected between rows, so the generator must read its arguments before
    it first yields, and keep Python values rather than cells.
    """

    def __init__(self, key: Cell, function: Callable[..., Iterator[Sequence[Cell]]]) -> None:
        super().__init__()
        self.key = key
        self.function = function

    def run(self, m: Machine) -> Index:
        arguments = [register(m, i) for i in range(functor_arity(self.key))]
        saved = m.push_choice(self.retry, len(arguments))
        for i in range(len(arguments)):
            m.choices.cells[saved + i] = arguments[i]
        drop_iterators(m, m.B)
        m.iterators.append((m.B, self.function(m, *arguments)))
        return self.redo(m)

    def redo(self, m: Machine) -> Index:
        m.fuel -= 8
        drop_iterators(m, m.B + 1)
        try:
            row = next(m.iterators[-1][1], None)
        except Error as error:
            error.where = error.where or indicator(self.key)
            raise
        if row is None:
            m.iterators.pop()
            pop_choice(m)
            return FAIL
        for i in range(functor_arity(self.key)):
            if not unify(m, m.choices.cells[m.B + CHOICE_SAVED + i], row[i]):
                return FAIL
        return m.CP


def drop_iterators(m: Machine, choice: Index) -> None:
    """A cut leaves iterators behind: drop those of this choice point and newer ones."""
    while m.iterators and m.iterators[-1][0] >= choice:
        m.iterators.pop()
