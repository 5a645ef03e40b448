"""Grammar bodies at run time."""

import itertools

from tabled.builtins.arguments import name_of, part_of, session_of, strip_module
from tabled.builtins.registry import builtin
from tabled.conversion import to_cell, to_value
from tabled.loader.grammars import defines_connects
from tabled.syntax.dcg import translate_body
from tabled.terms import Term, Value, Var, make_list
from wam import clock
from wam.cells import CALL_ATOM, COLON, LIST, NIL, Cell, is_ref, kind
from wam.errors import type_error
from wam.machine import Machine
from wam.terms import arguments, list_prefix, new_compound, require_acyclic
from wam.unify import unify

# The arities of the constructs whose parts are bodies or goals.
CONSTRUCTS = {",": 2, ";": 2, "|": 2, "->": 2, "*->": 2, ":": 2, "\\+": 1, "{}": 1}


def _has_positions(m: Machine, module: Cell) -> bool:
    """A module with a 'C'/3 of its own parses between positions of any kind, rather than lists."""
    return defines_connects(session_of(m), m.symbols.name(module))


def _outline(m: Machine, body: Cell, variables: dict[str, Cell]) -> Value:
    """The body with a variable for each terminal and argument, so that its data need not be copied."""

    def hidden(term: Cell) -> Var:
        name = f"Part{len(variables)}"
        variables[name] = term
        return Var(name)

    values: list[Value] = []
    pending = [(body, False)]  # a term, and whether its parts are the last of the values
    for step in itertools.count(1):
        if not pending:
            break
        if step % 4096 == 0:
            clock.poll(m.deadline)
            m.program.budget.require(200 * step)
        if step == 4096:
            require_acyclic(m, body)
        term, has_parts = pending.pop()
        parts = arguments(m, term)
        if has_parts:
            values[-len(parts) :] = [Term(name_of(m, term), values[-len(parts) :])]
        elif kind(term) == LIST:
            items, tail = list_prefix(m, term)
            rest = hidden(tail) if is_ref(tail) else to_value(m, tail)
            values.append(make_list([hidden(item) for item in items], rest))
        elif not parts:
            values.append(hidden(term) if is_ref(term) else to_value(m, term))
        elif CONSTRUCTS.get(name_of(m, term)) == len(parts):
            pending += [(term, True), *((part, False) for part in reversed(parts))]
        else:
            values.append(Term(name_of(m, term), map(hidden, parts)))
    return values[0]


@builtin("$grammar_goal(+Body, ?List, ?Rest, -Goal)")
@part_of("phrase", 3)
def grammar_goal(m: Machine, qualified: Cell, start: Cell, end: Cell, result: Cell) -> bool:
    module, body = strip_module(m, qualified)
    name = name_of(m, body)
    for term in (start, end):
        if not (is_ref(term) or term == NIL or kind(term) == LIST or _has_positions(m, module)):
            raise type_error("list", term)
    if name not in CONSTRUCTS and name not in ("!", ".", "[]"):
        return unify(m, result, new_compound(m, CALL_ATOM, [qualified, start, end]))
    connects = _has_positions(m, module)
    variables = {"Start": start, "End": end}
    translated = translate_body(_outline(m, body, variables), Var("Start"), Var("End"), connects=connects)
    goal = to_cell(m, translated, variables)
    return unify(m, result, new_compound(m, COLON, [module, goal]))
