"""Formatted output: format/1,2,3 in the manner of Quintus Prolog, and XSB's fmt_write/2,3."""

import math
import re
from collections.abc import Sequence

from tabled.builtins.arguments import get_integer, get_natural
from tabled.builtins.capture import fill_sink, is_sink
from tabled.builtins.characters import repeated
from tabled.builtins.registry import builtin
from tabled.builtins.spelling import get_atomic_text, get_code, get_text, new_atom
from tabled.builtins.stream_arguments import get_output
from tabled.builtins.writing import get_write_options, term_text
from tabled.streams import column_after
from tabled.syntax.numerals import format_float, format_integer, parse_integer
from wam import clock
from wam.arithmetic import evaluate
from wam.cells import NIL, Cell, is_compound
from wam.errors import Error, evaluation_error
from wam.machine import Machine
from wam.numbers import new_number, number_value
from wam.terms import arguments, list_prefix
from wam.unify import unify

DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"
MAX_PRECISION = 1 << 20
WRITE_OPTIONS = {
    "w": {"numbervars": True},
    "p": {"numbervars": True, "quoted": True},
    "q": {"numbervars": True, "quoted": True},
    "k": {"ignore_ops": True, "quoted": True},
}


def format_error(message: str) -> Error:
    return Error(("format", message))


class Arguments:
    """The terms that directives take, in turn."""

    def __init__(self, terms: Sequence[Cell]) -> None:
        self.left = list(reversed(terms))

    def take(self) -> Cell:
        if not self.left:
            raise format_error("too few arguments")
        return self.left.pop()

    def finish(self) -> None:
        if self.left:
            raise format_error("too many arguments")


class Columns:
    """Text with column stops. What follows the last stop is pending, since it may yet be padded."""

    def __init__(self, m: Machine, column: int) -> None:
        self.m = m
        self.pieces: list[str] = []
        self.size = 0
        self.column = self.stop = column
        self.fills: list[tuple[int, str]] = []  # the pieces kept for padding, and their characters

    def add(self, text: str) -> None:
        self.size += len(text)
        self.m.program.budget.require(4 * self.size)
        self.pieces.append(text)
        self.column = column_after(self.column, text)
        if "\n" in text:
            self.stop, self.fills = 0, []

    def fill(self, character: str) -> None:
        self.fills.append((len(self.pieces), character))
        self.pieces.append("")

    def stop_at(self, column: int) -> None:
        if not self.fills:
            self.fill(" ")
        padding = max(0, column - self.column)
        share, extra = divmod(padding, len(self.fills))
        for index, (place, character) in enumerate(reversed(self.fills)):
            self.pieces[place] = repeated(self.m, character, share + (index < extra))
        self.size += padding
        self.column = self.stop = self.column + padding
        self.fills = []


def _decimal(m: Machine, number: int, places: int, grouped: bool) -> str:
    """An integer, with a decimal point before its last `places` digits."""
    digits = format_integer(abs(number))
    digits = repeated(m, "0", places + 1 - len(digits)) + digits
    whole, fraction = digits[: len(digits) - places], digits[len(digits) - places :]
    if grouped:
        whole = ",".join(re.findall(r".{1,3}", whole[::-1]))[::-1]
    return ("-" if number < 0 else "") + whole + ("." + fraction if places else "")


def _in_radix(m: Machine, number: int, radix: int | None) -> str:
    if radix is None or not 2 <= radix <= len(DIGITS):
        raise format_error("~r needs a radix from 2 to 36")
    digits, rest = [], abs(number)
    while rest:
        clock.poll(m.deadline)
        rest, digit = divmod(rest, radix)
        digits.append(DIGITS[digit])
    return ("-" if number < 0 else "") + ("".join(reversed(digits)) or "0")


def _get_float(m: Machine, term: Cell) -> float:
    try:
        return float(number_value(m, evaluate(m, term)))
    except OverflowError:
        raise evaluation_error("float_overflow") from None


def _floating(m: Machine, term: Cell, style: str, places: int) -> str:
    if places > MAX_PRECISION:
        raise format_error("too many digits")
    number = number_value(m, evaluate(m, term))
    if isinstance(number, int) and style == "f":
        return format_integer(number) + ("." + "0" * places if places else "")
    number = _get_float(m, term)
    return f"{number:.{places}{style}}" if math.isfinite(number) else format_float(number)


def _directive(m: Machine, letter: str, count: int | None, terms: Arguments) -> str:
    match letter:
        case "w" | "p" | "q" | "k":
            return term_text(m, terms.take(), None, **WRITE_OPTIONS[letter])
        case "W":
            return term_text(m, terms.take(), **get_write_options(m, terms.take()))
        case "a":
            return get_atomic_text(m, terms.take())
        case "s":
            return get_text(m, terms.take())
        case "d" | "D":
            return _decimal(m, get_integer(m, terms.take()), count or 0, letter == "D")
        case "e" | "f" | "g":
            return _floating(m, terms.take(), letter, 6 if count is None else count)
        case "r" | "R":
            text = _in_radix(m, get_integer(m, terms.take()), count)
            return text.upper() if letter == "R" else text
        case "c" | "n":
            return repeated(
                m, get_code(m, terms.take()) if letter == "c" else "\n", 1 if count is None else count
            )
        case "i":
            terms.take()
            return ""
        case "~":
            return "~"
    raise format_error(f"unknown directive ~{letter}")


def formatted(m: Machine, template: Cell, given: Cell, column: int) -> str:
    items, tail = list_prefix(m, given)
    terms = Arguments(items if tail == NIL else [given])
    output = Columns(m, column)
    for text, modifier, letter in re.findall(r"(?s)([^~]+)|~([0-9]+|\*|`.)?(.?)", get_text(m, template)):
        count = None
        if modifier == "*":
            count = get_natural(m, terms.take())
        elif modifier:
            count = ord(modifier[1]) if modifier[0] == "`" else parse_integer(modifier)
        if text:
            output.add(text)
        elif letter == "t":
            output.fill(" " if count is None else get_code(m, new_number(m, count)))
        elif letter == "|":
            output.stop_at(output.column if count is None else count)
        elif letter == "+":
            output.stop_at(output.stop + (8 if count is None else count))
        elif letter == "N":
            output.add("\n" if output.column else "")
        else:
            output.add(_directive(m, letter, count, terms))
    terms.finish()
    return "".join(output.pieces)


@builtin("format(+Format)", "format(+Format, ?Arguments)")
def format_2(m: Machine, template: Cell, terms: Cell = NIL) -> bool:
    """Write Format, an atom or a list, with each directive replaced. One argument need not be in a list.

    `~w`, `~q`, `~p`, `~k` and `~W` write a term as write/1, writeq/1, print/1, write_canonical/1 and
    write_term/2 do. `~a` writes an atom, `~s` a list of codes, `~Nc` a code N times, `~Nd` an integer with
    N digits after a point, `~ND` the same in groups of three, `~Nr` and `~NR` an integer in radix N, and
    `~Nf`, `~Ne` and `~Ng` a float. `~Nn` writes N newlines, `~N` one unless the line is empty, and `~~` a
    tilde. `~i` skips an argument. `~N|` sets a column stop at column N and `~N+` N past the last one;
    the padding goes where `~t` is, or `~Nt` for the character with code N. N may be `*`, to take it from
    the arguments, or a backquote and a character.
    """
    stream = get_output(m)
    stream.write(formatted(m, template, terms, stream.column))
    return True


@builtin("format(+Output, +Format, ?Arguments)")
def format_3(m: Machine, output: Cell, template: Cell, terms: Cell) -> bool:
    """Like format/2, to a stream or to a sink of with_output_to/2 such as `atom(A)`."""
    if is_sink(m, output):
        return fill_sink(m, output, formatted(m, template, terms, 0))
    stream = get_output(m, [output])
    stream.write(formatted(m, template, terms, stream.column))
    return True


def _printf(m: Machine, template: Cell, given: Cell) -> str:
    terms = Arguments(arguments(m, given) if is_compound(given) else [given])

    def convert(match: re.Match[str]) -> str:
        flags, letter = match.groups()
        if letter == "%":
            return "%"
        if letter in ("s", "S"):
            term = terms.take()
            text = term_text(m, term, numbervars=True) if letter == "S" else get_text(m, term)
            return f"%{flags}s" % text
        if letter == "c":
            return f"%{flags}s" % get_code(m, terms.take())
        if letter in ("d", "i", "u", "o", "x", "X"):
            return f"%{flags}{letter}" % get_integer(m, terms.take())
        if letter in ("e", "E", "f", "g", "G"):
            return f"%{flags}{letter}" % _get_float(m, terms.take())
        raise format_error(f"unknown conversion {match[0]}")

    try:
        return re.sub(r"(?s)%([-+ #0]*[0-9]{0,4}(?:\.[0-9]{0,4})?)l*(.?)", convert, get_text(m, template))
    except ValueError:
        raise format_error("the integer is too long") from None


@builtin("fmt_write(+Format, ?Arguments)", "fmt_write(+Stream, +Format, ?Arguments)")
def fmt_write(m: Machine, *args: Cell) -> bool:
    """Write the arguments of a term such as `args(a, 1)` as C's printf would. `%S` takes any term."""
    get_output(m, args[:-2]).write(_printf(m, *args[-2:]))
    return True


@builtin("fmt_write_string(-Atom, +Format, ?Arguments)")
def fmt_write_string(m: Machine, atom: Cell, template: Cell, terms: Cell) -> bool:
    """Like fmt_write/2, to an atom."""
    return unify(m, atom, new_atom(m, _printf(m, template, terms)))
