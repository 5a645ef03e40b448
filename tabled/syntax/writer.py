"""Writing terms as text (ISO 13211-1, section 7.10.5). What is written quoted reads back as itself.

Each compound is written by a generator, which yields text and the generators of its compound parts.
`_Writer.pieces` runs them from an explicit stack, so the depth of a term does not matter.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

import attrs

from tabled.syntax.lexer import CONTROL_ESCAPES, GRAPHIC_CHARACTERS, is_unquoted_name
from tabled.syntax.numerals import format_float, format_integer
from tabled.syntax.operators import ARGUMENT_PRIORITY, MAX_PRIORITY, STANDARD, Operator, Operators
from tabled.terms import Term, Value, Var, split_list

_Text: TypeAlias = "str | Iterator[_Text]"

_ESCAPES = {character: "\\" + letter for letter, character in CONTROL_ESCAPES.items()}
_ESCAPES |= {"\\": "\\\\", "'": "\\'"}

# Follows a prefix operator, and becomes a space only before "(", which would make that a functor.
_BREAK = iter(())


def write_term(
    value: Value,
    operators: Operators | None = None,
    *,
    quoted: bool = False,
    ignore_ops: bool = False,
    numbervars: bool = False,
    max_depth: int = 0,
    priority: int = MAX_PRIORITY,
    spacing: bool = False,
) -> str:
    """The text of `value`, under the options of write_term/2.

    Parts deeper than a positive `max_depth` become `...`, and the term is bracketed if its priority
    is above `priority`. Lists keep their notation under `ignore_ops`, as in XSB and SWI-Prolog.
    `spacing` puts a space after each comma, and around each operator of priority 700 or more.
    """
    writer = _Writer(operators or STANDARD, quoted, ignore_ops, numbervars, spacing)
    return "".join(writer.pieces(value, priority, max_depth or -1))


def term_pieces(
    value: Value,
    operators: Operators | None = None,
    *,
    max_depth: int = 0,
    priority: int = MAX_PRIORITY,
    **style: bool,
) -> Iterator[str]:
    """The text of `write_term` bit by bit, since that of a term with shared parts may never end."""
    return _Writer(operators or STANDARD, **style).pieces(value, priority, max_depth or -1)


def abbreviate(value: Value, width: int = 160) -> str:
    """The start of the quoted text of `value`, for a message. The rest is never written."""
    text = ""
    for piece in _Writer(STANDARD, quoted=True).pieces(value, ARGUMENT_PRIORITY, -1):
        text += piece
        if len(text) > width:
            return text[:width] + " ..."
    return text


@attrs.frozen
class _Writer:
    """In each method, `depth` is the number of levels still to show, or negative for all."""

    operators: Operators
    quoted: bool = False
    ignore_ops: bool = False
    numbervars: bool = False
    spacing: bool = False

    def pieces(self, value: Value, limit: int, depth: int) -> Iterator[str]:
        """The text in order, with a space wherever two tokens would otherwise merge."""
        write = self._operand if limit < ARGUMENT_PRIORITY else self._term
        stack: list[Iterator[_Text]] = [iter([write(value, limit, depth)])]
        last, after_prefix = "", False
        while stack:
            for text in stack[-1]:
                if text is _BREAK:
                    after_prefix = True
                elif not isinstance(text, str):
                    stack.append(text)
                    break
                elif text:
                    merges = last in GRAPHIC_CHARACTERS and text[0] in GRAPHIC_CHARACTERS
                    if merges or (after_prefix and text[0] == "("):
                        yield " "
                    yield text
                    last, after_prefix = text[-1], False
            else:
                stack.pop()

    def _term(self, value: Value, limit: int, depth: int) -> _Text:
        if depth == 0:
            return "..."
        if isinstance(value, str):
            return self._atom(value)
        if isinstance(value, int):
            return format_integer(value)
        if isinstance(value, Term):
            return self._compound(value, limit, depth)
        if isinstance(value, Var):
            return value.name
        if isinstance(value, list):
            return self._list(value, [], depth)
        if isinstance(value, float):
            return format_float(value)
        return f"<{type(value).__name__}>"  # A Python object that a query was given.

    def _atom(self, name: str) -> str:
        if not self.quoted or is_unquoted_name(name) or name in ("[]", "{}"):
            return name
        return f"'{''.join(map(_escape, name))}'"

    def _compound(self, term: Term, limit: int, depth: int) -> _Text:
        name, args = term.name, term.args
        if name == "." and len(args) == 2:
            return self._list(*split_list(term), depth)
        if variable := self._numbered_variable(term):
            return variable
        if name == "{}" and len(args) == 1 and not self.ignore_ops:
            return self._curly(args[0], depth)
        operator = self._operator(term)
        if operator is None:
            return self._canonical(term, depth)
        if operator.left < 0:
            text = self._prefix(term, operator, depth)
        else:
            text = self._infix_or_postfix(term, operator, depth)
        return _bracketed(text) if operator.priority > limit else text

    def _curly(self, value: Value, depth: int) -> Iterator[_Text]:
        yield "{"
        yield self._term(value, MAX_PRIORITY, depth - 1)
        yield "}"

    def _numbered_variable(self, term: Term) -> str | None:
        if self.numbervars and term.name == "$VAR" and len(term.args) == 1:
            number = term.args[0]
            if isinstance(number, int) and number >= 0:
                suffix, letter = divmod(number, 26)
                return chr(ord("A") + letter) + (format_integer(suffix) if suffix else "")
        return None

    def _canonical(self, term: Term, depth: int) -> Iterator[_Text]:
        args = term.args
        if self._is_application(term):
            yield self._term(args[0], 0, depth - 1)
            yield "("
            args = args[1:]
        else:
            yield self._atom(term.name) + "("
        for index, argument in enumerate(args):
            if index:
                yield ", " if self.spacing else ","
            yield self._term(argument, ARGUMENT_PRIORITY, depth - 1)
        yield ")"

    def _is_application(self, term: Term) -> bool:
        """Whether the term is `apply(T, A, ...)`, and would be read from the HiLog `T(A, ...)`."""
        if term.name != "apply" or len(term.args) < 2 or self.ignore_ops:
            return False
        functor = term.args[0]
        if isinstance(functor, Term):
            return functor.name not in (".", "{}") and self._operator(functor) is None
        return isinstance(functor, Var) or (isinstance(functor, str) and functor in self.operators.hilog)

    def _list(self, items: list[Value], tail: Value, depth: int) -> Iterator[_Text]:
        yield "["
        for index, item in enumerate(items):
            if index:
                if 0 < depth <= index + 1:
                    yield "|...]"
                    return
                yield ", " if self.spacing else ","
            yield self._term(item, ARGUMENT_PRIORITY, depth - 1)
        if not isinstance(tail, list):
            yield "|"
            yield self._term(tail, ARGUMENT_PRIORITY, depth - 1)
        yield "]"

    def _operator(self, value: Value) -> Operator | None:
        """The operator that `value` is written with, if any."""
        if self.ignore_ops or not isinstance(value, Term):
            return None
        if len(value.args) == 2 and value.name != ".":
            return self.operators.infix.get(value.name)
        if len(value.args) == 1:
            return self.operators.postfix.get(value.name) or self.operators.prefix.get(value.name)
        return None

    def _operand(self, value: Value, limit: int, depth: int) -> _Text:
        text = self._term(value, limit, depth)
        return _bracketed(text) if self._is_operator_atom(value) else text

    def _is_operator_atom(self, value: Value) -> bool:
        return isinstance(value, str) and value in self.operators

    def _prefix(self, term: Term, operator: Operator, depth: int) -> Iterator[_Text]:
        (operand,) = term.args
        inner = self._operator(operand)
        if (
            (inner and operator.right < inner.priority <= ARGUMENT_PRIORITY)
            or self._is_operator_atom(operand)
            or (term.name == "-" and self._starts_with_digit(operand))  # `-1` and `- 1` are numbers.
        ):
            # The operand needs brackets, which may as well be those of functional notation.
            yield self._canonical(term, depth)
            return
        name = self._atom(term.name)
        yield name
        yield _BREAK if _is_symbol(name) else " "
        yield self._term(operand, operator.right, depth - 1)

    def _starts_with_digit(self, value: Value) -> bool:
        limit = MAX_PRIORITY
        while isinstance(value, Term) and (operator := self._operator(value)):
            if operator.left < 0 or operator.priority > limit:
                return False
            value, limit = value.args[0], operator.left
        if isinstance(value, float):
            return not format_float(value).startswith("-")
        return isinstance(value, int) and value >= 0

    def _infix_or_postfix(self, term: Term, operator: Operator, depth: int) -> Iterator[_Text]:
        left, limit = term.args[0], operator.left
        inner = self._operator(left)
        if inner and inner.right >= operator.priority:
            limit = 0  # Unbracketed, the last operand of `left` would claim this operator.
        # Other systems' write/1 leaves an operator bare beside a comma, as in `*,p`.
        operand = self._term if term.name == "," and not self.quoted else self._operand
        yield operand(left, limit, depth - 1)
        name = term.name if term.name in (",", "|") else self._atom(term.name)
        space = "" if _is_symbol(name) and not (self.spacing and operator.priority >= 700) else " "
        if operator.right < 0:
            yield space + name
        else:
            yield ("," if name == "," else space + name) + space
            yield operand(term.args[1], operator.right, depth - 1)


def _bracketed(text: _Text) -> Iterator[_Text]:
    return iter(["(", text, ")"])


def _is_symbol(name: str) -> bool:
    """Whether an operator can stand next to a word or a number without a space."""
    return name in (",", "|", ";", "!") or GRAPHIC_CHARACTERS.issuperset(name)


def _escape(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    return character if character.isprintable() else f"\\x{ord(character):x}\\"
