"""Checking the arguments of built-ins, with ISO's errors, and giving results back."""

import functools
from collections.abc import Callable, Collection, Iterator
from typing import TYPE_CHECKING, ParamSpec

from tabled.conversion import to_cell
from wam.cells import (
    COMMA,
    LIST,
    NIL,
    USER,
    Cell,
    functor,
    functor_name,
    is_atom,
    is_compound,
    is_ref,
    kind,
    small,
)
from wam.errors import Error, domain_error, instantiation_error, representation_error, type_error
from wam.machine import Machine
from wam.metacall import module_of, unqualified
from wam.numbers import number_value
from wam.opcodes import INTEGER_TYPE
from wam.terms import arguments, callable_functor, list_items, list_prefix, require_acyclic
from wam.unify import type_of, unify

if TYPE_CHECKING:
    from tabled.session import Session

MAX_ARITY = (1 << 27) - 1

Arguments = ParamSpec("Arguments")


def session_of(m: Machine) -> "Session":
    session: Session = m.host
    return session


def part_of(name: str, arity: int) -> Callable[[Callable[Arguments, bool]], Callable[Arguments, bool]]:
    """For a private built-in: its errors name the library predicate that it works for."""

    def decorate(function: Callable[Arguments, bool]) -> Callable[Arguments, bool]:
        @functools.wraps(function)
        def named(*args: Arguments.args, **kwargs: Arguments.kwargs) -> bool:
            try:
                return function(*args, **kwargs)
            except Error as error:
                error.where = "/", name, small(arity)
                raise

        return named

    return decorate


def unify_value(m: Machine, term: Cell, value: object) -> bool:
    return unify(m, term, to_cell(m, value))


def require_bound(term: Cell) -> None:
    if is_ref(term):
        raise instantiation_error()


def get_atom(m: Machine, term: Cell) -> str:
    require_bound(term)
    if not is_atom(term):
        raise type_error("atom", term)
    return m.symbols.name(term)


def get_integer(m: Machine, term: Cell) -> int:
    require_bound(term)
    if type_of(m, term) != INTEGER_TYPE:
        raise type_error("integer", term)
    return int(number_value(m, term))


def get_natural(m: Machine, term: Cell) -> int:
    value = get_integer(m, term)
    if value < 0:
        raise domain_error("not_less_than_zero", term)
    return value


def get_arity(m: Machine, term: Cell) -> int:
    arity = get_natural(m, term)
    if arity > MAX_ARITY:
        raise representation_error("max_arity")
    return arity


def require_partial_list(m: Machine, term: Cell) -> None:
    """For an output argument: it must be possible for it to become a list."""
    tail = list_prefix(m, term)[1]
    if tail != NIL and not is_ref(tail):
        raise type_error("list", term)


def get_options(m: Machine, term: Cell, domain: str) -> Iterator[tuple[str, Cell, Cell]]:
    """The name, the argument and the whole of each Name(Argument) in a list."""
    options = list_items(m, term)
    for option in options:
        require_bound(option)
    for option in options:
        if len(parts := arguments(m, option)) != 1:
            raise domain_error(domain, option)
        yield name_of(m, option), parts[0], option


def get_choice(m: Machine, term: Cell, choices: Collection[str], domain: str, culprit: Cell) -> str:
    """One of a few atoms. Anything else puts `culprit` outside `domain`."""
    require_bound(term)
    if not is_atom(term) or m.symbols.name(term) not in choices:
        raise domain_error(domain, culprit)
    return m.symbols.name(term)


def get_boolean(m: Machine, term: Cell, domain: str, culprit: Cell) -> bool:
    return get_choice(m, term, ("true", "false"), domain, culprit) == "true"


def name_of(m: Machine, term: Cell) -> str:
    """The name of an atom or compound term."""
    return m.symbols.name(functor_name(callable_functor(m, term)))


def strip_module(m: Machine, term: Cell, default: Cell = USER) -> tuple[Cell, Cell]:
    return module_of(m, term, default), unqualified(m, term)


def is_term(m: Machine, term: Cell, name: str, arity: int) -> bool:
    return is_compound(term) and callable_functor(m, term) == functor(m.symbols[name], arity)


def each_item(m: Machine, term: Cell, module: Cell = USER) -> Iterator[tuple[Cell, Cell]]:
    """The items of a declaration, which may be joined by commas or be a list, each with its module."""
    require_acyclic(m, term)
    pending = [(module, term)]
    while pending:
        module, term = strip_module(m, *reversed(pending.pop()))
        require_bound(term)
        if kind(term) == LIST or term == NIL:
            pending += [(module, item) for item in reversed(list_items(m, term))]
        elif is_compound(term) and callable_functor(m, term) == functor(COMMA, 2):
            pending += [(module, item) for item in reversed(arguments(m, term))]
        else:
            yield module, term


def get_indicator(m: Machine, term: Cell, module: Cell = USER) -> tuple[Cell, Cell]:
    """The module and functor of Name/Arity, or of the grammar rule Name//Arity."""
    module, term = strip_module(m, term, module)
    require_bound(term)
    if not (is_term(m, term, "/", 2) or is_term(m, term, "//", 2)):
        raise type_error("predicate_indicator", term)
    name, arity = arguments(m, term)
    module, name = strip_module(m, name, module)
    require_bound(arity)
    get_atom(m, name)
    return module, functor(name, get_arity(m, arity) + 2 * is_term(m, term, "//", 2))
