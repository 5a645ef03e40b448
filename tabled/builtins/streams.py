"""Opening, choosing and inspecting streams."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from tabled.builtins.arguments import (
    get_atom,
    get_boolean,
    get_choice,
    get_options,
    is_term,
    name_of,
    part_of,
    require_bound,
    session_of,
    unify_value,
)
from tabled.builtins.registry import builtin
from tabled.streams import Capture, Input, Output, Stream, Streams
from tabled.syntax.source import read_text
from tabled.terms import Term, Value
from wam.cells import NIL, Cell, is_atom, is_compound, is_ref, is_small, small, untag
from wam.errors import Error, domain_error, existence_error, permission_error
from wam.machine import Machine
from wam.terms import arguments, nth_argument

ENCODINGS = {
    "utf8": "utf-8",
    "ascii": "ascii",
    "iso_latin_1": "latin-1",
    "octet": "latin-1",
    "cp1252": "cp1252",
    "utf16le": "utf-16-le",
    "utf16be": "utf-16-be",
}
OPEN_OPTIONS = {
    "type": ("text", "binary"),
    "reposition": ("true", "false"),
    "eof_action": ("error", "eof_code", "reset"),
    "encoding": tuple(ENCODINGS),
}
PROPERTIES = ("file_name", "mode", "alias", "position", "end_of_stream", "eof_action", "reposition", "type")


def streams_of(m: Machine) -> Streams:
    streams = session_of(m).state(Streams)
    while isinstance(streams.output, Capture) and streams.output.abandoned:
        streams.close(streams.output)
    return streams


def stream_term(stream: Stream) -> Term:
    return Term("$stream", (stream.number,))


def _number_in(m: Machine, term: Cell, name: str, domain: str) -> int:
    """The N of name(N)."""
    require_bound(term)
    if not is_term(m, term, name, 1) or not is_small(number := nth_argument(m, term, 0)) or untag(number) < 0:
        raise domain_error(domain, term)
    return untag(number)


def get_stream(m: Machine, term: Cell) -> Stream:
    streams = streams_of(m)
    if is_atom(term):
        stream = streams.aliases.get(m.symbols.name(term))
    else:
        stream = streams.open.get(_number_in(m, term, "$stream", "stream_or_alias"))
    if stream is None:
        raise existence_error("stream", term)
    return stream


def _refusal(stream: Stream, given: Sequence[Cell], action: str, what: str) -> Error:
    culprit = given[0] if given else ("$stream", small(stream.number))
    return permission_error(action, what, culprit)


def _require_type(stream: Stream, given: Sequence[Cell], action: str, binary: bool | None) -> None:
    if binary is not None and stream.binary != binary:
        raise _refusal(stream, given, action, "binary_stream" if stream.binary else "text_stream")


def get_output(m: Machine, given: Sequence[Cell] = (), binary: bool | None = False) -> Output:
    """The stream in `given`, or the current one if that is empty. None for `binary` takes either type."""
    stream = get_stream(m, given[0]) if given else streams_of(m).output
    if not isinstance(stream, Output):
        raise _refusal(stream, given, "output", "stream")
    _require_type(stream, given, "output", binary)
    return stream


def get_input(m: Machine, given: Sequence[Cell] = (), binary: bool | None = False) -> Input:
    """Like `get_output`. With a type, the stream is about to be read."""
    streams = streams_of(m)
    stream = get_stream(m, given[0]) if given else streams.input
    if not isinstance(stream, Input):
        raise _refusal(stream, given, "input", "stream")
    _require_type(stream, given, "input", binary)
    if binary is not None and stream.past_end and stream.eof_action == "error":
        raise _refusal(stream, given, "input", "past_end_of_stream")
    if binary is not None and stream is streams.user_input:
        if session_of(m).sandbox:
            raise permission_error("input", "stream", "user_input", "this engine is a sandbox")
        streams.user_output.flush()  # it may hold a prompt
        stream.source()
    return stream


def _open_input(m: Machine, path: str, encoding: str | None) -> Input:
    streams_of(m).flush_files()
    if not os.path.isfile(path):
        return Input(file=open(path, encoding=encoding or "utf-8", newline="" if encoding else None))
    m.program.budget.require(2 * os.path.getsize(path))
    if encoding is None:
        return Input(read_text(path))
    with open(path, encoding=encoding, newline="") as file:
        return Input(file.read())


def get_path(m: Machine, term: Cell) -> str:
    require_bound(term)
    if not is_atom(term) or "\0" in (name := m.symbols.name(term)):
        raise domain_error("source_sink", term)
    return os.path.expanduser(name)


@contextmanager
def file_errors(source: Cell, action: str) -> Iterator[None]:
    try:
        yield
    except (FileNotFoundError, NotADirectoryError):
        raise existence_error("source_sink", source) from None
    except OSError as cause:
        raise permission_error(action, "source_sink", source, (cause.strerror or "").lower()) from None
    except UnicodeError as cause:
        raise permission_error(action, "source_sink", source, str(cause)) from None


def open_file(m: Machine, source: Cell, mode: str, encoding: str | None = None) -> Input | Output:
    """A new stream, not yet in the table."""
    path = get_path(m, source)
    stream: Input | Output
    with file_errors(source, "open"):
        if mode == "read":
            stream = _open_input(m, path, encoding)
        else:
            stream = Output(mode, open(path, mode[0], encoding=encoding or "utf-8", newline=""))  # noqa: SIM115
    stream.file_name = os.path.abspath(path)
    return stream


@builtin("open(+File, +Mode, -Stream)", "open(+File, +Mode, -Stream, +Options)", unsafe=True)
def open_4(m: Machine, source: Cell, mode: Cell, result: Cell, options: Cell = NIL) -> bool:
    """Open File to `read`, `write` or `append`.

    Options are `type(text)` or `type(binary)`, `alias(Atom)`, `reposition(Bool)`, `eof_action(A)` with
    `eof_code` (the default), `error` or `reset`, and `encoding(E)` with `utf8`, `ascii`, `iso_latin_1`,
    `octet`, `cp1252`, `utf16le` or `utf16be`. Without an encoding, text is written as UTF-8, and is read
    as source files are: the encoding is detected and every line ends in a newline alone.
    """
    streams = streams_of(m)
    require_bound(source)
    get_atom(m, mode)
    mode_name = get_choice(m, mode, ("read", "write", "append"), "io_mode", mode)
    if not is_ref(result):
        raise Error(("uninstantiation_error", result))
    chosen, aliases = {}, []
    for name, value, option in get_options(m, options, "stream_option"):
        if name == "alias" and is_atom(value):
            if m.symbols.name(value) in streams.aliases:
                raise permission_error("open", "source_sink", option)
            aliases.append(m.symbols.name(value))
        else:
            chosen[name] = get_choice(m, value, OPEN_OPTIONS.get(name, ()), "stream_option", option)
    binary, reposition = chosen.get("type") == "binary", chosen.get("reposition") == "true"
    if reposition and (mode_name == "append" or _is_device(m, source)):
        raise permission_error("open", "source_sink", ("reposition", "true"))
    stream = open_file(
        m, source, mode_name, "latin-1" if binary else ENCODINGS.get(chosen.get("encoding", ""))
    )
    stream.binary, stream.reposition = binary, reposition
    if isinstance(stream, Input):
        stream.eof_action = chosen.get("eof_action", stream.eof_action)
    streams.add(stream)
    streams.aliases |= dict.fromkeys(aliases, stream)
    return unify_value(m, result, stream_term(stream))


def _is_device(m: Machine, source: Cell) -> bool:
    path = get_path(m, source)
    return os.path.exists(path) and not os.path.isfile(path)


@builtin("close(+Stream)", "close(+Stream, +Options)")
def close(m: Machine, term: Cell, options: Cell = NIL) -> bool:
    """Close Stream. With the option `force(true)`, a failure to write what is left is ignored."""
    require_bound(term)
    force = False
    for name, value, option in get_options(m, options, "close_option"):
        if name != "force":
            raise domain_error("close_option", option)
        force = get_boolean(m, value, "close_option", option)
    stream = get_stream(m, term)
    try:
        streams_of(m).close(stream)
    except Error:
        if not force:
            raise
    return True


def _unify_stream(m: Machine, term: Cell, stream: Stream) -> bool:
    if not is_ref(term) and _number_in(m, term, "$stream", "stream") not in streams_of(m).open:
        raise domain_error("stream", term)
    return unify_value(m, term, stream_term(stream))


@builtin("current_input(?Stream)")
def current_input(m: Machine, term: Cell) -> bool:
    """Stream is the one that is read when none is named."""
    return _unify_stream(m, term, streams_of(m).input)


@builtin("current_output(?Stream)")
def current_output(m: Machine, term: Cell) -> bool:
    """Stream is the one that is written when none is named."""
    return _unify_stream(m, term, streams_of(m).output)


@builtin("set_input(+Stream)")
def set_input(m: Machine, term: Cell) -> bool:
    """Make Stream the current input."""
    streams_of(m).input = get_input(m, [term], None)
    return True


@builtin("set_output(+Stream)")
def set_output(m: Machine, term: Cell) -> bool:
    """Make Stream the current output."""
    streams_of(m).output = get_output(m, [term], None)
    return True


@builtin("flush_output", "flush_output(+Stream)")
def flush_output(m: Machine, *given: Cell) -> bool:
    """Send on whatever output is waiting in a buffer."""
    get_output(m, given, None).flush()
    return True


@builtin("at_end_of_stream", "at_end_of_stream(+Stream)")
def at_end_of_stream(m: Machine, *given: Cell) -> bool:
    """Nothing is left to read."""
    stream = get_input(m, given, None)
    return stream.past_end or not get_input(m, given, stream.binary).peek()


@builtin("is_stream(?Term)")
def is_stream(m: Machine, term: Cell) -> bool:
    """Term is an open stream or an alias of one."""
    try:
        get_stream(m, term)
    except Error:
        return False
    return True


@builtin("set_stream_position(+Stream, +Position)")
def set_stream_position(m: Machine, term: Cell, position: Cell) -> bool:
    """Go to a Position that stream_property/2 gave, in a stream opened with `reposition(true)`."""
    require_bound(position)
    stream = get_stream(m, term)
    offset = _number_in(m, position, "$stream_position", "stream_position")
    if not stream.reposition:
        raise permission_error("reposition", "stream", term)
    assert isinstance(stream, Input | Output)
    stream.seek(offset)
    return True


def _properties(streams: Streams, stream: Stream) -> Iterator[Value]:
    assert isinstance(stream, Input | Output)
    if stream.file_name is not None:
        yield Term("file_name", (stream.file_name,))
    yield Term("mode", (stream.mode,))
    yield "input" if isinstance(stream, Input) else "output"
    yield from (Term("alias", (alias,)) for alias, other in streams.aliases.items() if other is stream)
    if stream.reposition:
        yield Term("position", (Term("$stream_position", (stream.tell(),)),))
    if isinstance(stream, Input):
        at_end = stream.source() is None and not stream.peek()  # asking a pipe might wait for ever
        yield Term("end_of_stream", ("past" if stream.past_end else "at" if at_end else "not",))
    yield Term("eof_action", (stream.eof_action if isinstance(stream, Input) else "reset",))
    yield Term("reposition", ("true" if stream.reposition else "false",))
    yield Term("type", ("binary" if stream.binary else "text",))


@builtin("$stream_properties(?Stream, ?Property, -Pairs)")
@part_of("stream_property", 2)
def stream_properties(m: Machine, term: Cell, wanted: Cell, pairs: Cell) -> bool:
    streams = streams_of(m)
    candidates = list(streams.open.values())
    if not is_ref(term):
        if is_atom(term) and m.symbols.name(term) not in streams.aliases:
            raise domain_error("stream", term)
        if not is_atom(term) and _number_in(m, term, "$stream", "stream") not in streams.open:
            raise domain_error("stream", term)
        candidates = [get_stream(m, term)]
    if is_compound(wanted):
        if len(arguments(m, wanted)) != 1 or name_of(m, wanted) not in PROPERTIES:
            raise domain_error("stream_property", wanted)
    elif not is_ref(wanted):
        get_choice(m, wanted, ("input", "output"), "stream_property", wanted)
    rows = [
        Term("-", (m.symbols.name(term) if is_atom(term) else stream_term(stream), found))
        for stream in candidates
        for found in _properties(streams, stream)
    ]
    return unify_value(m, pairs, rows)
