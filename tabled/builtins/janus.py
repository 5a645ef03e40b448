"""Calling Python from Prolog, by the Janus convention that XSB and SWI-Prolog share."""

import importlib
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from typing import Any

from tabled.builtins.arguments import get_atom
from tabled.builtins.registry import builtin, nondeterministic
from tabled.conversion import to_cell, to_value
from tabled.errors import iso_error
from tabled.exceptions import call_python
from tabled.opaque import Opaque
from tabled.syntax.writer import write_term
from tabled.terms import Term, Value, Var, rebuild
from wam.cells import NIL, Cell, functor
from wam.clock import poll
from wam.errors import domain_error
from wam.machine import Machine
from wam.terms import callable_functor, fresh_variable, list_items, nth_argument
from wam.unify import unify

Step = tuple[Sequence[Any], Callable[[list[Any]], Any]]  # see `rebuild`

CONSTANTS = {"none": None, "true": True, "false": False}
_END = object()


@builtin("py_call(+Call, -Result)", "py_call(+Call, -Result, +Options)", unsafe=True)
def py_call(m: Machine, call: Cell, result: Cell, options: Cell = NIL) -> bool:
    """Evaluate Call in Python. It is `function(Arguments...)` for a built-in function, or a module or
    object followed by `:attribute` and `:method(Arguments...)` steps. An argument `name=Value` is a
    keyword argument. With the option `py_object(true)`, a container in Result stays a Python object.
    """
    by_reference = wants_objects(m, options)
    value = call_python(m, evaluate, to_value(m, call))
    return unify(m, result, call_python(m, result_cell, m, value, by_reference))


@builtin("py_call(+Call)", unsafe=True)
def py_call_for_effect(m: Machine, call: Cell) -> bool:
    """Evaluate Call as py_call/2 does and ignore its result, or carry out `Object:attribute = Value`."""
    call_python(m, execute, to_value(m, call))
    return True


@nondeterministic("py_iter(+Call, -Item)", "py_iter(+Call, -Item, +Options)", unsafe=True)
def py_iter(m: Machine, *arguments: Cell) -> Iterator[Sequence[Cell]]:
    """Evaluate Call as py_call/2 does, and give the items of its result one by one on backtracking."""
    by_reference = len(arguments) == 3 and wants_objects(m, arguments[2])
    items = call_python(m, iter, call_python(m, evaluate, to_value(m, arguments[0])))
    while (item := call_python(m, next, items, _END)) is not _END:
        yield fresh_variable(m), call_python(m, result_cell, m, item, by_reference), fresh_variable(m)


def wants_objects(m: Machine, options: Cell) -> bool:
    wanted = False
    for option in list_items(m, options):
        known = callable_functor(m, option) == functor(m.symbols["py_object"], 1)
        if not known or (value := get_atom(m, nth_argument(m, option, 0))) not in ("true", "false"):
            raise domain_error("py_call_option", option)
        wanted = value == "true"
    return wanted


def execute(call: Value) -> None:
    match call:
        case Term("=", (Term(":", (_, _)) as place, value)):
            *path, name = steps(place)
            if type(name) is not str:
                raise iso_error("type_error", "atom", name)
            setattr(follow(path), name, to_object(value))
        case _:
            evaluate(call)


def evaluate(call: Value) -> Any:
    return follow(steps(call))


def steps(call: Value) -> list[Value]:
    path, pending = [], [call]
    while pending:
        if isinstance(step := pending.pop(), Term) and step.name == ":" and len(step.args) == 2:
            pending += reversed(step.args)
        else:
            path.append(step)
    return path


def follow(path: list[Value]) -> Any:
    first, *rest = path
    if isinstance(first, Opaque):
        target = first.value
    elif isinstance(first, str):
        target = importlib.import_module(first)
    else:
        target, rest = importlib.import_module("builtins"), path
    for step in rest:
        match step:
            case Var():
                raise iso_error("instantiation_error")
            case str():
                target = getattr(target, step)
            case Term("()", (str(name),)):  # how name() is read
                target = getattr(target, name)()
            case Term(name, arguments):
                target = apply(getattr(target, name), arguments)
            case _:
                raise iso_error("type_error", "callable", step)
    return target


def apply(function: Callable[..., Any], arguments: Sequence[Value]) -> Any:
    positional, keywords = [], {}
    for argument in arguments:
        match argument:
            case Term("=", (str(name), value)):
                keywords[name] = to_object(value)
            case _:
                positional.append(to_object(argument))
    return function(*positional, **keywords)


def to_object(value: Value) -> Any:
    return rebuild(value, _term_parts)


def _term_parts(value: Value) -> Step:
    match value:
        case Var():
            raise iso_error("instantiation_error")
        case Opaque():
            return (), lambda _: value.value
        case list():
            return value, list
        case Term("@", (str(name),)) if name in CONSTANTS:
            return (), lambda _: CONSTANTS[name]
        case Term("()", ("-",)):
            return (), tuple
        case Term("-", items):
            return items, tuple
        case Term("py_set", (list(members),)):
            return members, set
        case Term("py", ("{}",)):
            return (), dict
        case Term("{}", (pairs,)) | Term("py", (Term("{}", (pairs,)),)):
            return _keys_and_values(pairs), lambda parts: dict(zip(parts[::2], parts[1::2], strict=True))
        case Term("eval", (call,)):
            return (), lambda _: evaluate(call)
        case Term("#", (term,)):
            return (), lambda _: write_term(term, quoted=not isinstance(term, str))
        case Term("prolog", (term,)):
            return (), lambda _: term
        case Term():
            raise iso_error("domain_error", "py_term", value, message="write prolog(Term) to pass a term")
    return (), lambda _: value


def _keys_and_values(pairs: Value) -> list[Value]:
    parts: list[Value] = []
    pending = [pairs]
    while pending:
        match pending.pop():
            case Term(",", (first, rest)):
                pending += rest, first
            case Term(":", (key, value)):
                parts += key, value
            case other:
                raise iso_error("type_error", "py_key_value", other)
    return parts


def result_cell(m: Machine, result: object, by_reference: bool) -> Cell:
    def take_apart(value: Any) -> Step:
        if value is None or isinstance(value, bool):
            return (), lambda _: Term("@", (str(value).lower(),))
        if isinstance(value, tuple):
            return value, lambda parts: Term("-", parts) if parts else Term("()", ("-",))
        if isinstance(value, str | int | float | Term | Var):
            return (), lambda _: value
        if by_reference and isinstance(value, Mapping | Set | Sequence | Iterator):
            return (), lambda _: Opaque(value)
        if isinstance(value, Mapping):
            return [part for pair in value.items() for part in pair], _dictionary
        if isinstance(value, Set):
            return list(value), lambda parts: Term("py_set", (parts,))
        # A file is an iterator too, but it is wanted for its methods.
        if isinstance(value, Sequence | Iterator) and not hasattr(value, "read"):
            return _drain(m, value), list
        return (), lambda _: value

    return to_cell(m, rebuild(result, take_apart))


def _drain(m: Machine, values: Sequence[object] | Iterator[object]) -> list[object]:
    """The items of what may be endless, within the query's time and memory."""
    items = []
    for item in values:
        items.append(item)
        if len(items) % 1024 == 0:
            poll(m.deadline)
            m.program.budget.require(64 * len(items))
    return items


def _dictionary(parts: list[Value]) -> Value:
    if not parts:
        return Term("py", ("{}",))
    *pairs, body = (Term(":", pair) for pair in zip(parts[::2], parts[1::2], strict=True))
    for pair in reversed(pairs):
        body = Term(",", (pair, body))
    return Term("{}", (body,))
