"""Opening, closing and looking for files."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from tabled.builtins.arguments import (
    get_atom,
    get_boolean,
    get_choice,
    get_options,
    require_bound,
    unify_value,
)
from tabled.builtins.registry import builtin
from tabled.builtins.stream_arguments import (
    get_stream,
    stream_term,
    streams_of,
)
from tabled.streams import Input, Output
from tabled.syntax.source import read_text
from wam.cells import NIL, Cell, is_atom, is_ref
from wam.errors import Error, domain_error, existence_error, permission_error
from wam.machine import Machine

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


@builtin("exists_file(+Path)", "file_exists(+Path)", unsafe=True)
def exists_file(m: Machine, path: Cell) -> bool:
    """Path names a regular file."""
    return os.path.isfile(get_path(m, path))


@builtin("exists_directory(+Path)", unsafe=True)
def exists_directory(m: Machine, path: Cell) -> bool:
    """Path names a directory."""
    return os.path.isdir(get_path(m, path))


@builtin("delete_file(+Path)", unsafe=True)
def delete_file(m: Machine, path: Cell) -> bool:
    """Remove a file."""
    with file_errors(path, "delete"):
        os.remove(get_path(m, path))
    return True
