"""Loading programs."""

import os
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from tabled.builtins.arguments import get_atom, require_bound, session_of, strip_module, unify_value
from tabled.builtins.registry import builtin, nondeterministic
from tabled.builtins.stream_arguments import get_input
from tabled.conversion import to_cell, to_value
from tabled.loader.consulting import consult_file, consult_text, make
from tabled.loader.expansion import hook_modules
from tabled.loader.files import each_file, file_name
from tabled.loader.grammars import defines_connects
from tabled.loader.libraries import is_library, is_library_name
from tabled.loader.modules import import_exports
from tabled.syntax.dcg import translate_rule
from tabled.syntax.lexer import lexer_for
from tabled.syntax.parser import split_clauses
from tabled.terms import Term, Value, Var
from wam import clock
from wam.cells import Cell
from wam.errors import domain_error, permission_error, type_error
from wam.machine import Machine
from wam.terms import list_items
from wam.unify import unify

if TYPE_CHECKING:
    from tabled.loader.load import Load


def current_load(m: Machine, directive: str) -> "Load":
    if not session_of(m).sources.loading:
        raise permission_error("call", "directive", directive, "it belongs in a file")
    return session_of(m).sources.loading[-1]


def _typed_text(m: Machine) -> str:
    """The standard input, up to the line with the clause `end_of_file.`"""
    stream = get_input(m, [m.symbols["user_input"]])
    lines = []
    while stream.peek():
        clock.poll(m.deadline)
        lines.append(stream.take_held())
        if "end_of_file" in lines[-1] and any(map(_is_end_of_file, split_clauses("".join(lines))[0])):
            break
    return "".join(lines)


def _is_end_of_file(clause: str) -> bool:
    return [token.value for token in islice(iter(lexer_for(clause).token, None), 3)] == ["end_of_file", "."]


def load_files(m: Machine, files: Value, *, again: bool = True, dynamic: bool = False) -> bool:
    session = session_of(m)
    for module, spec in each_file(files, "user"):
        if spec == "user":
            consult_text(session, _typed_text(m), "user")
        elif not (is_library(spec) or is_library_name(session, file_name(spec))):
            caller = session.sources.modules.get(module)
            into = "user" if caller and caller.is_xsb_module else module
            source = consult_file(session, file_name(spec), again=again, into=into, dynamic=dynamic)
            if source.module and into != module:
                import_exports(session, source.module, module)
    return True


@builtin("consult(:Files)", "reconsult(:Files)", "compile(:Files)", unsafe=True)
def consult(m: Machine, files: Cell) -> bool:
    """Load a file or a list of files, each in place of whatever it gave before.

    `.P` or `.pl` may be left off. A faulty clause does not stop the rest from loading; the first error
    is raised at the end of its file. The file `user` is the standard input, up to `end_of_file.`
    """
    return load_files(m, to_value(m, files))


@builtin("consult(:Files, +Options)", "compile(:Files, +Options)", unsafe=True)
def consult_with_options(m: Machine, files: Cell, options: Cell) -> bool:
    """As consult/1. The options are for XSB's compiler, and change nothing."""
    list_items(m, options)
    return load_files(m, to_value(m, files))


@builtin("'.'(:File, :Files)", unsafe=True)
def consult_list(m: Machine, first: Cell, rest: Cell) -> bool:
    """`[File, ...]` consults the files."""
    return load_files(m, Term(".", (to_value(m, first), to_value(m, rest))))


@builtin("ensure_loaded(:Files)", unsafe=True)
def ensure_loaded(m: Machine, files: Cell) -> bool:
    """Consult those of the files that have not been loaded."""
    return load_files(m, to_value(m, files), again=False)


@builtin("load_files(:Files, +Options)", unsafe=True)
def load_files_with_options(m: Machine, files: Cell, options: Cell) -> bool:
    """As consult/1 or, with the option `if(not_loaded)`, as ensure_loaded/1. Other options are ignored."""
    given = [to_value(m, option) for option in list_items(m, options)]
    return load_files(m, to_value(m, files), again=Term("if", ("not_loaded",)) not in given)


@builtin("load_dyn(:Files)", "load_dync(:Files)", unsafe=True)
def load_dyn(m: Machine, files: Cell) -> bool:
    """As consult/1, but every predicate that has clauses in the files becomes dynamic."""
    return load_files(m, to_value(m, files), dynamic=True)


@builtin("ensure_dyn_loaded(:Files)", unsafe=True)
def ensure_dyn_loaded(m: Machine, files: Cell) -> bool:
    """As load_dyn/1, for those of the files that have not been loaded."""
    return load_files(m, to_value(m, files), again=False, dynamic=True)


@builtin("$autoload(+File)", unsafe=True)
def autoload(m: Machine, file: Cell) -> bool:
    consult_file(session_of(m), get_atom(m, file), again=False, importing=False)
    return True


@builtin("include(+File)", unsafe=True)
def include(m: Machine, file: Cell) -> bool:
    """A directive: read File as if its text stood here."""
    current_load(m, "include").include(file_name(to_value(m, file)))
    return True


@builtin("make", unsafe=True)
def make_changed(m: Machine) -> bool:
    """Consult again every loaded file that has changed, or that includes one that has."""
    make(session_of(m))
    return True


@builtin("$defer(+Goal, +When)")
def defer(m: Machine, goal: Cell, when: Cell) -> bool:
    """Fails if the goal is to run at once."""
    sources = session_of(m).sources
    require_bound(strip_module(m, goal)[1])
    moment = get_atom(m, when)
    if moment not in ("after_load", "main", "now"):
        raise domain_error("initialization_time", when, "use after_load, main or now")
    if moment == "now" or not sources.loading:
        return False
    sources.has_run_main |= moment == "main"
    load = sources.loading[-1]
    load.initialization.append((load.file, load.line, Term(":", ("user", to_value(m, goal)))))
    return True


@nondeterministic("prolog_load_context(?Key, ?Value)")
def prolog_load_context(m: Machine, _key: Cell, _value: Cell) -> Iterator[list[Cell]]:
    """While a file loads: its `source`, the `file` being read, that file's `directory`, and the `module`."""
    context = {}
    for load in session_of(m).sources.loading[-1:]:
        context["module"] = load.module
        if load.source.path and load.file.path:
            context |= {"source": load.source.path, "file": load.file.path}
            context["directory"] = os.path.dirname(load.file.path)
    for key, value in context.items():
        yield [m.symbols[key], m.symbols[value]]


@nondeterministic("source_file(?File)", unsafe=True)
def source_file(m: Machine, _file: Cell) -> Iterator[list[Cell]]:
    """File is the absolute name of a file that has been consulted."""
    for path in list(session_of(m).sources.files):
        yield [m.symbols[path]]


@builtin("dcg_translate_rule(:Rule, -Clause)")
def dcg_translate_rule(m: Machine, rule: Cell, clause: Cell) -> bool:
    """Clause is what the grammar rule `Head --> Body` is loaded as."""
    module, rule = strip_module(m, rule)
    require_bound(rule)
    connects = defines_connects(session_of(m), m.symbols.name(module))
    variables: dict[str, Cell] = {}

    def name_variable(cell: Cell) -> Var:
        variables[f"_{cell}"] = cell
        return Var(f"_{cell}")

    value = to_value(m, rule, name_variable)
    if not isinstance(value, Term):
        raise type_error("grammar_rule", rule)
    return unify(m, clause, to_cell(m, translate_rule(value, connects=connects), variables))


@builtin("$expansion_hooks(-Modules)")
def expansion_hooks(m: Machine, modules: Cell) -> bool:
    loading = session_of(m).sources.loading
    return unify_value(m, modules, hook_modules(session_of(m), loading[-1].module if loading else "user"))
