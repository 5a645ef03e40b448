"""Switching the tracer, and what library/tracing.P needs from Python."""

from typing import NoReturn

from tabled.builtins.arguments import (
    each_item,
    get_atom,
    get_indicator,
    get_integer,
    session_of,
    strip_module,
)
from tabled.builtins.explanation import get_object
from tabled.builtins.registry import builtin, procedure
from tabled.explanation.tracing import Tracer, Trap
from tabled.search import Restart
from wam.cells import Cell, Index, functor_arity, functor_name, is_atom, small
from wam.errors import type_error
from wam.machine import Machine
from wam.metacall import spread_arguments
from wam.procedures import Procedure
from wam.terms import callable_functor, resolve
from wam.unify import unify


def tracer_of(m: Machine) -> Tracer:
    return session_of(m).state(Tracer)


def switched(m: Machine) -> NoReturn:
    tracer_of(m).apply(m)
    raise Restart


def spy_points(m: Machine, specification: Cell) -> set[tuple[str, int | None]]:
    points: set[tuple[str, int | None]] = set()
    for _, item in each_item(m, specification):
        if is_atom(item):
            points.add((m.symbols.name(item), None))
        else:
            key = get_indicator(m, item)[1]
            points.add((m.symbols.name(functor_name(key)), functor_arity(key)))
    return points


@builtin("trace")
def trace(m: Machine) -> bool:
    """Until notrace/0, write to `user_error` the Call, Exit, Redo and Fail of each goal, and each event
    in the tables: a table's creation, use and completion, and the arrival of an answer.
    """
    tracer_of(m).everything = True
    switched(m)


@builtin("notrace")
def notrace(m: Machine) -> bool:
    """Undo trace/0. Spy points stay."""
    tracer_of(m).everything = False
    switched(m)


@builtin("spy(+Predicates)")
def spy(m: Machine, predicates: Cell) -> bool:
    """Trace only these predicates, in any module. Each is Name/Arity, or Name for every arity."""
    tracer_of(m).spied |= spy_points(m, predicates)
    switched(m)


@builtin("nospy(+Predicates)")
def nospy(m: Machine, predicates: Cell) -> bool:
    """Undo spy/1 for these predicates."""
    tracer, points = tracer_of(m), spy_points(m, predicates)
    tracer.spied = {point for point in tracer.spied - points if (point[0], None) not in points}
    switched(m)


@builtin("nospyall")
def nospyall(m: Machine) -> bool:
    """Undo every spy/1."""
    tracer_of(m).spied.clear()
    switched(m)


@builtin("$call_number(-Number)")
def call_number(m: Machine, number: Cell) -> bool:
    tracer_of(m).calls += 1
    return unify(m, number, small(tracer_of(m).calls))


@builtin("$port(+Port, +Number, +Goal)")
def port(m: Machine, name: Cell, number: Cell, goal: Cell) -> bool:
    if tracer_of(m).shows(m.program, callable_functor(m, strip_module(m, goal)[1])):
        tracer_of(m).port(m, get_atom(m, name), get_integer(m, number), goal)
    return True


class Untraced(Procedure):
    def run(self, m: Machine) -> Index:
        goal = strip_module(m, resolve(m, m.argument(0)))[1]
        trap = get_object(m, resolve(m, m.argument(1)), Trap)
        if callable_functor(m, goal) != trap.predicate.key:
            raise type_error("traced_goal", goal)
        spread_arguments(m, goal, functor_arity(trap.predicate.key), 0)
        return trap.target


@procedure("$untraced(+Goal, +Trap)")
def untraced(_: Cell) -> Procedure:
    return Untraced()
