"""Putting code in front of predicates, for as long as something watches them."""

from collections.abc import Iterable

from wam.cells import COLON, Cell, functor_arity, functor_name
from wam.machine import Machine
from wam.predicates import Predicate
from wam.program import Program
from wam.terms import new_compound, resolve


def relink(program: Program, predicates: Iterable[Predicate]) -> None:
    """Have the next calls of these predicates go by `program.instrument` as it is then."""
    for key in {predicate.key for predicate in predicates}:
        program.unlink(key)


def called_goal(m: Machine, predicate: Predicate) -> Cell:
    """Module:Goal, for the call that is in the registers."""
    parts = [resolve(m, m.argument(i)) for i in range(functor_arity(predicate.key))]
    return new_compound(m, COLON, [predicate.module, new_compound(m, functor_name(predicate.key), parts)])
