"""The clause database, and declarations about predicates."""

from tabled.builtins.arguments import each_item, get_indicator, session_of, strip_module
from tabled.builtins.registry import builtin, procedure
from wam.cells import Cell
from wam.database import Assert, Inspect
from wam.machine import Machine
from wam.predicates import Predicate
from wam.procedures import Procedure
from wam.terms import callable_functor
from wam.unify import unify


def declared(m: Machine, module: Cell, item: Cell) -> Predicate:
    """The predicate that a declaration names, which exists from now on."""
    predicate = m.program.predicate(*get_indicator(m, item, module))
    session_of(m).sources.note_declared(predicate)
    m.program.declare(predicate)
    return predicate


@procedure("assertz(:Clause)", "assert(:Clause)")
def assertz(key: Cell) -> Procedure:
    """Add Clause as the last of its predicate. Calls that are already running do not see it."""
    return Assert(key, False)


@procedure("asserta(:Clause)")
def asserta(key: Cell) -> Procedure:
    """Add Clause as the first of its predicate."""
    return Assert(key, True)


@procedure("clause(:Head, ?Body)")
def clause(key: Cell) -> Procedure:
    """Head :- Body unifies with a clause of the program, static or dynamic. A fact's Body is `true`."""
    return Inspect(key)


@procedure("retract(:Clause)")
def retract(key: Cell) -> Procedure:
    """Remove a clause that unifies with Clause, and another on backtracking."""
    return Inspect(key)


@builtin("$dynamic_head(+Head, -Module, -Plain)")
def dynamic_head(m: Machine, qualified: Cell, module_out: Cell, plain_out: Cell) -> bool:
    module, head = strip_module(m, qualified)
    predicate = m.program.definition(module, callable_functor(m, head))
    m.program.make_dynamic(predicate)
    return unify(m, module_out, module) and unify(m, plain_out, head)


@builtin("abolish(:Indicator)")
def abolish(m: Machine, indicator: Cell) -> bool:
    """Remove the dynamic predicate Name/Arity, with its clauses and declarations."""
    predicate = m.program.definition(*get_indicator(m, indicator))
    selection = m.program.make_dynamic(predicate)
    for clause in selection.clauses.current():
        selection.clauses.erase(clause)
    selection.tidy(m.program.machines)
    m.program.undefine(predicate)
    return True


@builtin("multifile(:Indicators)")
def multifile(m: Machine, indicators: Cell) -> bool:
    """Declare predicates that take clauses from several files."""
    for module, item in each_item(m, indicators):
        declared(m, module, item).multifile = True
    return True


@builtin("discontiguous(:Indicators)")
def discontiguous(m: Machine, indicators: Cell) -> bool:
    """Declare predicates whose clauses are not together in their file."""
    for module, item in each_item(m, indicators):
        declared(m, module, item)
    return True
