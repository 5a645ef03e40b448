"""Declaring modules, and what they export and import."""

import os
import re
from typing import TYPE_CHECKING

from tabled.errors import iso_error
from tabled.loader.definitions import indicator_of
from tabled.loader.sources import Claim
from tabled.loader.unloading import release
from tabled.syntax.lexer import lexer_for
from tabled.syntax.source import SourceFile
from tabled.syntax.writer import abbreviate
from wam.cells import SYSTEM
from wam.predicates import Predicate

if TYPE_CHECKING:
    from tabled.loader.load import Load
    from tabled.session import Session

_EXPORT = re.compile(r":-[\s(]*export\b")


def begin_module(load: "Load", name: str) -> None:
    sources, source = load.session.sources, load.source
    other = sources.modules.get(name)
    if name == "user":
        objection = None
    elif name == "system":
        objection = "the name is the library's"
    elif source.module not in (None, name):
        objection = f"{source.name} is already the module {source.module}"
    elif other not in (None, source) and other and other.path and source.path:
        objection = f"{other.name} defines it"
    else:
        objection = None
        source.module = name
        sources.modules[name] = source
        sources.claim(Claim("module", name))
    if objection:
        load.is_abandoned = True  # or its clauses would land in the wrong module
        raise iso_error("permission_error", "create", "module", name, message=objection)
    load.module = name


def begin_xsb_module(load: "Load", file: SourceFile) -> None:
    """A file with `:- export` anywhere in it, or in its .H header, is the module named after it."""
    stem, extension = os.path.splitext(file.name)
    has_header = extension == ".P" and os.path.isfile(stem + ".H")
    with load.collecting_errors():
        if _has_export(file) or (has_header and _has_export(SourceFile(stem + ".H"))):
            begin_module(load, os.path.basename(stem))
            load.source.is_xsb_module = True
        if has_header:
            load.include(os.path.abspath(stem + ".H"))


def _has_export(file: SourceFile) -> bool:
    if not any(_EXPORT.search(piece) for piece in file.pieces()):
        return False
    start: list[object] = []  # the first tokens of the present clause
    for token in iter(lexer_for("".join(file.pieces())).token, None):
        if token.type == "END":
            start = []
        elif len(start) < 2 and token.type != "(":
            start.append(token.value)
            if start in ([":-", "export"], [":-", "module"]):
                return start[1] == "export"
    return False


def export(session: "Session", predicate: Predicate) -> None:
    session.program.modules[predicate.module].exports.add(predicate.key)
    session.sources.claim(Claim("export", predicate))


def exports_of(session: "Session", module: str) -> list[Predicate]:
    program = session.program
    home = program.symbols[module]
    return [program.predicate(home, key) for key in sorted(program.modules[home].exports)]


def import_exports(session: "Session", module: str, into: str) -> None:
    """Import all that a module exports, now and whenever it is loaded again."""
    session.sources.claim(Claim("use_module", into, module))
    for predicate in exports_of(session, module):
        import_predicate(session, predicate, into)


def refresh_importers(session: "Session", module: str, before: list[Predicate]) -> None:
    """A module that exported `before` has been loaded again."""
    program, sources = session.program, session.sources
    now = exports_of(session, module)
    for use, holders in list(sources.holders.items()):
        if use.kind == "use_module" and use.exporter == module:
            for predicate in set(before) ^ set(now):
                local = program.predicate(program.symbols[str(use.subject)], predicate.key)
                for holder in holders if local is not predicate else ():
                    if predicate in before:
                        release(session, Claim("import", local, predicate), holder)
                    else:
                        _connect(session, local, predicate)
                        sources.grant(Claim("import", local, predicate), holder)


def import_predicate(session: "Session", predicate: Predicate, into: str) -> None:
    """Have calls in the module `into` reach the predicate, unless that module has its own."""
    local = session.program.predicate(session.program.symbols[into], predicate.key)
    if local.module == SYSTEM:
        raise iso_error("permission_error", "modify", "module", into)
    if local is not predicate:
        _connect(session, local, predicate)
        session.sources.claim(Claim("import", local, predicate))


def _connect(session: "Session", local: Predicate, predicate: Predicate) -> None:
    program = session.program
    into = program.symbols.name(local.module)
    imports = program.modules[local.module].imports
    present = program.definition(local.module, local.key)
    if present.defined and SYSTEM not in (present.module, predicate.module):
        names = [abbreviate(indicator_of(session, each)) for each in (predicate, present)]
        if present is local:
            session.warn(f"{names[0]} is hidden in {into}, which has its own {names[1]}")
        elif present is not program.definition(predicate.module, predicate.key):
            session.warn(f"{into} now imports {names[0]} in place of {names[1]}")
    imports[local.key] = predicate.module
    program.unlink(local.key)
    if present is not program.definition(local.module, local.key) and not session.tabling.depth():
        session.abolish_all_tables()
