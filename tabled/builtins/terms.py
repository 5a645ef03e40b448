"""Inspecting, building and ordering terms."""

import functools

from tabled.builtins.arguments import (
    get_arity,
    get_atom,
    get_integer,
    require_bound,
    require_partial_list,
)
from tabled.builtins.registry import builtin
from wam import opcodes as op
from wam.cells import (
    NIL,
    Cell,
    functor,
    functor_arity,
    functor_name,
    is_atom,
    is_compound,
    is_ref,
    is_small,
    small,
)
from wam.copying import copy_term
from wam.errors import domain_error, type_error
from wam.machine import Machine
from wam.terms import (
    arguments,
    callable_functor,
    is_acyclic,
    list_items,
    list_prefix,
    new_compound,
    new_list,
    new_skeleton,
    nth_argument,
    term_variables,
)
from wam.unify import compare, unify

ORDER_NAMES = {op.LESS: "<", op.EQUAL: "=", op.GREATER: ">"}


@builtin("functor(?Term, ?Name, ?Arity)")
def functor_3(m: Machine, term: Cell, name: Cell, arity: Cell) -> bool:
    """Term has this name and arity. If Term is unbound, its arguments are fresh variables."""
    if is_compound(term):
        key = callable_functor(m, term)
        return unify(m, name, functor_name(key)) and unify(m, arity, small(functor_arity(key)))
    if not is_ref(term):
        return unify(m, name, term) and unify(m, arity, small(0))
    require_bound(name)
    count = get_arity(m, arity)
    _require_name(name, count)
    return unify(m, term, new_skeleton(m, functor(name, count)) if count else name)


def _require_name(name: Cell, arity: int) -> None:
    if is_compound(name):
        raise type_error("atomic", name)
    if arity and not is_atom(name):
        raise type_error("atom", name)


@builtin("arg(+N, +Term, ?Argument)")
def arg(m: Machine, position: Cell, term: Cell, argument: Cell) -> bool:
    """Argument is the N-th of Term, counting from 1."""
    number = get_integer(m, position)
    require_bound(term)
    if not is_compound(term):
        raise type_error("compound", term)
    return 1 <= number <= functor_arity(callable_functor(m, term)) and unify(
        m, argument, nth_argument(m, term, number - 1)
    )


@builtin("=..(?Term, ?List)")
def univ(m: Machine, term: Cell, parts: Cell) -> bool:
    """List is the name of Term followed by its arguments."""
    if not is_ref(term):
        require_partial_list(m, parts)
        name = functor_name(callable_functor(m, term)) if is_compound(term) else term
        return unify(m, parts, new_list(m, [name, *arguments(m, term)]))
    if parts == NIL:
        raise domain_error("non_empty_list", parts)
    name, *rest = list_items(m, parts)
    require_bound(name)
    _require_name(name, len(rest))
    return unify(m, term, new_compound(m, name, rest))


@builtin("copy_term(?Term, -Copy)")
def copy_term_2(m: Machine, term: Cell, copy: Cell) -> bool:
    """Copy is Term with fresh variables."""
    return unify(m, copy, copy_term(m, term))


@builtin("term_variables(?Term, -Variables)")
def term_variables_2(m: Machine, term: Cell, variables: Cell) -> bool:
    """Variables lists those of Term, from left to right."""
    require_partial_list(m, variables)
    return unify(m, variables, new_list(m, term_variables(m, term)))


@builtin("ground(?Term)")
def ground(m: Machine, term: Cell) -> bool:
    """Term has no variables."""
    return not term_variables(m, term)


@builtin("acyclic_term(?Term)")
def acyclic_term(m: Machine, term: Cell) -> bool:
    """Term is finite: it does not contain itself."""
    return is_acyclic(m, term)


@builtin("compare(?Order, ?Left, ?Right)")
def compare_3(m: Machine, order: Cell, left: Cell, right: Cell) -> bool:
    """Order is `<`, `=` or `>` in the standard order: variables, floats, integers, atoms, compounds."""
    if not is_ref(order) and get_atom(m, order) not in ORDER_NAMES.values():
        raise domain_error("order", order)
    return unify(m, order, m.symbols[ORDER_NAMES[compare(m, left, right)]])


def standard_order(m: Machine, keys: list[Cell]) -> list[int]:
    """The positions of the keys, stably sorted."""
    if all(map(is_small, keys)):
        return sorted(range(len(keys)), key=keys.__getitem__)
    if all(map(is_atom, keys)):
        return sorted(range(len(keys)), key=list(map(m.symbols.name, keys)).__getitem__)

    def order(i: int, j: int) -> int:
        return compare(m, keys[i], keys[j]) - op.EQUAL

    return sorted(range(len(keys)), key=functools.cmp_to_key(order))


@builtin("msort(+List, -Sorted)")
def msort(m: Machine, unsorted: Cell, result: Cell) -> bool:
    """Sort by the standard order, keeping duplicates."""
    items = list_items(m, unsorted)
    require_partial_list(m, result)
    return unify(m, result, new_list(m, [items[i] for i in standard_order(m, items)]))


@builtin("sort(+List, -Sorted)")
def sort(m: Machine, unsorted: Cell, result: Cell) -> bool:
    """Sort by the standard order, removing duplicates."""
    items = list_items(m, unsorted)
    require_partial_list(m, result)
    kept: list[Cell] = []
    for i in standard_order(m, items):
        if not kept or compare(m, kept[-1], items[i]) != op.EQUAL:
            kept.append(items[i])
    return unify(m, result, new_list(m, kept))


@builtin("keysort(+Pairs, -Sorted)")
def keysort(m: Machine, unsorted: Cell, result: Cell) -> bool:
    """Sort Key-Value pairs by key. Pairs with equal keys keep their order."""
    pairs = list_items(m, unsorted)
    require_partial_list(m, result)
    minus = m.program.key("-", 2)
    for pair in pairs + [pair for pair in list_prefix(m, result)[0] if not is_ref(pair)]:
        require_bound(pair)
        if not is_compound(pair) or callable_functor(m, pair) != minus:
            raise type_error("pair", pair)
    order = standard_order(m, [nth_argument(m, pair, 0) for pair in pairs])
    return unify(m, result, new_list(m, [pairs[i] for i in order]))
