"""Grammar bodies at run time."""

from tabled.builtins.arguments import name_of, part_of, session_of, strip_module
from tabled.builtins.registry import builtin
from tabled.conversion import address_name, to_cell, to_value
from tabled.loader.grammars import defines_connects
from tabled.syntax.dcg import translate_body
from tabled.terms import Var
from wam.cells import CALL_ATOM, COLON, LIST, NIL, Cell, is_ref, kind
from wam.errors import type_error
from wam.machine import Machine
from wam.terms import new_compound, term_variables
from wam.unify import unify

CONSTRUCTS = frozenset((",", ";", "|", "->", "*->", "\\+", "{}", "!", ".", "[]"))


def _has_positions(m: Machine, module: Cell) -> bool:
    """A module with a 'C'/3 of its own parses between positions of any kind, rather than lists."""
    return defines_connects(session_of(m), m.symbols.name(module))


@builtin("$grammar_goal(+Body, ?List, ?Rest, -Goal)")
@part_of("phrase", 3)
def grammar_goal(m: Machine, qualified: Cell, start: Cell, end: Cell, result: Cell) -> bool:
    module, body = strip_module(m, qualified)
    name = name_of(m, body)
    for term in (start, end):
        if not (is_ref(term) or term == NIL or kind(term) == LIST or _has_positions(m, module)):
            raise type_error("list", term)
    if name not in CONSTRUCTS:
        return unify(m, result, new_compound(m, CALL_ATOM, [qualified, start, end]))
    connects = _has_positions(m, module)
    variables = {address_name(variable).name: variable for variable in term_variables(m, body)}
    variables |= {"Start": start, "End": end}
    translated = translate_body(to_value(m, body), Var("Start"), Var("End"), connects=connects)
    goal = to_cell(m, translated, variables)
    return unify(m, result, new_compound(m, COLON, [module, goal]))
