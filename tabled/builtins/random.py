"""Random choices. They all come from the generator of Python's `random`, which is slow to import."""

from tabled.builtins.arguments import get_integer, is_term, require_bound
from tabled.builtins.registry import builtin
from wam.cells import Cell
from wam.errors import domain_error
from wam.machine import Machine
from wam.terms import list_items, new_list, nth_argument
from wam.unify import unify


@builtin("set_random(+Option)", unsafe=True)
def set_random(m: Machine, option: Cell) -> bool:
    """With `seed(Integer)` or `seed(random)`, restart the generator, which is that of Python's `random`."""
    import random

    require_bound(option)
    if not is_term(m, option, "seed", 1):
        raise domain_error("random_option", option)
    seed = nth_argument(m, option, 0)
    random.seed(None if seed == m.symbols["random"] else get_integer(m, seed))
    return True


@builtin("random_permutation(+List, -Shuffled)")
def random_permutation(m: Machine, term: Cell, shuffled: Cell) -> bool:
    """Shuffled has the elements of List in a random order."""
    import random

    items = list_items(m, term)
    random.shuffle(items)
    return unify(m, shuffled, new_list(m, items))
