"""Prolog flags. Their values are in `session.flags`, which lacks those that have never been set."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from attrs import frozen

from tabled.builtins.arguments import MAX_ARITY, get_atom, part_of, require_bound, session_of, unify_value
from tabled.builtins.registry import builtin
from tabled.conversion import to_value
from tabled.terms import Term, Value
from wam.cells import Cell, is_ref
from wam.errors import domain_error, permission_error
from wam.machine import Machine

if TYPE_CHECKING:
    from tabled.session import Session


@frozen
class Flag:
    default: Value
    doc: str
    values: tuple[str, ...] = ()  # the atoms that it may be set to
    natural: bool = False  # it may be set to an integer that is not negative
    on_set: Callable[["Session", Value], None] | None = None

    def accepts(self, value: Value) -> bool:
        return value in self.values or (self.natural and isinstance(value, int) and value >= 0)


def _set_unknown(session: "Session", value: Value) -> None:
    session.program.unknown_fails = value != "error"


# Another family of built-ins adds its own flags here when it is imported.
FLAGS = {
    "bounded": Flag("false", "Integers have no fixed bounds."),
    "max_integer": Flag(sys.maxsize, "The largest 64-bit integer. It is no limit."),
    "min_integer": Flag(-sys.maxsize - 1, "The smallest 64-bit integer. It is no limit."),
    "integer_rounding_function": Flag("toward_zero", "How `//` rounds."),
    "max_arity": Flag(MAX_ARITY, "The most arguments that a term can have."),
    "dialect": Flag("tabled", "The name of this system."),
    "char_conversion": Flag("off", "Whether reading applies char_conversion/2.", ("on", "off")),
    "debug": Flag("off", "It has no effect.", ("on", "off")),
    "unknown": Flag(
        "error",
        "What a call to an undefined predicate does. `warning` only fails.",
        ("error", "fail", "warning"),
        on_set=_set_unknown,
    ),
    "double_quotes": Flag("codes", "What text in double quotes is read as.", ("codes", "chars", "atom")),
}


def flag_value(session: "Session", name: str) -> Value:
    return session.flags.get(name, FLAGS[name].default)


def _get_flag(m: Machine, term: Cell) -> str:
    if (name := get_atom(m, term)) not in FLAGS:
        raise domain_error("prolog_flag", term)
    return name


@builtin("set_prolog_flag(+Flag, +Value)")
def set_prolog_flag(m: Machine, term: Cell, setting: Cell) -> bool:
    """Change a flag for the whole engine."""
    require_bound(setting)
    name = _get_flag(m, term)
    flag, value = FLAGS[name], to_value(m, setting)
    if not flag.values and not flag.natural:
        raise permission_error("modify", "flag", term)
    if not flag.accepts(value):
        raise domain_error("flag_value", ("+", term, setting))
    if flag.on_set:
        flag.on_set(session_of(m), value)
    session_of(m).flags[name] = value
    return True


@builtin("$flags(?Flag, -Pairs)")
@part_of("current_prolog_flag", 2)
def flags(m: Machine, term: Cell, pairs: Cell) -> bool:
    names = list(FLAGS) if is_ref(term) else [_get_flag(m, term)]
    return unify_value(m, pairs, [Term("-", (name, flag_value(session_of(m), name))) for name in names])
