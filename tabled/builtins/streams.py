"""Choosing, positioning and inspecting streams."""

from collections.abc import Iterator

from tabled.builtins.arguments import (
    get_choice,
    name_of,
    part_of,
    require_bound,
    unify_value,
)
from tabled.builtins.registry import builtin
from tabled.builtins.stream_arguments import (
    get_input,
    get_output,
    get_stream,
    get_wrapped_number,
    stream_term,
    streams_of,
)
from tabled.streams import Input, Output, Stream, Streams
from tabled.terms import Term, Value
from wam.cells import Cell, is_atom, is_compound, is_ref
from wam.errors import Error, domain_error, permission_error
from wam.machine import Machine
from wam.terms import arguments

PROPERTIES = ("file_name", "mode", "alias", "position", "end_of_stream", "eof_action", "reposition", "type")


def _unify_stream(m: Machine, term: Cell, stream: Stream) -> bool:
    if not is_ref(term) and get_wrapped_number(m, term, "$stream", "stream") not in streams_of(m).open:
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
    offset = get_wrapped_number(m, position, "$stream_position", "stream_position")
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
        if not is_atom(term) and get_wrapped_number(m, term, "$stream", "stream") not in streams.open:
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
