"""Reading and writing one character, byte or line at a time."""

from collections.abc import Sequence

from tabled.builtins.arguments import get_integer, require_bound, unify_value
from tabled.builtins.registry import builtin
from tabled.builtins.spelling import get_character, get_code, new_atom, new_codes
from tabled.builtins.stream_arguments import get_input, get_output
from wam import clock
from wam.arithmetic import evaluate
from wam.cells import Cell, is_atom, is_ref, is_small, small, untag
from wam.errors import representation_error, type_error
from wam.machine import Machine
from wam.unify import unify

END = small(-1)


def _next(m: Machine, given: Sequence[Cell], binary: bool, consume: bool) -> str:
    stream = get_input(m, given, binary)
    return stream.get() if consume else stream.peek()


def _input_character(m: Machine, args: Sequence[Cell], consume: bool) -> bool:
    *given, result = args
    end = m.symbols["end_of_file"]
    if not (is_ref(result) or result == end or (is_atom(result) and len(m.symbols.name(result)) == 1)):
        raise type_error("in_character", result)
    character = _next(m, given, False, consume)
    return unify(m, result, m.symbols[character] if character else end)


def _input_code(m: Machine, args: Sequence[Cell], binary: bool, consume: bool) -> bool:
    *given, result = args
    if not is_ref(result) and result != END:
        if binary and not _is_byte(result):
            raise type_error("in_byte", result)
        if not 0 <= get_integer(m, result) <= 0x10FFFF:
            raise representation_error("in_character_code")
    character = _next(m, given, binary, consume)
    return unify(m, result, small(ord(character)) if character else END)


def _is_byte(term: Cell) -> bool:
    return is_small(term) and 0 <= untag(term) <= 255


@builtin("get_char(?Character)", "get_char(+Stream, ?Character)")
def get_char(m: Machine, *args: Cell) -> bool:
    """Read a character, or `end_of_file`."""
    return _input_character(m, args, consume=True)


@builtin("peek_char(?Character)", "peek_char(+Stream, ?Character)")
def peek_char(m: Machine, *args: Cell) -> bool:
    """Like get_char, but leave the character to be read."""
    return _input_character(m, args, consume=False)


@builtin("get_code(?Code)", "get_code(+Stream, ?Code)", "get0(?Code)", "get0(+Stream, ?Code)")
def get_code_2(m: Machine, *args: Cell) -> bool:
    """Read a character's code, or -1 at the end."""
    return _input_code(m, args, binary=False, consume=True)


@builtin("peek_code(?Code)", "peek_code(+Stream, ?Code)")
def peek_code(m: Machine, *args: Cell) -> bool:
    """Like get_code, but leave the character to be read."""
    return _input_code(m, args, binary=False, consume=False)


@builtin("get_byte(?Byte)", "get_byte(+Stream, ?Byte)")
def get_byte(m: Machine, *args: Cell) -> bool:
    """Read a byte from a binary stream, or -1 at the end."""
    return _input_code(m, args, binary=True, consume=True)


@builtin("peek_byte(?Byte)", "peek_byte(+Stream, ?Byte)")
def peek_byte(m: Machine, *args: Cell) -> bool:
    """Like get_byte, but leave the byte to be read."""
    return _input_code(m, args, binary=True, consume=False)


@builtin("get(?Code)", "get(+Stream, ?Code)")
def get(m: Machine, *args: Cell) -> bool:
    """Read the code of the next character that is not layout, or -1 at the end."""
    stream = get_input(m, args[:-1])
    while (character := stream.get()).isspace():
        clock.poll(m.deadline)
    return unify(m, args[-1], small(ord(character)) if character else END)


def _read_line(m: Machine, term: Cell) -> str | None:
    stream = get_input(m, [term])
    while (end := stream.text.find("\n", stream.offset)) < 0 and stream.refill():
        clock.poll(m.deadline)
        m.program.budget.require(4 * len(stream.text))
    line = stream.text[stream.offset : None if end < 0 else end + 1]
    stream.offset += len(line)
    stream.past_end = not line
    return line.removesuffix("\n").removesuffix("\r") if line else None


@builtin("read_line_to_codes(+Stream, -Codes)")
def read_line_to_codes(m: Machine, stream: Cell, codes: Cell) -> bool:
    """Read a line, without its newline. At the end Codes is `end_of_file`."""
    line = _read_line(m, stream)
    return unify_value(m, codes, "end_of_file") if line is None else unify(m, codes, new_codes(m, line))


@builtin("read_line_to_string(+Stream, -Atom)")
def read_line_to_string(m: Machine, stream: Cell, atom: Cell) -> bool:
    """Read a line as an atom, without its newline. At the end Atom is `end_of_file`."""
    line = _read_line(m, stream)
    return unify(m, atom, new_atom(m, "end_of_file" if line is None else line))


@builtin("put_char(+Character)", "put_char(+Stream, +Character)")
def put_char(m: Machine, *args: Cell) -> bool:
    """Write a character."""
    get_output(m, args[:-1]).write(get_character(m, args[-1]))
    return True


@builtin("put_code(+Code)", "put_code(+Stream, +Code)", "put(+Code)", "put(+Stream, +Code)")
def put_code(m: Machine, *args: Cell) -> bool:
    """Write the character that has this code."""
    get_output(m, args[:-1]).write(get_code(m, args[-1]))
    return True


@builtin("put_byte(+Byte)", "put_byte(+Stream, +Byte)")
def put_byte(m: Machine, *args: Cell) -> bool:
    """Write a byte to a binary stream."""
    *given, byte = args
    require_bound(byte)
    if not _is_byte(byte):
        raise type_error("byte", byte)
    get_output(m, given, binary=True).write(chr(untag(byte)))
    return True


@builtin("nl", "nl(+Stream)")
def nl(m: Machine, *given: Cell) -> bool:
    """End the line."""
    get_output(m, given).write("\n")
    return True


@builtin("tab(+Count)", "tab(+Stream, +Count)")
def tab(m: Machine, *args: Cell) -> bool:
    """Write Count spaces. Count may be an expression."""
    stream = get_output(m, args[:-1])
    stream.write(repeated(m, " ", get_integer(m, evaluate(m, args[-1]))))
    return True


def repeated(m: Machine, text: str, count: int) -> str:
    count = max(0, min(count, 1 << 56))
    m.program.budget.require(4 * len(text) * count)
    return text * count
