"""From a term to the stream that it names, with ISO's errors, and back."""

from collections.abc import Sequence

from tabled.builtins.arguments import (
    is_term,
    require_bound,
    session_of,
)
from tabled.streams import Capture, Input, Output, Stream, Streams
from tabled.terms import Term
from wam.cells import Cell, is_atom, is_small, small, untag
from wam.errors import Error, domain_error, existence_error, permission_error
from wam.machine import Machine
from wam.terms import nth_argument


def streams_of(m: Machine) -> Streams:
    streams = session_of(m).state(Streams)
    while isinstance(streams.output, Capture) and streams.output.abandoned:
        streams.close(streams.output)
    return streams


def stream_term(stream: Stream) -> Term:
    return Term("$stream", (stream.number,))


def get_wrapped_number(m: Machine, term: Cell, name: str, domain: str) -> int:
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
        stream = streams.open.get(get_wrapped_number(m, term, "$stream", "stream_or_alias"))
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
