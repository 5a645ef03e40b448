"""Checks of arguments, for predicates written in Prolog."""

from collections.abc import Callable

from tabled.builtins.arguments import (
    get_atom,
    get_integer,
    get_natural,
    is_term,
    name_of,
    part_of,
    require_bound,
    require_partial_list,
)
from tabled.builtins.registry import builtin
from tabled.builtins.spelling import get_character, get_chars, get_codes, is_number
from wam.cells import NIL, Cell, is_atom, is_compound, is_ref, small
from wam.errors import (
    Error,
    Thrown,
    domain_error,
    existence_error,
    instantiation_error,
    out_of_memory,
    representation_error,
    type_error,
)
from wam.machine import Machine
from wam.numbers import is_float
from wam.opcodes import EQUAL
from wam.terms import arguments, callable_functor, list_items, list_prefix, term_variables
from wam.unify import compare, unify


def _require_ground(m: Machine, term: Cell) -> None:
    if term_variables(m, term):
        raise instantiation_error()


# The types that `must_be` reports as a type error, if the term is bound.
TESTS: dict[str, Callable[[Machine, Cell], bool]] = {
    "atomic": lambda _, term: not is_compound(term),
    "boolean": lambda m, term: is_atom(term) and m.symbols.name(term) in ("true", "false"),
    "compound": lambda _, term: is_compound(term),
    "float": is_float,
    "nonneg": lambda m, term: get_integer(m, term) >= 0,
    "nonvar": lambda _m, _term: True,
    "number": lambda _, term: is_number(term),
    "pair": lambda m, term: is_term(m, term, "-", 2),
    "positive_integer": lambda m, term: get_integer(m, term) > 0,
}
# The types whose checks raise errors of their own.
CHECKS: dict[str, Callable[[Machine, Cell], object]] = {
    "any": lambda _m, _term: None,
    "atom": get_atom,
    "callable": callable_functor,
    "char": get_character,
    "chars": get_chars,
    "codes": get_codes,
    "ground": _require_ground,
    "integer": get_integer,
    "list": list_items,
    "list_or_partial_list": require_partial_list,
    "not_less_than_zero": get_natural,
}


def _check(m: Machine, expected: Cell, term: Cell) -> None:
    name = name_of(m, expected)
    match name, arguments(m, expected):
        case "var", []:
            if not is_ref(term):
                raise Error(("uninstantiation_error", term))
        case "oneof", [choices]:
            require_bound(term)
            if all(compare(m, term, choice) != EQUAL for choice in list_items(m, choices)):
                raise Error(("domain_error", expected, term))
        case "between", [low, high]:
            if not get_integer(m, low) <= get_integer(m, term) <= get_integer(m, high):
                raise Error(("domain_error", expected, term))
        case _, [] if name in CHECKS:
            CHECKS[name](m, term)
        case _, [] if name in TESTS:
            require_bound(term)
            if not TESTS[name](m, term):
                raise type_error(name, term)
        case _:
            raise existence_error("type", expected)


@builtin("must_be(+Type, ?Term)")
def must_be(m: Machine, expected: Cell, term: Cell) -> bool:
    """Raise the fitting error unless Term is of Type.

    Types are `any`, `atom`, `atomic`, `boolean`, `callable`, `char`, `chars`, `codes`, `compound`, `float`,
    `ground`, `integer`, `list`, `list_or_partial_list`, `nonneg`, `nonvar`, `not_less_than_zero`, `number`,
    `pair`, `positive_integer`, `var`, `between(Low, High)`, `oneof(List)` and `list(Type)`.
    """
    if is_term(m, expected, "list", 1):
        for item in list_items(m, term):
            _check(m, arguments(m, expected)[0], item)
    else:
        _check(m, expected, term)
    return True


@builtin("$must_be(+Type, ?Term, +Where)")
def must_be_in(m: Machine, expected: Cell, term: Cell, where: Cell) -> bool:
    try:
        return must_be(m, expected, term)
    except Error as error:
        error.where = where
        raise


@builtin("is_list(?Term)")
def is_list(m: Machine, term: Cell) -> bool:
    """Term is a proper list."""
    try:
        return list_prefix(m, term)[1] == NIL
    except Error:  # it is cyclic
        return False


@builtin("$length(?List, ?Length, -Known, -Tail)")
@part_of("length", 2)
def length(m: Machine, term: Cell, wanted: Cell, known: Cell, rest: Cell) -> bool:
    """List has Known elements before Tail, which is [] or a variable, and there is room for Length."""
    items, tail = list_prefix(m, term)
    size = 0 if is_ref(wanted) else get_integer(m, wanted)
    if is_ref(tail):
        if size < 0:
            raise domain_error("not_less_than_zero", wanted)
        if tail == wanted:
            raise out_of_memory("no list is its own length")
        m.program.budget.require(16 * min(size, 1 << 56))
    elif tail != NIL:
        raise type_error("list", term)
    return unify(m, known, small(len(items))) and unify(m, rest, tail)


@builtin("$finite(?List)")
def finite(m: Machine, term: Cell) -> bool:
    """Refuse a cyclic list, before a walk that would go round it for ever."""
    try:
        list_prefix(m, term)
    except Error:
        raise Thrown(representation_error("acyclic_term").ball()) from None
    return True
