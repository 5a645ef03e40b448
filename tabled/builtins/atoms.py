"""Atoms and numbers as text."""

from collections.abc import Callable

from tabled.builtins.arguments import get_atom, get_natural, part_of, require_bound, require_partial_list
from tabled.builtins.registry import builtin
from tabled.builtins.spelling import (
    get_atomic_text,
    get_character,
    get_chars,
    get_code,
    get_codes,
    get_text,
    is_number,
    is_spelled_out,
    new_atom,
    new_chars,
    new_codes,
)
from tabled.errors import PrologSyntaxError
from tabled.syntax.parser import read_number
from wam.cells import Cell, is_ref, small, untag
from wam.errors import Error, domain_error, instantiation_error, type_error
from wam.machine import Machine
from wam.numbers import new_number
from wam.terms import list_items, list_prefix, new_list
from wam.unify import unify


def number_spelled(m: Machine, text: str) -> Cell | None:
    try:
        return new_number(m, read_number(text))
    except PrologSyntaxError:
        return None


@builtin("atom_length(+Atom, ?Length)")
def atom_length(m: Machine, atom: Cell, length: Cell) -> bool:
    """Atom has Length characters."""
    text = get_atom(m, atom)
    if not is_ref(length):
        get_natural(m, length)
    return unify(m, length, small(len(text)))


def _spelling_of(m: Machine, atom: Cell, spelling: Cell) -> str:
    text = get_atom(m, atom)
    require_partial_list(m, spelling)
    return text


@builtin("atom_chars(?Atom, ?Characters)")
def atom_chars(m: Machine, atom: Cell, characters: Cell) -> bool:
    """Characters is the list of one-character atoms that spells Atom."""
    if is_ref(atom):
        return unify(m, atom, new_atom(m, get_chars(m, characters)))
    return unify(m, characters, new_chars(m, _spelling_of(m, atom, characters)))


@builtin("atom_codes(?Atom, ?Codes)")
def atom_codes(m: Machine, atom: Cell, codes: Cell) -> bool:
    """Codes is the list of Unicode code points that spells Atom."""
    if is_ref(atom):
        return unify(m, atom, new_atom(m, get_codes(m, codes)))
    return unify(m, codes, new_codes(m, _spelling_of(m, atom, codes)))


@builtin("char_code(?Character, ?Code)")
def char_code(m: Machine, character: Cell, code: Cell) -> bool:
    """Code is the Unicode code point of Character."""
    if is_ref(character):
        return unify(m, character, m.symbols[get_code(m, code)])
    text = get_character(m, character)
    return unify(m, code, small(ord(text))) if is_ref(code) else get_code(m, code) == text


def _convert_number(
    m: Machine,
    number: Cell,
    spelling: Cell,
    get: Callable[[Machine, Cell], str],
    build: Callable[[Machine, str], Cell],
) -> bool:
    if not is_ref(number) and not is_number(number):
        raise type_error("number", number)
    require_partial_list(m, spelling)
    known = "".join([get(m, item) for item in list_prefix(m, spelling)[0] if not is_ref(item)])
    if not is_spelled_out(m, spelling):
        return unify(m, spelling, build(m, get_atomic_text(m, number)))
    if (value := number_spelled(m, known)) is None:
        raise Error(("syntax_error", "illegal_number"))
    return unify(m, number, value)


@builtin("number_chars(?Number, ?Characters)")
def number_chars(m: Machine, number: Cell, characters: Cell) -> bool:
    """Characters spells Number. Text that is no number is a syntax error."""
    return _convert_number(m, number, characters, get_character, new_chars)


@builtin("number_codes(?Number, ?Codes)")
def number_codes(m: Machine, number: Cell, codes: Cell) -> bool:
    """Codes spells Number. Text that is no number is a syntax error."""
    return _convert_number(m, number, codes, get_code, new_codes)


@builtin("atom_number(?Atom, ?Number)")
def atom_number(m: Machine, atom: Cell, number: Cell) -> bool:
    """Atom spells Number. It fails for an atom that is no number."""
    if not is_ref(atom):
        value = number_spelled(m, get_atom(m, atom))
        return value is not None and unify(m, number, value)
    require_bound(number)
    if not is_number(number):
        raise type_error("number", number)
    return unify(m, atom, new_atom(m, get_atomic_text(m, number)))


@builtin("name(?Atomic, ?Codes)")
def name(m: Machine, atomic: Cell, codes: Cell) -> bool:
    """Codes spells Atomic, which is a number if it can be and otherwise an atom."""
    if not is_ref(atomic):
        return unify(m, codes, new_codes(m, get_atomic_text(m, atomic)))
    text = get_codes(m, codes)
    return unify(m, atomic, number_spelled(m, text) or new_atom(m, text))


@builtin("upcase_atom(+Text, -Upper)")
def upcase_atom(m: Machine, text: Cell, upper: Cell) -> bool:
    """Upper is the atom for Text in upper case."""
    return unify(m, upper, new_atom(m, get_atomic_text(m, text).upper()))


@builtin("downcase_atom(+Text, -Lower)")
def downcase_atom(m: Machine, text: Cell, lower: Cell) -> bool:
    """Lower is the atom for Text in lower case."""
    return unify(m, lower, new_atom(m, get_atomic_text(m, text).lower()))


@builtin(
    "atomic_list_concat(+List, -Atom)",
    "atomic_list_concat(?List, +Separator, ?Atom)",
    "concat_atom(+List, -Atom)",
    "concat_atom(?List, +Separator, ?Atom)",
)
def atomic_list_concat(m: Machine, parts: Cell, *rest: Cell) -> bool:
    """Join the atoms and numbers in List. If List is not fully known, split Atom at each Separator."""
    separator = get_atomic_text(m, rest[0]) if len(rest) == 2 else ""
    whole = rest[-1]
    require_partial_list(m, parts)
    if is_spelled_out(m, parts):
        texts = [get_atomic_text(m, part) for part in list_items(m, parts)]
        m.program.budget.require(sum(map(len, texts)) + len(separator) * len(texts))
        text = separator.join(texts)
        return unify(m, whole, new_atom(m, text)) if is_ref(whole) else get_atomic_text(m, whole) == text
    if is_ref(whole) or len(rest) == 1:
        raise instantiation_error()
    if not separator:
        raise domain_error("non_empty_atom", rest[0])
    return unify(m, parts, new_list(m, [m.symbols[x] for x in get_atomic_text(m, whole).split(separator)]))


@builtin("split_string(+Text, +Separators, +Padding, -Parts)")
def split_string(m: Machine, text: Cell, separators: Cell, padding: Cell, parts: Cell) -> bool:
    """Split Text at each character of Separators, and strip those of Padding. Parts are atoms."""
    cuts, pad = get_text(m, separators), get_text(m, padding)
    whole = get_text(m, text).strip(pad)
    pieces = whole.translate(dict.fromkeys(map(ord, cuts), cuts[0])).split(cuts[0]) if cuts else [whole]
    return unify(m, parts, new_list(m, [m.symbols[piece.strip(pad)] for piece in pieces]))


@builtin("$atom_concat(?Start, ?End, ?Whole)")
@part_of("atom_concat", 3)
def atom_concat(m: Machine, start: Cell, end: Cell, whole: Cell) -> bool:
    """With Start and End both unbound, this only checks Whole."""
    first, second, text = (None if is_ref(part) else get_atom(m, part) for part in (start, end, whole))
    if first is not None and second is not None:
        m.program.budget.require(len(first) + len(second))
        return unify(m, whole, new_atom(m, first + second))
    if text is None:
        raise instantiation_error()
    if first is not None:
        return text.startswith(first) and unify(m, end, new_atom(m, text.removeprefix(first)))
    if second is not None:
        return text.endswith(second) and unify(m, start, new_atom(m, text.removesuffix(second)))
    return True


@builtin("$sub_atom(+Atom, ?Before, ?Length, ?After, ?Sub, -Size)")
@part_of("sub_atom", 5)
def sub_atom(m: Machine, atom: Cell, before: Cell, length: Cell, after: Cell, sub: Cell, size: Cell) -> bool:
    """Bind whatever the bound arguments determine: all of them, if two of the numbers are known."""
    text = get_atom(m, atom)
    part = None if is_ref(sub) else get_atom(m, sub)
    counts = [None if is_ref(count) else get_natural(m, count) for count in (before, length, after)]
    if part is not None:
        counts[1] = len(part)
    if counts.count(None) > 1:
        return unify(m, size, small(len(text))) and (part is None or unify(m, length, small(len(part))))
    rest = len(text) - sum(count or 0 for count in counts)
    start, width, end = (rest if count is None else count for count in counts)
    return (
        rest >= 0
        and start + width + end == len(text)
        and unify(m, before, small(start))
        and unify(m, length, small(width))
        and unify(m, after, small(end))
        and (
            text.startswith(part, start) if part else unify(m, sub, new_atom(m, text[start : start + width]))
        )
    )


@builtin("$find_atom(+Atom, +Sub, +From, -Before)")
def find_atom(m: Machine, atom: Cell, sub: Cell, start: Cell, before: Cell) -> bool:
    position = get_atom(m, atom).find(get_atom(m, sub), untag(start))
    return position >= 0 and unify(m, before, small(position))
