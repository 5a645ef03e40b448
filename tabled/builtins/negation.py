"""Negation under the well-founded semantics, and looking at what it leaves undefined."""

from tabled.builtins.arguments import strip_module
from tabled.builtins.registry import procedure
from tabled.syntax.writer import abbreviate
from tabled.terms import Term
from wam.cells import Cell, Index, functor_arity, functor_name
from wam.errors import Error, existence_error, indicator, permission_error
from wam.linker import link
from wam.machine import Machine
from wam.metacall import spread_arguments
from wam.predicates import Predicate
from wam.procedures import Procedure
from wam.terms import callable_functor, resolve


def tabled_goal(m: Machine, qualified: Cell, action: str) -> tuple[Predicate, Cell]:
    """The linked, tabled predicate of a goal, and the goal without its module."""
    module, goal = strip_module(m, qualified)
    key = callable_functor(m, goal)
    predicate = m.program.resolve(m.program.predicate(module, key))
    if predicate is None:
        raise existence_error("procedure", indicator(key))
    if not predicate.tabled:
        name = abbreviate(Term("/", (m.symbols.name(functor_name(key)), functor_arity(key))))
        advice = (
            "use not_exists/1" if m.program.is_protected(predicate) else f"declare it with :- table {name}."
        )
        raise permission_error(action, "untabled_predicate", indicator(key), advice)
    link(m.program, predicate)
    return predicate, goal


class Negation(Procedure):
    def run(self, m: Machine) -> Index:
        try:
            predicate, goal = tabled_goal(m, resolve(m, m.argument(0)), "negate")
        except Error as error:
            error.where = indicator(m.program.key("tnot", 1))
            raise
        arity = functor_arity(predicate.key)
        spread_arguments(m, goal, arity, 0)
        return m.program.tabling.negative_call(m, predicate.block, arity, predicate.untabled_entry)


@procedure("tnot(:Goal)")
def tnot(_: Cell) -> Procedure:
    """The ground, tabled Goal is false in the well-founded model. If Goal is undefined, so is this."""
    return Negation()
