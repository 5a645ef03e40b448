"""Reading terms, from streams and from atoms."""

import re

from tabled.builtins.arguments import get_choice, get_options, session_of, unify_value
from tabled.builtins.registry import builtin
from tabled.builtins.spelling import get_atomic_text, get_character, get_text, new_atom
from tabled.builtins.stream_arguments import get_input
from tabled.builtins.writing import term_text
from tabled.conversion import to_cell
from tabled.errors import PrologSyntaxError
from tabled.streams import Input
from tabled.syntax.parser import Reader, ReadTerm, is_complete, read_term
from tabled.terms import Term, Var
from wam import clock
from wam.cells import NIL, Cell, is_ref
from wam.errors import domain_error
from wam.machine import Machine
from wam.terms import new_list, term_variables
from wam.unify import unify

# A quoted item or a comment, which char_conversion/2 leaves alone, or else one character.
_CONVERTIBLE = r"""(?s)0'(?:\\.|''|.)|(['"`])(?:\\(?:x?\w+\\|.)|(?!\1).)*+\1|%[^\n]*|/\*.*?\*/|."""


class Conversions(dict[str, str]):
    """The characters that char_conversion/2 maps to others."""


def _reader(m: Machine, stream: Input) -> Reader:
    session = session_of(m)
    file = stream.file_name or "user_input"
    if session.flags.get("char_conversion") == "on" and (table := session.state(Conversions)):
        rest = re.sub(_CONVERTIBLE, lambda match: table.get(match[0], match[0]), stream.text[stream.offset :])
        return Reader(stream.text[: stream.offset] + rest, session.operators, file, session.flags)
    if stream.reader is None:
        stream.reader = Reader(stream.text, session.operators, file, session.flags)
    return stream.reader


def _read(m: Machine, stream: Input) -> ReadTerm:
    if stream.source() is not None:
        line = stream.text[stream.offset :]
        while not ("." in line and is_complete(stream.text[stream.offset :])) and (line := stream.refill()):
            clock.poll(m.deadline)
            m.program.budget.require(4 * len(stream.text))
    reader = _reader(m, stream)
    reader.position = stream.offset
    try:
        read = reader.read()
    finally:
        stream.offset = reader.position
    stream.past_end = read is None
    return read or ReadTerm("end_of_file", 0)


def _get_read_options(m: Machine, term: Cell) -> tuple[list[tuple[str, Cell]], str]:
    """The options that ask for something, and what to do about a syntax error."""
    requests, on_error = [], "error"
    for name, value, option in get_options(m, term, "read_option"):
        if name == "syntax_errors":
            on_error = get_choice(m, value, ("error", "fail", "quiet"), "read_option", option)
        elif name in ("variables", "variable_names", "singletons"):
            requests.append((name, value))
        else:
            raise domain_error("read_option", option)
    return requests, on_error


def _deliver(m: Machine, read: ReadTerm, result: Cell, requests: list[tuple[str, Cell]]) -> bool:
    named: dict[str, Cell] = {}
    term = to_cell(m, read.term, named)

    def answer(request: str) -> Cell:
        if request == "variables":
            return new_list(m, term_variables(m, term))
        variables: tuple[Var, ...] = read.singletons if request == "singletons" else read.variables
        return to_cell(m, [Term("=", (variable.name, variable)) for variable in variables], named)

    answers = [(value, answer(request)) for request, value in requests]
    return unify(m, result, term) and all(unify(m, value, found) for value, found in answers)


@builtin("read_term(?Term, +Options)", "read_term(+Stream, ?Term, +Options)")
def read_term_3(m: Machine, *args: Cell) -> bool:
    """Read a term and its full stop, or `end_of_file`. After a syntax error, reading goes on at the next.

    Options are `variables(List)`, `variable_names(Pairs)` and `singletons(Pairs)`, where a pair is
    `Name=Variable`, and `syntax_errors(Action)` with `error`, `fail` (after a warning) or `quiet`.
    """
    *given, result, options = args
    requests, on_error = _get_read_options(m, options)
    try:
        return _deliver(m, _read(m, get_input(m, given)), result, requests)
    except PrologSyntaxError as error:
        if on_error == "error":
            raise
        if on_error == "fail":
            session_of(m).warn(str(error))
        return False


@builtin("read(?Term)", "read(+Stream, ?Term)")
def read(m: Machine, *args: Cell) -> bool:
    """Read a term and its full stop, or `end_of_file`."""
    return read_term_3(m, *args, NIL)


def _parse(m: Machine, text: str) -> ReadTerm:
    session = session_of(m)
    return read_term(text, session.operators, session.flags)


@builtin("term_to_atom(?Term, ?Atom)", "term_string(?Term, ?Atom)")
def term_to_atom(m: Machine, term: Cell, atom: Cell) -> bool:
    """Read Term from Atom or, if Atom is unbound, write it there as writeq/1 would."""
    if is_ref(atom):
        return unify(m, atom, new_atom(m, term_text(m, term, quoted=True, numbervars=True)))
    return _deliver(m, _parse(m, get_text(m, atom) or get_atomic_text(m, atom)), term, [])


@builtin("atom_to_term(+Atom, -Term)", "atom_to_term(+Atom, -Term, -Bindings)")
def atom_to_term(m: Machine, atom: Cell, term: Cell, *bindings: Cell) -> bool:
    """Read Term from Atom. Bindings has `Name=Variable` for each named variable."""
    requests = [("variable_names", cell) for cell in bindings]
    return _deliver(m, _parse(m, get_atomic_text(m, atom)), term, requests)


@builtin("read_term_from_atom(+Atom, -Term, +Options)")
def read_term_from_atom(m: Machine, atom: Cell, term: Cell, options: Cell) -> bool:
    """Read Term from Atom, with the options of read_term/2 that ask about variables."""
    return _deliver(m, _parse(m, get_atomic_text(m, atom)), term, _get_read_options(m, options)[0])


@builtin("char_conversion(+From, +To)")
def char_conversion(m: Machine, source: Cell, target: Cell) -> bool:
    """While the flag `char_conversion` is `on`, read/1 and its kin take an unquoted From for To."""
    old, new = get_character(m, source), get_character(m, target)
    table = session_of(m).state(Conversions)
    table[old] = new
    if old == new:
        del table[old]
    return True


@builtin("$char_conversions(?From, ?To, -Pairs)")
def char_conversions(m: Machine, source: Cell, target: Cell, pairs: Cell) -> bool:
    table = session_of(m).state(Conversions)
    known = [get_character(m, cell) for cell in (source, target) if not is_ref(cell)]
    candidates = sorted({*known, *table, *map(chr, range(1, 256))}) if is_ref(source) else known[:1]
    return unify_value(m, pairs, [Term("-", (old, table.get(old, old))) for old in candidates])
