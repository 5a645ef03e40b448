"""Operator-precedence parsing: the tokens of one clause in, one term out.

This is precedence climbing with the recursion made explicit. Each operator or bracket that waits for
an operand is a frame on a stack, and the top frame says how high that operand's priority may go.

It accepts three things that ISO rejects: an operator as a bare operand (`- = X`), an argument above
priority 999 (`f(a :- b)`), and a prefix operator above the priority of its place (`X = \\+ a`).
It also reads HiLog: a variable, a compound term or a declared symbol T, as in `T(A)`, is `apply(T, A)`.
"""

from __future__ import annotations

from typing import Any

import attrs

from tabled.syntax.operators import ARGUMENT_PRIORITY, MAX_PRIORITY, Operators
from tabled.syntax.writer import abbreviate
from tabled.terms import Term, Value, Var, make_list

_STARTS_TERM = frozenset(
    ["NAME", "FUNCTOR", "VARIABLE", "INTEGER", "FLOAT", "DOUBLE_QUOTED", "BACK_QUOTED", "(", "[", "{"]
)

# The kinds of frame that a bracket opens, and the token that closes each.
_CLOSERS = {"clause": "END", "group": ")", "curly": "}", "arguments": ")", "elements": "]", "tail": "]"}
_EXPECTED = {
    "clause": "an operator or a full stop",
    "group": "an operator or )",
    "curly": "an operator or }",
    "arguments": "an operator, a comma or )",
    "elements": "an operator, a comma, | or ]",
    "tail": "an operator or ]",
}


class Unparsable(Exception):
    """The token at `index` cannot continue the term."""

    def __init__(self, reason: str, index: int) -> None:
        self.reason, self.index = reason, index


@attrs.define
class _Frame:
    kind: str  # "operator", or a key of _CLOSERS.
    limit: int  # The highest priority of the operand awaited.
    in_argument: bool  # Whether a comma or bar ends that operand instead of being an operator.
    name: str = ""
    operands: list[Value] = attrs.Factory(list)  # Those read so far.
    priority: int = 0  # Of the finished term.


class Parser:
    """Parses one clause, given as parallel lists of token types, values and offsets.

    The last token is END or EOF. Nothing consumes it, so looking ahead never runs off the end.
    """

    def __init__(
        self, types: list[str], values: list[Any], offsets: list[int], operators: Operators, strings: object
    ) -> None:
        self._types, self._values, self._offsets = types, values, offsets
        self._operators = operators
        self._strings = strings  # The double_quotes flag.
        self._next = 0
        self._stack = [_Frame("clause", MAX_PRIORITY, False)]

    def parse(self) -> Value:
        while True:
            term = self._operand()
            if term is not None:
                term = self._reduce(term)
                if term is not None:
                    return term

    def _operand(self) -> Value | None:
        """Read a term without parts, or else push the frame that the next token opens."""
        index = self._next
        kind, value = self._types[index], self._values[index]
        self._next += 1
        match kind:
            case "VARIABLE" if self._is_applied(len(value)):
                self._open_application(Var(value))
            case "VARIABLE":
                return Var(value)
            case "FUNCTOR" if self._types[index + 2] == ")" and index and self._values[index - 1] == ":":
                self._next += 2  # Python's `module:function()`, which has no Prolog form.
                return Term("()", (_atom(value),))
            case "FUNCTOR" if value in self._operators.hilog:
                self._open_application(value)
            case "NAME":
                return self._name(value)
            case "FUNCTOR":
                self._open_arguments(value)
            case "INTEGER" | "FLOAT":
                number: int | float = value
                return number
            case "[" | "{":
                return self._bracket(kind)
            case "(":
                self._stack.append(_Frame("group", MAX_PRIORITY, False))
            case "DOUBLE_QUOTED" if self._strings == "atom":
                return _atom(value)
            case "DOUBLE_QUOTED" if self._strings == "chars":
                return list(value)
            case "DOUBLE_QUOTED" | "BACK_QUOTED":
                return [ord(character) for character in value]
            case _:
                raise self._unexpected(index, "a term")
        return None

    def _name(self, name: str) -> Value | None:
        if self._is_sign(self._next - 1):
            number: int | float = self._values[self._next]
            self._next += 1
            return -number
        operator = self._operators.prefix.get(name)
        if operator is None or not self._has_operand(name):
            return _atom(name)
        outer = self._stack[-1]
        limit, priority = min(operator.right, outer.limit), min(operator.priority, outer.limit)
        self._stack.append(_Frame("operator", limit, outer.in_argument, name, [], priority))
        return None

    def _is_sign(self, index: int) -> bool:
        """Whether the NAME at `index`, where an operand is due, begins a negative number."""
        return self._values[index] == "-" and self._types[index + 1] in ("INTEGER", "FLOAT")

    def _has_operand(self, name: str) -> bool:
        """Whether the prefix operator just read applies to what follows, or is only an atom."""
        types, values, index = self._types, self._values, self._next
        prefix, infix = self._operators.prefix, self._operators.infix
        if types[index] == "NAME" and values[index] in ("+", "-") and name.isidentifier():
            # `f(mode-1)` is a pair: a declaration is out of place there.
            outer = self._stack[-1]
            if prefix[name].priority > max(ARGUMENT_PRIORITY, 0 if outer.in_argument else outer.limit):
                return False
        # Operands and infix operators alternate, so counting tells `dynamic from/2` from `dynamic/2`.
        while types[index] == "NAME" and values[index] in infix and values[index] not in prefix:
            if self._is_sign(index):
                break
            index += 1
        return (index - self._next + (types[index] in _STARTS_TERM)) % 2 == 1

    def _bracket(self, opener: str) -> Value | None:
        kind = "elements" if opener == "[" else "curly"
        closer, index = _CLOSERS[kind], self._next
        if self._types[index] != closer:
            self._stack.append(_Frame(kind, MAX_PRIORITY, kind == "elements"))
            return None
        self._next += 1
        if self._is_applied(1):
            self._open_arguments(opener + closer)
            return None
        return _atom(opener + closer)

    def _open_arguments(self, name: str) -> None:
        self._next += 1
        self._stack.append(_Frame("arguments", MAX_PRIORITY, True, name))

    def _is_applied(self, length: int) -> bool:
        """Whether "(" follows the last token, which has this length, with no space between."""
        index = self._next
        return self._types[index] == "(" and self._offsets[index] == self._offsets[index - 1] + length

    def _open_application(self, functor: Value) -> None:
        self._open_arguments("apply")
        self._stack[-1].operands.append(functor)

    def _reduce(self, term: Value) -> Value | None:
        """Extend `term` until another operand is needed, or return it if the clause is finished."""
        stack, priority = self._stack, 0
        while True:
            frame = stack[-1]
            kind, name = self._types[self._next], self._values[self._next]
            if kind in ("NAME", "FUNCTOR") or (kind in (",", "|") and not frame.in_argument):
                operator = self._operators.infix.get(name) or self._operators.postfix.get(name)
                if operator and operator.priority <= frame.limit and priority <= operator.left:
                    self._next += 1
                    priority = operator.priority
                    if operator.right < 0:
                        term = _compound(name, [term])
                        continue
                    stack.append(
                        _Frame("operator", operator.right, frame.in_argument, name, [term], priority)
                    )
                    return None
            frame.operands.append(term)
            if frame.kind == "operator":
                stack.pop()
                term, priority = _compound(frame.name, frame.operands), frame.priority
            elif kind == "," and frame.kind in ("arguments", "elements"):
                self._next += 1
                return None
            elif kind == "|" and frame.kind == "elements":
                self._next += 1
                frame.kind = "tail"
                return None
            elif kind != _CLOSERS[frame.kind]:
                raise self._cannot_continue(frame)
            elif frame.kind == "clause":
                return term
            else:
                term, priority = self._close(), 0
                if frame.kind == "arguments" and self._is_applied(1):
                    self._open_application(term)
                    return None

    def _close(self) -> Value:
        """Consume a closing bracket and build the term of its frame."""
        self._next += 1
        frame = self._stack.pop()
        if frame.kind == "group":
            return frame.operands[0]
        if frame.kind == "curly":
            return Term("{}", frame.operands)
        if frame.kind == "elements":
            tail: Value = []
        elif _is_cons(frame, 2):
            tail = frame.operands.pop()
        else:
            return Term(frame.name, frame.operands)
        # Lists that end together are joined at once, or `[a|[b|[c|...]]]` would take quadratic time.
        segments = [frame.operands]
        while _is_cons(self._stack[-1], 1) and self._types[self._next] == _CLOSERS[self._stack[-1].kind]:
            self._next += 1
            segments.append(self._stack.pop().operands)
        return make_list([item for segment in reversed(segments) for item in segment], tail)

    def _cannot_continue(self, frame: _Frame) -> Unparsable:
        kind, name = self._types[self._next], self._values[self._next]
        if kind in ("NAME", "FUNCTOR") and (name in self._operators.infix or name in self._operators.postfix):
            return Unparsable(f"operator priority clash at {abbreviate(name)}: add parentheses", self._next)
        if kind == "(" and self._types[self._next - 1] in ("NAME", "VARIABLE"):
            return Unparsable("no space is allowed between a name and its arguments", self._next)
        return self._unexpected(self._next, _EXPECTED[frame.kind])

    def _unexpected(self, index: int, expected: str) -> Unparsable:
        kind, value = self._types[index], self._values[index]
        match kind:
            case "ERROR" | "UNCLOSED":
                return Unparsable(value, index)
            case "END":
                found = "the end of the clause"
            case "EOF":
                found = "the end of the text"
            case "DOUBLE_QUOTED" | "BACK_QUOTED":
                found = "a string"
            case "VARIABLE":
                found = abbreviate(Var(value))
            case "NAME" | "FUNCTOR" | "INTEGER" | "FLOAT":
                found = abbreviate(value)
            case _:
                found = "a comma" if kind == "," else kind
        return Unparsable(f"expected {expected}, found {found}", index)


def _is_cons(frame: _Frame, count: int) -> bool:
    """Whether the frame has reached a list's tail, by a bar or as '.'/2 with `count` arguments read."""
    if frame.kind == "arguments":
        return frame.name == "." and len(frame.operands) == count
    return frame.kind == "tail"


def _atom(name: str) -> Value:
    return [] if name == "[]" else name


def _compound(name: str, operands: list[Value]) -> Value:
    if name == "." and len(operands) == 2:
        return make_list(operands[:1], operands[1])
    return Term(name, tuple(operands))
