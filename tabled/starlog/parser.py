"""The grammar of .star files, on ply.yacc over the Prolog lexer.

The result is a syntax tree of `Struct`s in which each variable name of a clause has one `Variable`.
Connectives become `,`/2, `;`/2, `not`/1 and `not-exists`/2, whose first argument lists the variables.
"""

from __future__ import annotations

import copy
import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeAlias

from tabled.errors import PrologSyntaxError
from tabled.starlog.numerals import rational
from tabled.starlog.patterns import NIL, Pattern, Struct, Variable, list_of
from tabled.syntax.lexer import GRAPHIC_CHARACTERS, Token, lexer_for

COMPARISONS = ("is", "=", "=/=", "\\=", "=:=", "=\\=", "!=", "<", "=<", "<=", ">", ">=")

_OPERATORS = {
    **dict.fromkeys(("<-", "<--"), "IF"),
    **dict.fromkeys(COMPARISONS, "COMPARE"),
    **dict.fromkeys(("*", "/", "//", "mod"), "TIMES"),
    **{":-": "DIRECTIVE", "+": "PLUS", "-": "MINUS", ":": ":", ";": ";"},
}
_OPERAND_ENDS = {"NAME", "VARIABLE", "NUMBER", ")", "]"}
_ARGUMENT_END = re.compile(r"\s*[,)\]|]")
_MAX_EXPONENT = 9999

_PRECEDENCE = (
    ("right", ";"),
    ("right", ","),
    ("left", "PLUS", "MINUS"),
    ("left", "TIMES"),
    ("right", "SIGN"),
)


def _extended(items: list[Pattern], _comma: str, item: Pattern) -> list[Pattern]:
    items.append(item)
    return items


def _infix(left: Pattern, name: str, right: Pattern) -> Struct:
    return Struct(name, (left, right))


def _minus(_sign: str, operand: Pattern) -> Pattern:
    return -operand if isinstance(operand, int | Fraction) else Struct("-", (operand,))


def _same(only: object) -> object:
    return only


def _bracketed(_open: str, inside: object, _close: str) -> object:
    return inside


# Each production, with the function that makes its value from those of its symbols. A bracketed
# term and a bracketed goal look alike until the bracket closes, so a `formula` is a goal that is
# not also a term.
_GRAMMAR: dict[str, Callable[..., object]] = {
    "clause : term END": lambda head, _: (head, "true"),
    "clause : term IF END": lambda head, _if, _: (head, "true"),
    "clause : term IF goal END": lambda head, _if, body, _: (head, body),
    "clause : DIRECTIVE term END": lambda _, directive, _end: (None, directive),
    "goal : term": _same,
    "goal : formula": _same,
    "formula : goal ';' goal": _infix,
    "formula : goal ',' goal": _infix,
    "formula : term COMPARE term": _infix,
    "formula : '(' formula ')'": _bracketed,
    "formula : NOT negated": lambda _, goal: Struct("not", (goal,)),
    "formula : NOT_EXISTS ':' negated": lambda _, _colon, goal: Struct("not", (goal,)),
    "formula : NOT_EXISTS variables ':' negated": lambda name, variables, _, goal: Struct(
        name, (Struct("variables", tuple(variables)), goal)
    ),
    "negated : term": _same,
    "negated : '(' formula ')'": _bracketed,
    "variables : VARIABLE": lambda variable: [variable],
    "variables : variables ',' VARIABLE": _extended,
    "term : term PLUS term": _infix,
    "term : term MINUS term": _infix,
    "term : term TIMES term": _infix,
    "term : MINUS term %prec SIGN": _minus,
    "term : PLUS term %prec SIGN": lambda _, operand: _infix(0, "+", operand),
    "term : '(' term ')'": _bracketed,
    "term : NAME": _same,
    "term : NUMBER": _same,
    "term : VARIABLE": _same,
    "term : FUNCTOR '(' terms ')'": lambda name, _open, args, _close: Struct(name, tuple(args)),
    "term : '[' ']'": lambda _open, _close: NIL,
    "term : '[' terms ']'": lambda _open, items, _close: list_of(items),
    "term : '[' terms '|' term ']'": lambda _open, items, _bar, tail, _close: list_of(items, tail),
    "terms : term": lambda term: [term],
    "terms : terms ',' term": _extended,
}


class Clause(NamedTuple):
    """A rule, a fact (whose body is `true`) or a directive (whose head is None)."""

    head: Pattern | None
    body: Pattern
    start: int  # Offsets into the text.
    end: int


def parse(text: str, file: str, first_line: int = 1, *, needs_full_stop: bool = True) -> Iterator[Clause]:
    parser = copy.copy(_parser())  # A ply parser keeps its stacks in itself.
    tokens = _Tokens(text, needs_full_stop)
    try:
        while clause := tokens.next_clause():
            head, body = parser.parse(lexer=SimpleNamespace(token=iter([*clause, None]).__next__))
            yield Clause(head, body, clause[0].lexpos, clause[-1].lexpos + 1)
    except _Unexpected as error:
        offset = error.token.lexpos
        line = first_line + text.count("\n", 0, offset)
        raise PrologSyntaxError.at(_complaint(error.token, text), text, offset, file, line) from None


class _Unexpected(Exception):
    def __init__(self, token: Token) -> None:
        self.token = token


def _complaint(token: Token, text: str) -> str:
    if token.type in ("ERROR", "UNCLOSED"):
        return str(token.value)
    if token.type == "DIRECTIVE":
        return "a rule is written Head <- Body"
    if token.type == "END":
        return "the clause ends too soon"
    is_word = text[token.lexpos] not in GRAPHIC_CHARACTERS
    if is_word and token.type in ("NAME", "FUNCTOR", "VARIABLE", "NUMBER"):
        return "expected an operator, a comma or a full stop before this"
    return f"unexpected {token.value}"


class _Tokens:
    """Prolog's tokens, retyped as the terminals of the grammar."""

    def __init__(self, text: str, needs_full_stop: bool) -> None:
        self._text = text
        self._needs_full_stop = needs_full_stop  # After the last clause.
        self._lexer = lexer_for(text)

    def next_clause(self) -> list[Token]:
        """The tokens up to and including the next full stop, or none at the end of the text."""
        tokens: list[Token] = []
        variables: dict[str, Variable] = {}
        while token := self._lexer.token():
            if token.type == "VARIABLE":
                name = token.value
                token.value = Variable() if name == "_" else variables.setdefault(name, Variable(name))
            elif token.type in ("INTEGER", "FLOAT"):
                self._number(token)
            elif token.type == "DOUBLE_QUOTED":
                token.type = "NAME"
            elif token.type in ("NAME", "FUNCTOR") and self._text[token.lexpos] != "'":
                self._name(token, after_operand=bool(tokens) and tokens[-1].type in _OPERAND_ENDS)
            tokens.append(token)
            if token.type == "END":
                return tokens
            last_end = self._lexer.lexpos
        if tokens:
            stop = copy.copy(tokens[-1])
            stop.type = "ERROR" if self._needs_full_stop else "END"
            stop.value, stop.lexpos = "expected a full stop", last_end
            tokens.append(stop)
        return tokens

    def _number(self, token: Token) -> None:
        if token.type == "FLOAT":
            spelling = self._text[token.lexpos : self._lexer.lexpos]
            exponent = spelling.lower().partition("e")[2]
            if not spelling[-1].isdigit() or abs(float(exponent or 0)) > _MAX_EXPONENT:
                token.type, token.value = "ERROR", "this number is out of range"
                return
            token.value = rational(spelling)
        token.type = "NUMBER"

    def _name(self, token: Token, after_operand: bool) -> None:
        text, start = self._text, token.lexpos
        if text.startswith("not-exists", start):
            self._retake(token, "not-exists", "NOT_EXISTS")
        elif text.startswith("!=", start):
            self._retake(token, "!=", "COMPARE")
        elif after_operand and (name := _leading_operator(token.value)):
            self._retake(token, name, _OPERATORS[name])
        elif _ARGUMENT_END.match(text, self._lexer.lexpos):
            return  # With no operand after it, an operator is an atom.
        elif token.value in ("not", "\\+"):
            token.type = "NOT"
        elif token.value in ("-", ":-", ":") or (token.value == "+" and token.type == "NAME"):
            token.type = _OPERATORS[token.value]

    def _retake(self, token: Token, name: str, kind: str) -> None:
        token.type, token.value = kind, name
        self._lexer.lexpos = token.lexpos + len(name)


def _leading_operator(name: str) -> str | None:
    """The operator that `name` is, or that it starts with if a sign follows, as in `X*-1`."""
    if name in _OPERATORS:
        return name
    return name[:-1] if name[-1] in "+-" and name[:-1] in _OPERATORS else None


_Production: TypeAlias = Any  # ply's view of the symbols being reduced.


def _reduction(production: str, action: Callable[..., object]) -> Callable[[_Production], None]:
    def reduce(symbols: _Production) -> None:
        symbols[0] = action(*symbols[1:])

    reduce.__doc__ = production  # Assigned rather than written, so that `python -OO` keeps it.
    return reduce


def _reject(token: Token) -> None:
    raise _Unexpected(token)


def _grammar() -> SimpleNamespace:
    """The grammar in the shape that ply expects."""
    names = ("NAME", "FUNCTOR", "VARIABLE", "NUMBER", "END", "NOT", "NOT_EXISTS")
    return SimpleNamespace(
        __file__=__file__,
        __package__=__package__,
        start="clause",
        tokens=sorted({*names, *filter(str.isalpha, _OPERATORS.values())}),
        precedence=_PRECEDENCE,
        p_error=_reject,
        **{f"p_{index:02}": _reduction(*rule) for index, rule in enumerate(_GRAMMAR.items())},
    )


@cache
def _parser() -> Any:
    from ply import yacc

    silent = yacc.NullLogger()
    return yacc.yacc(module=_grammar(), debug=False, write_tables=False, errorlog=silent)  # type: ignore[no-untyped-call]
