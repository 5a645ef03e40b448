"""Edinburgh-style input and output, where a file is known by its name."""

import os

from tabled.builtins.arguments import unify_value
from tabled.builtins.files import get_path, open_file
from tabled.builtins.registry import builtin
from tabled.builtins.stream_arguments import get_input, get_output, stream_term, streams_of
from tabled.streams import Input, Output, Stream
from wam.cells import USER, Cell, is_atom
from wam.machine import Machine


def _names_file(m: Machine, term: Cell) -> bool:
    return is_atom(term) and m.symbols.name(term) not in streams_of(m).aliases


def _file_stream(m: Machine, term: Cell, mode: str) -> Stream:
    """The stream that already has this file open in this direction, or else a new one."""
    streams = streams_of(m)
    path = os.path.abspath(get_path(m, term))
    for stream in streams.open.values():
        if stream.file_name == path and (stream.mode == "read") == (mode == "read"):
            return stream
    stream = open_file(m, term, mode)
    streams.add(stream)
    return stream


@builtin("see(+Source)", unsafe=True)
def see(m: Machine, source: Cell) -> bool:
    """Make a stream, `user` or a file the current input. A file that is open is read on from where it was."""
    streams = streams_of(m)
    if source == USER:
        streams.input = streams.user_input
    elif _names_file(m, source):
        stream = _file_stream(m, source, "read")
        assert isinstance(stream, Input)
        streams.input = stream
    else:
        streams.input = get_input(m, [source], None)
    return True


def _redirect_output(m: Machine, sink: Cell, mode: str) -> bool:
    streams = streams_of(m)
    if sink == USER:
        streams.output = streams.user_output
    elif _names_file(m, sink):
        stream = _file_stream(m, sink, mode)
        assert isinstance(stream, Output)
        streams.output = stream
    else:
        streams.output = get_output(m, [sink], None)
    return True


@builtin("tell(+Sink)", unsafe=True)
def tell(m: Machine, sink: Cell) -> bool:
    """Make a stream, `user` or a file the current output. A file that is not yet open is emptied."""
    return _redirect_output(m, sink, "write")


@builtin("append(+Sink)", unsafe=True)
def append(m: Machine, sink: Cell) -> bool:
    """Like tell/1, but write at the end of the file."""
    return _redirect_output(m, sink, "append")


@builtin("seeing(?Source)")
def seeing(m: Machine, source: Cell) -> bool:
    """Source is the current input: `user` or a stream."""
    streams = streams_of(m)
    return unify_value(
        m, source, "user" if streams.input is streams.user_input else stream_term(streams.input)
    )


@builtin("telling(?Sink)")
def telling(m: Machine, sink: Cell) -> bool:
    """Sink is the current output: `user` or a stream."""
    streams = streams_of(m)
    return unify_value(
        m, sink, "user" if streams.output is streams.user_output else stream_term(streams.output)
    )


@builtin("seen")
def seen(m: Machine) -> bool:
    """Close the current input, and go back to `user_input`."""
    streams_of(m).close(streams_of(m).input)
    return True


@builtin("told")
def told(m: Machine) -> bool:
    """Close the current output, and go back to `user_output`."""
    streams_of(m).close(streams_of(m).output)
    return True
