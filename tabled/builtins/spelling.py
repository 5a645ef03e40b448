"""The forms that text takes as a term: an atom, a number, a list of codes or a list of characters."""

import sys

from tabled.builtins.arguments import get_integer, require_bound
from tabled.syntax.numerals import format_float, format_integer
from wam.cells import BOX, LIST, NIL, Cell, is_atom, is_ref, is_small, kind, small, untag
from wam.errors import representation_error, type_error
from wam.machine import Machine
from wam.numbers import number_value
from wam.terms import list_items, list_prefix, new_list

SURROGATES = range(0xD800, 0xE000)


def is_number(term: Cell) -> bool:
    return is_small(term) or kind(term) == BOX


def get_character(m: Machine, term: Cell) -> str:
    require_bound(term)
    if not is_atom(term) or len(name := m.symbols.name(term)) != 1:
        raise type_error("character", term)
    return name


def get_code(m: Machine, term: Cell) -> str:
    """The character with this code."""
    code = untag(term) if is_small(term) else get_integer(m, term)
    if not 0 <= code <= sys.maxunicode or code in SURROGATES:
        raise representation_error("character_code")
    return chr(code)


def get_chars(m: Machine, term: Cell) -> str:
    return "".join([get_character(m, item) for item in list_items(m, term)])


def get_codes(m: Machine, term: Cell) -> str:
    return "".join([get_code(m, item) for item in list_items(m, term)])


def get_atomic_text(m: Machine, term: Cell) -> str:
    if is_atom(term):
        return m.symbols.name(term)
    require_bound(term)
    if not is_number(term):
        raise type_error("atomic", term)
    number = number_value(m, term)
    return format_integer(number) if isinstance(number, int) else format_float(number)


def get_text(m: Machine, term: Cell) -> str:
    """Text in any form. `[]` is the empty text."""
    if kind(term) != LIST and term != NIL:
        return get_atomic_text(m, term)
    return get_chars(m, term) if any(map(is_atom, list_items(m, term)[:1])) else get_codes(m, term)


def is_spelled_out(m: Machine, term: Cell) -> bool:
    """Whether a list is proper and all its elements are bound."""
    items, tail = list_prefix(m, term)
    return tail == NIL and not any(map(is_ref, items))


def new_atom(m: Machine, text: str) -> Cell:
    m.program.budget.require(2 * len(text))
    return m.symbols[text]


def new_codes(m: Machine, text: str, tail: Cell = NIL) -> Cell:
    m.program.budget.require(16 * len(text))
    return new_list(m, [small(ord(character)) for character in text], tail)


def new_chars(m: Machine, text: str, tail: Cell = NIL) -> Cell:
    m.program.budget.require(16 * len(text))
    return new_list(m, [m.symbols[character] for character in text], tail)
