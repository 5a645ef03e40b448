"""Loading a file or a text, and loading again the files that have changed."""

import os
from typing import TYPE_CHECKING

from tabled.errors import PrologError, ResourceError
from tabled.loader.files import find_file, stamp
from tabled.loader.load import Load, raise_all
from tabled.loader.modules import import_exports
from tabled.loader.sources import Source
from tabled.loader.unloading import claim_declarations
from tabled.syntax.source import SourceFile

if TYPE_CHECKING:
    from tabled.session import Session


def consult_file(
    session: "Session",
    name: str,
    *,
    again: bool = True,
    into: str = "user",
    dynamic: bool = False,
    importing: bool = True,
) -> Source:
    """Load a file in place of whatever it gave before. If it is a module, `into` imports its exports."""
    sources = session.sources
    path = find_file(session, name) or name  # if there is none, reading it will say what is wrong
    source = sources.files.get(os.path.realpath(path)) if "\0" not in path else None
    errors = []
    is_loading = any(load.source is source for load in sources.loading)
    if source is None or ((again or source.is_partial) and not is_loading):
        before = stamp(path)
        file = SourceFile(path)
        _prepare(session)
        if source is None:
            source = sources.files[os.path.realpath(path)] = sources.add(path, os.path.realpath(path))
        source.name, source.stamp, source.into, source.dynamic = path, before, into, dynamic
        errors = Load(session, source).run(file, importing)
    elif importing and source.module:
        import_exports(session, source.module, into)
    raise_all(errors)
    return source


def consult_text(session: "Session", text: str, name: str = "<text>") -> None:
    """Load a text, in addition to what is there."""
    _prepare(session)
    raise_all(Load(session, session.sources.add(name, None)).run(text.removeprefix("\ufeff"), True))


def make(session: "Session") -> None:
    """Load again each file that has changed, or that includes one that has. A deleted file stays loaded."""
    errors = []
    for path, source in list(session.sources.files.items()):
        if stamp(path) and any(map(_has_changed, [source, *source.included.values()])):
            name = source.name if os.path.realpath(source.name) == path else path
            try:
                consult_file(session, name, into=source.into, dynamic=source.dynamic, importing=False)
            except ResourceError:
                raise
            except PrologError as error:
                errors.append(error)
    raise_all(errors)


def _has_changed(source: Source) -> bool:
    if source.path is None or source.stamp is None:
        return False
    return source.is_partial or stamp(source.path) != source.stamp


def _prepare(session: "Session") -> None:
    Load.require_room(session)
    session.abolish_all_tables()
    claim_declarations(session)
