"""Finding the file that a name means."""

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

from tabled.errors import iso_error
from tabled.terms import Term, Value, Var, split_list

if TYPE_CHECKING:
    from tabled.session import Session

EXTENSIONS = (".P", ".pl")


def find_file(session: "Session", name: str, *, exact_first: bool = False) -> str | None:
    """A file that is being consulted looks beside itself first, and then in the working directory."""
    beside = [os.path.dirname(load.file.name) for load in session.sources.loading[-1:] if load.file.path]
    endings = ("", *EXTENSIONS) if exact_first or name.endswith(EXTENSIONS) else (*EXTENSIONS, "")
    for folder in [*beside, ""] if "\0" not in name else ():
        path = os.path.join(folder, os.path.expanduser(name))
        for ending in endings:
            if os.path.exists(path + ending) and not os.path.isdir(path + ending):
                return path + ending
    return None


def stamp(path: str) -> tuple[int, int] | None:
    """Something that changes when the file does, or None if there is no such file."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


def file_name(spec: Value) -> str:
    """The name that an atom, a string or a path such as `data/edges` gives."""
    parts = []
    rest = spec
    while isinstance(rest, Term) and rest.name == "/" and len(rest.args) == 2:
        rest, last = rest.args
        parts.append(last)
    texts = []
    for part in [rest, *reversed(parts)]:
        if isinstance(part, Var):
            raise iso_error("instantiation_error")
        if (text := text_of(part)) is None:
            raise iso_error("domain_error", "source_sink", spec)
        texts.append(text)
    return "/".join(texts)


def text_of(value: Value) -> str | None:
    """The text of an atom, or of a string under any `double_quotes` flag."""
    if isinstance(value, str):
        return value
    if not isinstance(value, list) or not value:
        return None
    characters = []
    for item in value:
        if isinstance(item, int) and 0 < item <= 0x10FFFF and not 0xD800 <= item <= 0xDFFF:
            characters.append(chr(item))
        elif isinstance(item, str) and len(item) == 1:
            characters.append(item)
        else:
            return None
    return "".join(characters)


def each_file(specs: Value, module: str) -> Iterator[tuple[str, Value]]:
    """The files of a list, or the one file, each with the module that it is for."""
    pending = [(module, specs)]
    while pending:
        module, spec = pending.pop()
        match spec:
            case Term(":", (str(inner), qualified)):
                pending.append((inner, qualified))
            case [int(), *_]:  # a string
                yield module, spec
            case list() | Term(".", (_, _)):
                items, tail = split_list(spec)
                if tail != []:
                    raise iso_error("type_error", "list", spec)
                pending += [(module, item) for item in reversed(items)]
            case _:
                yield module, spec
