"""Asking which predicates exist, and what they are like."""

from collections.abc import Iterator

from tabled.builtins.arguments import MAX_ARITY, get_indicator, is_term, part_of, unify_value
from tabled.builtins.registry import builtin, catalogue
from tabled.builtins.stream_arguments import get_output
from tabled.builtins.writing import term_text
from tabled.terms import Term, Value
from wam.cells import (
    SYSTEM,
    USER,
    Cell,
    functor,
    functor_arity,
    functor_name,
    is_atom,
    is_ref,
    is_small,
    small,
    untag,
)
from wam.errors import existence_error, indicator, type_error
from wam.machine import Machine
from wam.numbers import number_value
from wam.opcodes import INTEGER_TYPE
from wam.predicates import Predicate
from wam.terms import (
    arguments,
    callable_functor,
    new_compound,
    new_list,
    new_skeleton,
    require_acyclic,
    resolve,
)
from wam.unify import type_of, unify


def _qualifier(m: Machine, term: Cell, module: Cell = USER) -> tuple[Cell, Cell]:
    """Like `strip_module`, but the module may be unbound."""
    require_acyclic(m, term)
    while is_term(m, term, ":", 2):
        module, term = arguments(m, term)
        if not is_ref(module) and not is_atom(module):
            raise type_error("module", module)
    return module, term


def _user_predicates(m: Machine, module: Cell, name: Cell, arity: Cell) -> Iterator[tuple[Cell, Cell]]:
    """The module and functor of each that matches, whether it is that module's own or imported."""
    modules = m.program.modules
    for home in list(modules) if is_ref(module) else [module]:
        if home == SYSTEM or home not in modules:
            continue
        if is_atom(name) and is_small(arity):
            keys = [functor(name, untag(arity))] if untag(arity) <= MAX_ARITY else []
        else:
            keys = list({**modules[home].predicates, **modules[home].imports})
        for key in keys:
            if (
                (is_ref(name) or name == functor_name(key))
                and (is_ref(arity) or arity == small(functor_arity(key)))
                and (key in modules[home].predicates or key in modules[home].imports)
                and m.program.definition(home, key).defined
            ):
                yield home, key


@builtin("$current_predicates(+Indicator, -Pattern, -List)")
@part_of("current_predicate", 1)
def current_predicates(m: Machine, term: Cell, pattern: Cell, result: Cell) -> bool:
    """Pattern is p(Module, Name, Arity) for Indicator, and List has its instances."""
    module, plain = _qualifier(m, term)
    if is_ref(plain):
        unify(m, plain, new_skeleton(m, m.program.key("/", 2)))
        plain = resolve(m, plain)
    if not is_term(m, plain, "/", 2):
        raise type_error("predicate_indicator", plain)
    name, arity = arguments(m, plain)
    module, name = _qualifier(m, name, module)
    is_arity = type_of(m, arity) == INTEGER_TYPE and number_value(m, arity) >= 0
    if not (is_ref(name) or is_atom(name)) or not (is_ref(arity) or is_arity):
        raise type_error("predicate_indicator", plain)
    row = m.symbols["p"]
    found = [
        new_compound(m, row, [home, functor_name(key), small(functor_arity(key))])
        for home, key in _user_predicates(m, module, name, arity)
    ]
    return unify(m, pattern, new_compound(m, row, [module, name, arity])) and unify(
        m, result, new_list(m, found)
    )


@builtin("$qualifier(?Term, -Module, -Plain)")
def qualifier(m: Machine, term: Cell, module: Cell, plain: Cell) -> bool:
    home, rest = _qualifier(m, term)
    return unify(m, module, home) and unify(m, plain, rest)


@builtin("$built_ins(-Indicators)")
def built_ins(m: Machine, result: Cell) -> bool:
    program = m.program
    public = [pair for pair in sorted(catalogue()) if program.library.exports(program, program.key(*pair))]
    return unify_value(m, result, [Term("/", pair) for pair in public])


def _properties(m: Machine, module: Cell, predicate: Predicate) -> Iterator[Value]:
    yield from ("defined", "visible", "dynamic" if predicate.dynamic else "static")
    if predicate.module == SYSTEM:
        yield "built_in"
    elif predicate.module not in (module, USER):
        yield Term("imported_from", (m.symbols.name(predicate.module),))
    if predicate.key in m.program.modules[predicate.module].exports:
        yield "exported"
    if predicate.multifile:
        yield "multifile"
    if predicate.tabled:
        yield "tabled"
    if predicate.module != SYSTEM and predicate.selection is not None:
        clauses = predicate.selection.clauses
        yield Term("number_of_clauses", (clauses.count - clauses.erased,))


@builtin("$predicate_properties(+Module, +Head, -Properties)")
@part_of("predicate_property", 2)
def predicate_properties(m: Machine, module: Cell, head: Cell, result: Cell) -> bool:
    predicate = m.program.resolve(m.program.predicate(module, callable_functor(m, head)))
    return predicate is not None and unify_value(m, result, list(_properties(m, module, predicate)))


@builtin("wam_listing(:Indicator)")
def wam_listing(m: Machine, term: Cell) -> bool:
    """Write the abstract machine's instructions for the predicate Name/Arity."""
    from wam.listing import listing  # seldom needed

    module, key = get_indicator(m, term)
    predicate = m.program.resolve(m.program.predicate(module, key))
    if predicate is None:
        raise existence_error("procedure", indicator(key))
    stream = get_output(m)
    for line in listing(m.program, predicate, lambda constant: term_text(m, constant, quoted=True)):
        stream.write(line + "\n")
    return True
