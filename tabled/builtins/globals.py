"""Counters and global variables. Backtracking does not undo a change to either."""

from attrs import define, field

from tabled.builtins.arguments import get_atom, get_integer, session_of, unify_value
from tabled.builtins.registry import builtin
from tabled.builtins.spelling import get_atomic_text, new_atom
from tabled.conversion import to_value
from tabled.terms import Value
from wam.arithmetic import evaluate
from wam.cells import Cell, is_atom
from wam.errors import existence_error
from wam.machine import Machine
from wam.terms import resolve
from wam.unify import unify


@define
class Globals:
    variables: dict[str, Value] = field(factory=dict)
    counters: dict[str, Value] = field(factory=dict)
    suffixes: dict[str, int] = field(factory=dict)  # the last that gensym/2 gave each prefix


def _globals(m: Machine) -> Globals:
    return session_of(m).state(Globals)


@builtin("nb_setval(+Name, ?Value)")
def nb_setval(m: Machine, name: Cell, value: Cell) -> bool:
    """Keep a copy of Value under the atom Name."""
    _globals(m).variables[get_atom(m, name)] = to_value(m, value)
    return True


@builtin("nb_getval(+Name, ?Value)")
def nb_getval(m: Machine, name: Cell, value: Cell) -> bool:
    """Value is a copy of what nb_setval/2 last kept under Name."""
    kept = _globals(m).variables.get(get_atom(m, name))
    if kept is None:
        raise existence_error("variable", name)
    return unify_value(m, value, kept)


@builtin("flag(+Name, ?Old, +New)")
def flag(m: Machine, name: Cell, old: Cell, new: Cell) -> bool:
    """Unify Old with the counter Name, which starts at 0, then set it to New: an atom or an expression."""
    if not conget(m, name, old):
        return False
    new = resolve(m, new)
    _globals(m).counters[get_atomic_text(m, name)] = to_value(m, new if is_atom(new) else evaluate(m, new))
    return True


@builtin("conget(+Name, ?Value)")
def conget(m: Machine, name: Cell, value: Cell) -> bool:
    """Value is that of the counter Name, which starts at 0."""
    return unify_value(m, value, _globals(m).counters.get(get_atomic_text(m, name), 0))


@builtin("conset(+Name, +Integer)")
def conset(m: Machine, name: Cell, value: Cell) -> bool:
    """Set the counter Name."""
    _globals(m).counters[get_atomic_text(m, name)] = get_integer(m, value)
    return True


@builtin("gensym(+Prefix, -Atom)")
def gensym(m: Machine, prefix: Cell, atom: Cell) -> bool:
    """Atom is Prefix followed by a number: 1 the first time, then 2, and so on."""
    suffixes, text = _globals(m).suffixes, get_atomic_text(m, prefix)
    suffixes[text] = suffixes.get(text, 0) + 1
    return unify(m, atom, new_atom(m, f"{text}{suffixes[text]}"))


@builtin("reset_gensym", "reset_gensym(+Prefix)")
def reset_gensym(m: Machine, *prefix: Cell) -> bool:
    """Have gensym/2 start again from 1, for Prefix or for all."""
    if prefix:
        _globals(m).suffixes.pop(get_atomic_text(m, prefix[0]), None)
    else:
        _globals(m).suffixes.clear()
    return True
