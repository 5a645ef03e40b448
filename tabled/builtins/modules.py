"""Modules."""

from collections.abc import Iterator

from tabled.builtins.arguments import (
    each_item,
    get_atom,
    get_indicator,
    is_term,
    require_bound,
    session_of,
    strip_module,
)
from tabled.builtins.consulting import current_load
from tabled.builtins.registry import builtin, nondeterministic
from tabled.conversion import to_value
from tabled.loader.files import each_file
from tabled.loader.libraries import import_from, load_module
from tabled.loader.modules import begin_module, export, exports_of
from tabled.loader.sources import Claim
from wam.cells import USER, Cell, functor_arity, functor_name, is_atom, is_small
from wam.errors import domain_error, indicator, permission_error
from wam.machine import Machine
from wam.terms import arguments, callable_functor, list_items


def _is_operator(m: Machine, item: Cell) -> bool:
    return is_term(m, item, "op", 3)


def _names_and_arities(m: Machine, items: Cell) -> list[tuple[str, int]]:
    keys = [get_indicator(m, item)[1] for _, item in each_item(m, items) if not _is_operator(m, item)]
    return [(m.symbols.name(functor_name(key)), functor_arity(key)) for key in keys]


def _export(m: Machine, module: str, wanted: list[tuple[str, int]]) -> None:
    for each in wanted:
        export(session_of(m), m.program.predicate(m.symbols[module], m.program.key(*each)))


@builtin("module(+Name, +Exports)")
def module(m: Machine, name: Cell, exports: Cell) -> bool:
    """A directive: the rest of the file is the module Name, and exports a list of Name/Arity.

    An `op(Priority, Type, Name)` in the list defines that operator.
    """
    load = current_load(m, "module")
    operators = [to_value(m, item) for item in list_items(m, exports) if _is_operator(m, item)]
    begin_module(load, get_atom(m, name))
    _export(m, load.module, _names_and_arities(m, exports))
    return all(map(session_of(m).once, operators))


@builtin("export(:Indicators)")
def export_predicates(m: Machine, indicators: Cell) -> bool:
    """Export predicates from a module. As a directive, it makes its file the module of the same name."""
    for home, item in each_item(m, indicators):
        export(session_of(m), m.program.predicate(*get_indicator(m, item, home)))
    return True


@builtin("import(:Imports)")
def import_predicates(m: Machine, imports: Cell) -> bool:
    """`import Name/Arity, ... from Module` or `import(Module:Name/Arity)`: call these by their plain names.

    The module's file is loaded if it has not been. Library predicates need no import, but may have one.
    """
    session = session_of(m)
    into, imports = strip_module(m, imports)
    require_bound(imports)
    if is_term(m, imports, "from", 2):
        items, source = arguments(m, imports)
        spec, wanted = to_value(m, source), _names_and_arities(m, items)
    else:
        home, key = get_indicator(m, imports, into)
        spec, wanted = m.symbols.name(home), [(m.symbols.name(functor_name(key)), functor_arity(key))]
        into = m.symbols[session.sources.loading[-1].module] if session.sources.loading else USER
    import_from(session, spec, wanted, m.symbols.name(into))
    return True


def _use_module(m: Machine, files: Cell, imports: Cell | None, *, reexporting: bool = False) -> bool:
    session = session_of(m)
    excluding = imports is None or is_term(m, imports, "except", 1)
    named = []
    if imports is not None:
        items = arguments(m, imports)[0] if excluding else imports
        list_items(m, items)
        named = _names_and_arities(m, items)
    for into, spec in each_file(to_value(m, files), "user"):
        wanted = named
        if excluding:
            name = load_module(session, spec, into)
            if name and imports is None:
                session.sources.claim(Claim("use_module", into, name))
            keys = [each.key for each in exports_of(session, name)] if name else []
            offered = [(m.symbols.name(functor_name(key)), functor_arity(key)) for key in keys]
            wanted = [each for each in offered if each not in named]
        import_from(session, spec, wanted, into)
        if reexporting:
            _export(m, into, wanted)
    return True


@builtin("use_module(:Files)")
def use_module(m: Machine, files: Cell) -> bool:
    """Load a module's file, unless it is loaded, and import all that it exports."""
    return _use_module(m, files, None)


@builtin("use_module(:File, +Imports)")
def use_module_partly(m: Machine, file: Cell, imports: Cell) -> bool:
    """As use_module/1, but import only a list of Name/Arity, or all `except(List)`."""
    return _use_module(m, file, imports)


@builtin("reexport(:Files)")
def reexport(m: Machine, files: Cell) -> bool:
    """As use_module/1, and export what is imported."""
    return _use_module(m, files, None, reexporting=True)


@builtin("reexport(:File, +Imports)")
def reexport_partly(m: Machine, file: Cell, imports: Cell) -> bool:
    """As use_module/2, and export what is imported."""
    return _use_module(m, file, imports, reexporting=True)


@builtin("meta_predicate(:Heads)")
def meta_predicate(m: Machine, heads: Cell) -> bool:
    """Mark the arguments that belong to the caller's module, by an integer, `:`, `^` or `//` in a head.

    Called from another module, the predicate gets each of them as Module:Argument.
    """
    for home, head in each_item(m, heads):
        predicate = m.program.predicate(home, callable_functor(m, head))
        if m.program.is_protected(predicate):
            raise permission_error("modify", "static_procedure", indicator(predicate.key), "it is built in")
        marks = arguments(m, head)
        predicate.meta_arguments = tuple(i for i, mark in enumerate(marks) if _is_meta(m, mark))
        m.program.unlink(predicate.key)
        session_of(m).sources.claim(Claim("meta_predicate", predicate))
    return True


def _is_meta(m: Machine, mark: Cell) -> bool:
    require_bound(mark)
    if is_small(mark) or (is_atom(mark) and m.symbols.name(mark) in (":", "^", "//")):
        return True
    if not is_atom(mark):
        raise domain_error("meta_argument_specifier", mark)
    return False


@nondeterministic("current_module(?Module)")
def current_module(m: Machine, _module: Cell) -> Iterator[list[Cell]]:
    """Module is `user`, or a module that has been loaded."""
    for name in ["user", *session_of(m).sources.modules]:
        yield [m.symbols[name]]
