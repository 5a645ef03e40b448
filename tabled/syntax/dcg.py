"""Definite clause grammars: translating `Head --> Body` into a clause over a difference list.

A body is translated between two lists: `start`, before it has consumed its input, and `end`, after.
The translation is steadfast: `end` is unified only after any cut or goal that precedes it, so
passing it in bound never changes which clause is chosen.

With `connects`, each terminal is a call to 'C'/3, and the two "lists" may be any kind of position.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from itertools import count
from typing import NamedTuple

from tabled.errors import iso_error
from tabled.terms import Term, Value, Var, make_list, split_list, subterms

_CONTROL = {(",", 2), (";", 2), ("|", 2), ("->", 2), ("*->", 2), ("\\+", 1), ("{}", 1), (".", 2)}


def translate_rule(rule: Term, *, connects: bool = False) -> Value:
    """The clause for `Head --> Body` or `Head, Pushback --> Body`."""
    if rule.name != "-->" or len(rule.args) != 2:
        raise iso_error("type_error", "grammar_rule", rule)
    head, body = rule.args
    fresh = _fresh_variables(rule)
    start, end = next(fresh), next(fresh)
    match head:
        case Term(",", (nonterminal, pushback)):
            rest = next(fresh)
            head = _head(nonterminal, start, end)
            pushed = _terminals(pushback, end, rest, fresh, connects)
            goal: Value = Term(",", (_body(body, start, rest, fresh, connects), pushed))
        case _:
            head = _head(head, start, end)
            goal = _body(body, start, end, fresh, connects)
    return Term(":-", (head, goal))


def translate_body(body: Value, start: Value, end: Value, *, connects: bool = False) -> Value:
    """The goal that `phrase(Body, Start, End)` runs."""
    if isinstance(body, Var):
        raise iso_error("instantiation_error")  # Translating it to phrase/3 again would loop.
    return _body(body, start, end, _fresh_variables([body, start, end]), connects)


def has_terminals(rule: Term) -> bool:
    """False if `connects` can make no difference to the rule."""
    return any(isinstance(part, list) and part for part in subterms(rule))


def _fresh_variables(context: Value) -> Iterator[Var]:
    taken = {term.name for term in subterms(context) if isinstance(term, Var)}
    for number in count():
        if (name := f"_S{number}") not in taken:
            yield Var(name)


def _head(head: Value, start: Value, end: Value) -> Value:
    modules = []
    while isinstance(head, Term) and head.name == ":" and len(head.args) == 2:
        modules.append(head.args[0])
        head = head.args[1]
    if isinstance(head, Var):
        raise iso_error("instantiation_error", message="the head of a grammar rule is a variable")
    if (
        isinstance(head, list)
        or head in ("!", "[]", "{}")
        or (isinstance(head, Term) and (head.name, len(head.args)) in _CONTROL)
    ):
        raise iso_error("permission_error", "define", "nonterminal", head)
    head = _nonterminal(head, start, end)
    for module in reversed(modules):
        head = Term(":", (module, head))
    return head


class _Translate(NamedTuple):
    """A step that pushes the goal for a body."""

    body: Value
    start: Value
    end: Value


class _Build(NamedTuple):
    """A step that replaces the last `arity` goals by a compound of them."""

    name: str
    arity: int


def _body(body: Value, start: Value, end: Value, fresh: Iterator[Var], connects: bool) -> Value:
    """Run the steps for `body` as a postfix program, since a body may be too long to recurse over."""
    goals: list[Value] = []
    pending: list[_Translate | _Build | Value] = [_Translate(body, start, end)]
    while pending:
        step = pending.pop()
        if isinstance(step, _Translate):
            pending.extend(reversed(_steps(*step, fresh, connects)))
        elif isinstance(step, _Build):
            goals[-step.arity :] = [Term(step.name, goals[-step.arity :])]
        else:
            goals.append(step)
    return goals[0]


def _steps(
    body: Value, start: Value, end: Value, fresh: Iterator[Var], connects: bool
) -> list[_Translate | _Build | Value]:
    """The goal for `body`, in postfix order."""
    consume_nothing = Term("=", (start, end))
    match body:
        case Var():
            return [Term("phrase", (body, start, end))]
        case Term("," | "->" | "*->" as name, (first, second)):
            middle = next(fresh)
            return [_Translate(first, start, middle), _Translate(second, middle, end), _Build(name, 2)]
        case Term(";" | "|", (either, other)):
            return [_Translate(either, start, end), _Translate(other, start, end), _Build(";", 2)]
        case Term("\\+", (negated,)):
            return [
                _Translate(negated, start, next(fresh)),
                _Build("\\+", 1),
                consume_nothing,
                _Build(",", 2),
            ]
        case Term(":", (module, qualified)):
            return [module, _Translate(qualified, start, end), _Build(":", 2)]
        case Term("{}", (goal,)):
            return [Term(",", (goal, consume_nothing))]
        case "!":
            return [Term(",", ("!", consume_nothing))]
        case "{}":
            return [consume_nothing]
        case list() | "[]" | Term(".", (_, _)):
            return [_terminals(body, start, end, fresh, connects)]
    return [_nonterminal(body, start, end)]


def _terminals(terminals: Value, start: Value, end: Value, fresh: Iterator[Var], connects: bool) -> Term:
    items, tail = split_list(terminals)
    if isinstance(tail, Var):
        raise iso_error("instantiation_error", message="a list of terminals must be complete")
    if tail != []:
        raise iso_error("type_error", "list", terminals)
    if not (connects and items):
        return Term("=", (start, make_list(items, end)))
    places = [start, *(next(fresh) for _ in items[1:]), end]
    goals = [Term("C", (places[i], item, places[i + 1])) for i, item in enumerate(items)]
    return reduce(lambda rest, goal: Term(",", (goal, rest)), reversed(goals))


def _nonterminal(nonterminal: Value, start: Value, end: Value) -> Term:
    """This covers call//N too, whose two extra arguments go to call/N."""
    if isinstance(nonterminal, str):
        return Term(nonterminal, (start, end))
    if isinstance(nonterminal, Term):
        return Term(nonterminal.name, (*nonterminal.args, start, end))
    raise iso_error("type_error", "callable", nonterminal)
