"""Classes of characters."""

import unicodedata
from collections.abc import Callable

from tabled.builtins.arguments import name_of, part_of, unify_value
from tabled.builtins.registry import builtin
from tabled.builtins.spelling import get_character, get_code
from wam.cells import TRUE, Cell, is_atom, is_ref, small
from wam.errors import domain_error
from wam.machine import Machine
from wam.terms import arguments
from wam.unify import unify


def _is_graphic(character: str) -> bool:
    return character.isprintable() and not character.isspace()


def _is_word(character: str) -> bool:
    return character.isalnum() or character == "_"


CLASSES: dict[str, Callable[[str], bool]] = {
    "alnum": str.isalnum,
    "alpha": _is_word,
    "csym": _is_word,
    "csymf": lambda character: character.isalpha() or character == "_",
    "ascii": str.isascii,
    "cntrl": lambda character: unicodedata.category(character) == "Cc",
    "digit": "0123456789".__contains__,
    "space": str.isspace,
    "white": " \t".__contains__,
    "lower": str.islower,
    "upper": str.isupper,
    "punct": lambda character: _is_graphic(character) and not character.isalnum(),
    "graph": _is_graphic,
    "print": str.isprintable,
    "end_of_line": "\n\r".__contains__,
    "newline": "\n".__eq__,
    "period": ".!?".__contains__,
    "quote": "'\"`".__contains__,
    "paren": "()[]{}".__contains__,
}

# What each class with an argument relates a character to: a weight, a character or nothing.
RELATIONS: dict[str, Callable[[str], int | str | None]] = {
    "digit": lambda character: int(character) if character in "0123456789" else None,
    "xdigit": lambda character: int(character, 16) if character in "0123456789abcdefABCDEF" else None,
    "upper": lambda character: character.lower() if character.isupper() else None,
    "lower": lambda character: character.upper() if character.islower() else None,
    "to_lower": str.lower,
    "to_upper": str.upper,
}


def _character_in(m: Machine, term: Cell) -> str:
    return get_character(m, term) if is_atom(term) else get_code(m, term)


@builtin("$char_type(+Character, +Type, +Codes)")
@part_of("char_type", 2)
def char_type(m: Machine, term: Cell, kind: Cell, codes: Cell) -> bool:
    character, name = _character_in(m, term), name_of(m, kind)
    match arguments(m, kind):
        case [] if name in CLASSES:
            return CLASSES[name](character)
        case [other] if name in RELATIONS:
            related = RELATIONS[name](character)
            if not isinstance(related, str):
                return related is not None and unify(m, other, small(related))
            if len(related) != 1:  # such as the capital of the German sharp s
                related = character
            if not is_ref(other):
                return _character_in(m, other) == related
            return unify_value(m, other, ord(related) if codes == TRUE else related)
    raise domain_error("char_type", kind)
