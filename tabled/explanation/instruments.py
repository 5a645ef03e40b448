"""Putting code in front of predicates, for as long as something watches them."""

from collections.abc import Callable, Iterable

from wam.cells import COLON, Cell, Index, functor_arity, functor_name
from wam.machine import Machine
from wam.predicates import Predicate
from wam.procedures import Procedure
from wam.program import Program
from wam.terms import new_compound, resolve


class Watch(Procedure):
    """Tells `note` of each call to a predicate, and goes on to the code at `target`."""

    def __init__(
        self, note: Callable[[Machine, Predicate], None], predicate: Predicate, target: Index
    ) -> None:
        super().__init__()
        self.note = note
        self.predicate = predicate
        self.target = target

    def run(self, m: Machine) -> Index:
        self.note(m, self.predicate)
        return self.target


def relink(program: Program, predicates: Iterable[Predicate]) -> None:
    """Have the next calls of these predicates go by `program.instrument` as it is then."""
    for key in {predicate.key for predicate in predicates}:
        program.unlink(key)


def called_goal(m: Machine, predicate: Predicate) -> Cell:
    """Module:Goal, for the call that is in the registers."""
    parts = [resolve(m, m.argument(i)) for i in range(functor_arity(predicate.key))]
    return new_compound(m, COLON, [predicate.module, new_compound(m, functor_name(predicate.key), parts)])
