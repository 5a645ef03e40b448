"""Inspecting and building terms."""

import cython

from tabled.builtins.arguments import (
    MAX_ARITY,
    get_arity,
    get_integer,
    get_natural,
    require_bound,
    require_partial_list,
)
from tabled.builtins.registry import builtin
from wam.errors import domain_error, type_error
from wam.terms import arguments, is_acyclic, list_items, term_variables

if not cython.compiled:
    from wam.access import argument, functor_of
    from wam.cells import (
        NIL,
        Cell,
        Index,
        functor,
        functor_arity,
        functor_name,
        is_atom,
        is_compound,
        is_ref,
        is_small,
        small,
        untag,
    )
    from wam.copying import copy_term
    from wam.machine import Machine
    from wam.numbers import new_number
    from wam.opcodes import EQUAL
    from wam.terms import new_compound, new_list, new_skeleton
    from wam.unify import compare, unify


@builtin("functor(?Term, ?Name, ?Arity)")
def functor_3(m: Machine, term: Cell, name: Cell, arity: Cell) -> bool:
    """Term has this name and arity. If Term is unbound, its arguments are fresh variables."""
    if is_compound(term):
        key = functor_of(m, term)
        return unify(m, name, functor_name(key)) and unify(m, arity, small(functor_arity(key)))
    if not is_ref(term):
        return unify(m, name, term) and unify(m, arity, small(0))
    if not (is_atom(name) and is_small(arity) and 0 <= untag(arity) <= MAX_ARITY):
        require_bound(name)
        _require_name(name, get_arity(m, arity))
    count: Index = untag(arity)
    return unify(m, term, new_skeleton(m, functor(name, count)) if count else name)


def _require_name(name: Cell, arity: Index) -> None:
    if is_compound(name):
        raise type_error("atomic", name)
    if arity and not is_atom(name):
        raise type_error("atom", name)


@builtin("arg(+N, +Term, ?Argument)")
def arg(m: Machine, position: Cell, term: Cell, result: Cell) -> bool:
    """Argument is the N-th of Term, counting from 1."""
    if (
        is_small(position)
        and is_compound(term)
        and 1 <= untag(position) <= functor_arity(functor_of(m, term))
    ):
        return unify(m, result, argument(m, term, untag(position) - 1))
    require_bound(term)
    get_natural(m, position)
    if not is_compound(term):
        raise type_error("compound", term)
    return False


@builtin("=..(?Term, ?List)")
def univ(m: Machine, term: Cell, parts: Cell) -> bool:
    """List is the name of Term followed by its arguments."""
    if not is_ref(term):
        if not is_ref(parts):
            require_partial_list(m, parts)
        name = functor_name(functor_of(m, term)) if is_compound(term) else term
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


@builtin("term_variables(?Term, -Variables)", "term_variables(?Term, -Variables, ?Tail)")
def term_variables_2(m: Machine, term: Cell, variables: Cell, tail: Cell = NIL) -> bool:
    """Variables lists those of Term, from left to right."""
    require_partial_list(m, variables)
    return unify(m, variables, new_list(m, term_variables(m, term), tail))


@builtin("ground(?Term)")
def ground(m: Machine, term: Cell) -> bool:
    """Term has no variables."""
    return not term_variables(m, term)


@builtin("acyclic_term(?Term)")
def acyclic_term(m: Machine, term: Cell) -> bool:
    """Term is finite: it does not contain itself."""
    return is_acyclic(m, term)


@builtin("cyclic_term(?Term)")
def cyclic_term(m: Machine, term: Cell) -> bool:
    """Term contains itself."""
    return not is_acyclic(m, term)


@builtin("=@=(?Left, ?Right)", "variant(?Left, ?Right)")
def variant(m: Machine, left: Cell, right: Cell) -> bool:
    """The terms are the same but for the names of their variables."""
    left, right = copy_term(m, left), copy_term(m, right)
    variables = new_list(m, term_variables(m, left))
    return unify(m, variables, new_list(m, term_variables(m, right))) and compare(m, left, right) == EQUAL


@builtin(r"\=@=(?Left, ?Right)")
def not_variant(m: Machine, left: Cell, right: Cell) -> bool:
    """The terms are not variants."""
    return not variant(m, left, right)


@builtin("numbervars(?Term)", "numbervars(?Term, +Start, -End)")
def numbervars(m: Machine, term: Cell, *bounds: Cell) -> bool:
    """Bind the variables of Term to `'$VAR'(N)`, for N from Start (or 0) up to, but not including, End."""
    start = get_integer(m, bounds[0]) if bounds else 0
    variables = term_variables(m, term)
    for number, variable in enumerate(variables, start):
        unify(m, variable, new_compound(m, m.symbols["$VAR"], [new_number(m, number)]))
    return not bounds or unify(m, bounds[1], new_number(m, start + len(variables)))
