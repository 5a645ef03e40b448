"""Output that goes to a term instead of a stream."""

from collections.abc import Callable

from tabled.builtins.arguments import name_of, part_of, require_bound, unify_value
from tabled.builtins.registry import builtin
from tabled.builtins.spelling import new_atom, new_chars, new_codes
from tabled.builtins.stream_arguments import get_stream, stream_term, streams_of
from tabled.streams import Capture
from wam.cells import Cell, is_compound
from wam.errors import domain_error
from wam.machine import Machine
from wam.terms import arguments
from wam.unify import unify

SINKS: dict[tuple[str, int], Callable[..., Cell]] = {
    ("atom", 1): new_atom,
    ("string", 1): new_atom,
    ("codes", 1): new_codes,
    ("codes", 2): new_codes,
    ("chars", 1): new_chars,
    ("chars", 2): new_chars,
}


def is_sink(m: Machine, term: Cell) -> bool:
    return is_compound(term) and (name_of(m, term), len(arguments(m, term))) in SINKS


def fill_sink(m: Machine, sink: Cell, text: str) -> bool:
    result, *tail = arguments(m, sink)
    return unify(m, result, SINKS[name_of(m, sink), 1 + len(tail)](m, text, *tail))


@builtin("$open_capture(+Sink, -Stream)")
@part_of("with_output_to", 2)
def open_capture(m: Machine, sink: Cell, result: Cell) -> bool:
    require_bound(sink)
    if not is_sink(m, sink):
        raise domain_error("output_sink", sink)
    streams = streams_of(m)
    streams.output = Capture(streams.output, m)
    streams.add(streams.output)
    return unify_value(m, result, stream_term(streams.output))


@builtin("$close_capture(+Stream, ?Sink)")
@part_of("with_output_to", 2)
def close_capture(m: Machine, term: Cell, sink: Cell) -> bool:
    """Go back to the output that the capture replaced. If Sink is unbound, the text is dropped."""
    streams, capture = streams_of(m), get_stream(m, term)
    if not isinstance(capture, Capture):
        raise domain_error("output_sink", term)
    text = capture.buffer.getvalue()
    streams.output = capture
    streams.close(capture)
    return not is_sink(m, sink) or fill_sink(m, sink, text)
