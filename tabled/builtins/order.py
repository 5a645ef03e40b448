"""The standard order of terms, and sorting by it."""

from tabled.builtins.arguments import get_atom, get_choice, get_natural, require_bound, require_partial_list
from tabled.builtins.registry import builtin
from tabled.sorting import sort_by_keys
from wam.cells import Cell, functor_arity, is_compound, is_ref
from wam.errors import Error, type_error
from wam.machine import Machine
from wam.opcodes import EQUAL, GREATER, LESS
from wam.terms import callable_functor, list_items, list_prefix, new_list, nth_argument
from wam.unify import compare, unify

ORDER_NAMES = {LESS: "<", EQUAL: "=", GREATER: ">"}


@builtin("compare(?Order, ?Left, ?Right)")
def compare_3(m: Machine, order: Cell, left: Cell, right: Cell) -> bool:
    """Order is `<`, `=` or `>` in the standard order: variables, floats, integers, atoms, compounds."""
    if not is_ref(order):
        get_atom(m, order)
        get_choice(m, order, ORDER_NAMES.values(), "order", order)
    return unify(m, order, m.symbols[ORDER_NAMES[compare(m, left, right)]])


def _unify_sorted(
    m: Machine, result: Cell, items: list[Cell], keys: list[Cell], *, unique: bool, descending: bool = False
) -> bool:
    require_partial_list(m, result)
    return unify(m, result, new_list(m, sort_by_keys(m, items, keys, descending, unique)))


@builtin("msort(+List, -Sorted)")
def msort(m: Machine, unsorted: Cell, result: Cell) -> bool:
    """Sort by the standard order, keeping duplicates."""
    items = list_items(m, unsorted)
    return _unify_sorted(m, result, items, items, unique=False)


@builtin("sort(+List, -Sorted)")
def sort(m: Machine, unsorted: Cell, result: Cell) -> bool:
    """Sort by the standard order, removing duplicates."""
    items = list_items(m, unsorted)
    return _unify_sorted(m, result, items, items, unique=True)


@builtin("keysort(+Pairs, -Sorted)")
def keysort(m: Machine, unsorted: Cell, result: Cell) -> bool:
    """Sort Key-Value pairs by key. Pairs with equal keys keep their order."""
    pairs = list_items(m, unsorted)
    minus = m.program.key("-", 2)
    for pair in pairs + [pair for pair in list_prefix(m, result)[0] if not is_ref(pair)]:
        if not is_compound(pair) or callable_functor(m, pair) != minus:
            require_bound(pair)
            raise type_error("pair", pair)
    return _unify_sorted(m, result, pairs, [nth_argument(m, pair, 0) for pair in pairs], unique=False)


def _key_of(m: Machine, item: Cell, position: Cell, index: int) -> Cell:
    require_bound(item)
    if not is_compound(item):
        raise type_error("compound", item)
    if index >= functor_arity(callable_functor(m, item)):
        raise Error(("existence_error", "argument", position, item))
    return nth_argument(m, item, index)


@builtin("sort(+Key, +Order, +List, -Sorted)")
def sort_4(m: Machine, position: Cell, order: Cell, unsorted: Cell, result: Cell) -> bool:
    """Sort stably by argument number Key of each element, or by the whole element if Key is 0.

    Order is `@=<` or `@>=`, or else `@<` or `@>` to keep only the first of those with equal keys.
    """
    number = get_natural(m, position)
    name = get_choice(m, order, ("@<", "@=<", "@>", "@>="), "order", order)
    items = list_items(m, unsorted)
    keys = [_key_of(m, item, position, number - 1) for item in items] if number else items
    return _unify_sorted(m, result, items, keys, unique="=" not in name, descending=">" in name)
