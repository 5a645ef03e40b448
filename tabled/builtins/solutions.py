"""The parts of bagof/3 that look at variables."""

from tabled.builtins.arguments import is_term, part_of, require_partial_list, strip_module
from tabled.builtins.registry import builtin
from wam.cells import COLON, Cell, is_constant
from wam.machine import Machine
from wam.terms import (
    arguments,
    callable_functor,
    list_items,
    new_compound,
    new_list,
    nth_argument,
    require_acyclic,
    term_variables,
)
from wam.unify import unify


@builtin("$free_variables(?Template, +Quantified, ?List, -Witness, -Goal)")
@part_of("bagof", 3)
def free_variables(
    m: Machine, template: Cell, quantified: Cell, result: Cell, witness: Cell, plain: Cell
) -> bool:
    """Witness lists the variables of Goal that are neither in Template nor before a `^`."""
    module, goal = strip_module(m, quantified)
    bound = [template]
    while is_term(m, goal, "^", 2):
        variables, goal = arguments(m, goal)
        bound.append(variables)
        module, goal = strip_module(m, goal, module)
        if len(bound) == 64:
            require_acyclic(m, goal)
    callable_functor(m, goal)
    require_partial_list(m, result)
    excluded = set(term_variables(m, new_list(m, bound)))
    free = [variable for variable in term_variables(m, goal) if variable not in excluded]
    return unify(m, witness, new_list(m, free)) and unify(m, plain, new_compound(m, COLON, [module, goal]))


@builtin("$align_witnesses(+Pairs)")
def align_witnesses(m: Machine, pairs: Cell) -> bool:
    """Make the N-th variables of all keys one, so that keys that are variants become identical."""
    shared: list[Cell] = []
    for pair in list_items(m, pairs):
        if not is_constant(pair):
            variables = term_variables(m, nth_argument(m, pair, 0))
            for old, new in zip(shared, variables, strict=False):
                unify(m, old, new)
            shared += variables[len(shared) :]
    return True
