"""tnot/1: the way from a goal to its predicate's NEGATIVE_CALL."""

import cython

from wam.errors import Error, indicator

if not cython.compiled:
    from wam.access import register
    from wam.cells import Cell, Index, functor_arity
    from wam.layout import BLOCK_NEGATED
    from wam.machine import Machine
    from wam.metacall import module_of, spread_arguments, unqualified
    from wam.procedures import Procedure
    from wam.terms import callable_functor


class Negation(Procedure):
    """`module` is that of a goal that names none."""

    def __init__(self, key: Cell, module: Cell) -> None:
        super().__init__()
        self.key = key
        self.module = module

    def run(self, m: Machine) -> Index:
        try:
            return self.negate(m, module_of(m, register(m, 0), self.module), unqualified(m, register(m, 0)))
        except Error as error:
            error.where = indicator(self.key)
            raise

    def negate(self, m: Machine, module: Cell, goal: Cell) -> Index:
        key = callable_functor(m, goal)
        entry: Index = m.code.cells[m.block(module, key) + BLOCK_NEGATED]
        if not entry:
            return self.unprepared(m, module, goal)
        spread_arguments(m, goal, functor_arity(key), 0)
        return entry

    def unprepared(self, m: Machine, module: Cell, goal: Cell) -> Index:
        """The predicate has no such code of its own, or not yet."""
        raise NotImplementedError
