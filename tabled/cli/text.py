"""Answers as Prolog text, under the operators in force."""

import re
from collections.abc import Iterator, Sequence

from tabled.answers import Answer, Truth
from tabled.syntax.lexer import GRAPHIC_CHARACTERS
from tabled.syntax.operators import ARGUMENT_PRIORITY, Operators
from tabled.syntax.writer import write_term
from tabled.terms import Term, Value, Var

SUMMARY_CLAUSES = 20
_RIGHT_OF_EQUALS = 699
_PLAIN_ATOM = re.compile(r"[a-z][a-zA-Z0-9_]*")


def quoted(value: Value, operators: Operators, priority: int = ARGUMENT_PRIORITY) -> str:
    # Most bindings are small integers or plain words, for which starting a writer is the whole cost.
    if type(value) is int and value.bit_length() < 64:
        return str(value)
    if type(value) is str and _PLAIN_ATOM.fullmatch(value) and value not in operators:
        return value
    return write_term(value, operators, quoted=True, numbervars=True, priority=priority)


def answer_parts(answer: Answer, operators: Operators) -> list[str]:
    """The conjuncts of an answer: its bindings, then `undefined` if it is. Never empty."""
    parts = [
        f"{name} = {quoted(value, operators, _RIGHT_OF_EQUALS)}"
        for name, value in answer.items()
        if not (isinstance(value, Var) and value.name == name)
    ]
    if answer.truth is Truth.UNDEFINED:
        parts.append("undefined")
    return parts or ["true"]


def full_stop(text: str) -> str:
    """What ends a clause after `text`. Next to a symbol, a dot would be part of it."""
    return " ." if text[-1] in GRAPHIC_CHARACTERS else "."


def clause_text(clause: Term, operators: Operators) -> str:
    head, body = clause.args
    goals = ", ".join(_literal(goal, operators) for goal in _conjuncts(body))
    return f"{quoted(head, operators)} :- {goals}{full_stop(goals)}"


def residual_comment(clauses: Sequence[Term], operators: Operators) -> str:
    return "".join(f"%   {clause_text(clause, operators)}\n" for clause in clauses)


def residual_summary(clauses: Sequence[Term], operators: Operators) -> str:
    """As much as someone will read. The clauses nearest to the answer come first."""
    text = residual_comment(clauses[:SUMMARY_CLAUSES], operators)
    if len(clauses) > SUMMARY_CLAUSES:
        text += f"%   ... and {len(clauses) - SUMMARY_CLAUSES:,} more\n"
    return text


def _literal(goal: Value, operators: Operators) -> str:
    match goal:
        case Term("tnot", (negated,)):
            return f"tnot({quoted(negated, operators)})"
    return quoted(goal, operators)


def _conjuncts(body: Value) -> Iterator[Value]:
    while isinstance(body, Term) and body.name == "," and len(body.args) == 2:
        goal, body = body.args
        yield goal
    yield body
