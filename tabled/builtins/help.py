"""The text that help/0 and help/1 print."""

from tabled.builtins.arguments import get_atom, get_indicator, session_of, unify_value
from tabled.builtins.registry import builtin
from wam.cells import Cell, functor_arity, functor_name, is_atom
from wam.machine import Machine


@builtin("$help_overview(-Text)")
def help_overview(m: Machine, text: Cell) -> bool:
    from tabled.manual import overview  # seldom needed

    return unify_value(m, text, overview())


@builtin("$help_text(+Topic, -Text)")
def help_text(m: Machine, topic: Cell, text: Cell) -> bool:
    from tabled.manual import look_up

    if is_atom(topic):
        return unify_value(m, text, look_up(session_of(m), get_atom(m, topic), None))
    _, key = get_indicator(m, topic)
    return unify_value(m, text, look_up(session_of(m), m.symbols.name(functor_name(key)), functor_arity(key)))
