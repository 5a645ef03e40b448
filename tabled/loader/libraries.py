"""Finding a module by name: among those loaded, in the library, or in a file."""

import os
from typing import TYPE_CHECKING

from tabled.errors import iso_error
from tabled.loader.consulting import consult_file
from tabled.loader.files import file_name, find_file
from tabled.loader.modules import import_predicate
from tabled.terms import Term, Value
from wam.cells import COLON, COMMA, SYSTEM, Cell, functor_arity, functor_name
from wam.machine import Machine
from wam.predicates import Predicate
from wam.terms import new_compound

if TYPE_CHECKING:
    from tabled.session import Session

# Modules of XSB and SWI-Prolog whose predicates, as far as we have them, need no importing.
COVERED = frozenset(
    """
    aggregate aggregs apply apply_macros assert assoc assoc_xsb backcomp basics between consult curr_sym
    dbclause dcg debug edinburgh error error_handler eval file_io format gensym hilogsym increval iso_ext
    listing lists listutil loader machine num_vars ordsets pairs proc_files prolog_db random readutil setof
    sort standard statistics std_xsb string sub_atom subsumes swi system tables tabling term_exp terms wfs
    write_term xsb_read xsb_writ yall
    """.split()  # noqa: SIM905
)

_UNSUPPORTED = {
    "constraints": "bounds chr chr_d clp clpb clpfd clpq clpqr clpr clpz constraintLib simplex when",
    "threads": "mutex_xsb thread thread_pool threadutil",
    "foreign code and networking": "curl foreign http janus libwww odbc odbc_call shlib socket xsbpy",
}


def _refuse_unsupported(name: str) -> None:
    for what, names in _UNSUPPORTED.items():
        if name.partition("/")[0] in names.split():
            raise iso_error("existence_error", "library", name, message=f"there is no support for {what}")


def is_library(spec: Value) -> bool:
    """Whether the file is `library(Name)`, which is an error unless the library covers it."""
    match spec:
        case Term("library", (inner,)):
            name = file_name(inner)
            _refuse_unsupported(name)
            if name not in COVERED:
                raise iso_error("existence_error", "library", name)
            return True
    return False


def is_library_name(session: "Session", name: str) -> bool:
    """Whether a bare name, as in XSB's `[basics]`, means a module of the library."""
    if name in session.sources.modules or (not session.sandbox and find_file(session, name)):
        return False
    _refuse_unsupported(name)
    return name in COVERED


def load_module(session: "Session", spec: Value, into: str) -> str | None:
    """Load a module's file if need be, and give the module's name, or None for a file that is no module."""
    if is_library(spec):
        return "system"
    name = file_name(spec)
    if name in ("user", "usermod"):
        return "user"
    if is_library_name(session, name):
        return "system"
    if name in session.sources.modules and (session.sandbox or not find_file(session, name)):
        return name
    if session.sandbox:
        raise iso_error("permission_error", "open", "source_sink", name, message="this is a sandbox")
    return consult_file(session, name, again=False, into=into, importing=False).module


def import_from(session: "Session", spec: Value, wanted: list[tuple[str, int]], into: str) -> None:
    """Import the predicates with these names and arities."""
    program = session.program
    in_library = all(program.library.exports(program, program.key(*each)) for each in wanted)
    if isinstance(spec, str) and spec in session.sources.modules:
        module: str | None = spec
    elif isinstance(spec, str) and spec in COVERED and in_library:
        module = "system"  # whatever file of that name is at hand
    else:
        module = load_module(session, spec, into)
    for each in wanted if module else ():
        key = program.key(*each)
        if module != "system":
            import_predicate(session, program.predicate(program.symbols[module or ""], key), into)
        elif into != "user" and program.library.exports(program, key):
            program.resolve(program.predicate(SYSTEM, key))  # so that a definition in `user` cannot hide it
            import_predicate(session, program.predicate(SYSTEM, key), into)


def autoload_goal(m: Machine, predicate: Predicate) -> Cell | None:
    """For a call to an unknown Module:Goal, a goal that loads the module's file and calls it again."""
    session: Session = m.host
    name = m.symbols.name(predicate.module)
    if session.sandbox or name in session.sources.modules or not name.isidentifier():
        return None
    path = find_file(session, name)
    if path is None or os.path.realpath(path) in session.sources.files:
        return None
    parts = [m.argument(i) for i in range(functor_arity(predicate.key))]
    call = new_compound(m, COLON, [predicate.module, new_compound(m, functor_name(predicate.key), parts)])
    load = new_compound(m, m.symbols["$autoload"], [m.symbols[path]])
    return new_compound(m, COMMA, [new_compound(m, COLON, [SYSTEM, load]), call])
