"""Reading Prolog text, one clause at a time."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import attrs

from tabled.errors import PrologSyntaxError
from tabled.syntax.lexer import after_stray_quote, lexer_for
from tabled.syntax.operators import STANDARD, Operators
from tabled.syntax.precedence import Parser, Unparsable
from tabled.terms import Term, Value, Var

# A flat fact has only plain constants as arguments. It means the same under any operators and flags,
# so it can bypass the lexer and the parser, which are ten times slower.
_NAME = r"[a-z][0-9A-Za-z_\w]*+"  # Spelling out the ASCII part of \w makes matching twice as fast.
_CONSTANT = rf"{_NAME}|-?[0-9]{{1,30}}+(?:\.[0-9]++)?+|'(?!\[\]')[^'\\\n]*+'"
_FLAT_FACT = re.compile(
    rf"\s*+(?:%[^\n]*+\s*+)*+({_NAME})\(((?:{_CONSTANT})(?:,[ ]*+(?:{_CONSTANT}))*+)\)\.(?![^\s%])"
)
_FLAT_ARGUMENT = re.compile(r"'[^']*'|[^, ]+")

_Tokens = tuple[list[str], list[Any], list[int]]


@attrs.define
class ReadTerm:
    """A term and what the reader saw of it."""

    term: Value
    line: int  # Of its first token.
    variables: tuple[Var, ...] = ()  # All but `_`, in order of first occurrence.
    singletons: tuple[Var, ...] = ()  # Those of `variables` that occur once, `_Name` included.


class Reader:
    """Reads the clauses of a text in turn, each under the operators and flags then in force."""

    def __init__(
        self,
        text: str | Iterator[str],
        operators: Operators,
        file: str = "<text>",
        flags: Mapping[str, object] | None = None,
    ) -> None:
        """The text may come in pieces that end with lines. Then `text` holds only those being read."""
        self.text, self._pieces = (text, iter(())) if isinstance(text, str) else (next(text, ""), text)
        self.position = 0  # The offset consumed: just past the last full stop.
        self._operators, self._file = operators, file
        self._flags = {} if flags is None else flags
        self._lexer = lexer_for(self.text)
        self._line, self._line_offset = 1, 0  # text[_line_offset] is on line _line.

    def read(self) -> ReadTerm | None:
        """The next clause, or None at the end. A clause that raises PrologSyntaxError is skipped."""
        match = _FLAT_FACT.match(self.text, self.position)
        if match is None or match[1] in self._operators.hilog:
            return self._read_clause(full_stop_optional=False)
        self.position = match.end()
        name, arguments = match.groups()
        args: list[Value] = []
        for text in _FLAT_ARGUMENT.findall(arguments) if "'" in arguments else arguments.split(","):
            text = text.lstrip()
            if text >= "a":
                args.append(text)
            elif text[0] == "'":
                args.append(text[1:-1])
            else:
                args.append(float(text) if "." in text else int(text))
        return ReadTerm(Term(name, tuple(args)), self.line_at(match.start(1)))

    def _read_only_term(self) -> ReadTerm:
        clause = self._read_clause(full_stop_optional=True)
        if clause is None:
            raise self._error("expected a term, found the end of the text", len(self.text))
        if extra := self._lexer.token():
            raise self._error("expected one term, found more text after its full stop", extra.lexpos)
        return clause

    def _read_clause(self, full_stop_optional: bool) -> ReadTerm | None:
        types, values, offsets = self._scan(self.position)
        if types == ["EOF"]:
            return None
        if full_stop_optional:
            types[-1] = "END"
        strings = self._flags.get("double_quotes", "codes")
        try:
            term = Parser(types, values, offsets, self._operators, strings).parse()
        except Unparsable as failure:
            raise self._diagnose(failure, offsets) from None
        counts = Counter(value for kind, value in zip(types, values, strict=True) if kind == "VARIABLE")
        variables = tuple(Var(name) for name in counts if name != "_")
        singletons = tuple(variable for variable in variables if counts[variable.name] == 1)
        return ReadTerm(term, self.line_at(offsets[0]), variables, singletons)

    def _extend(self, start: int) -> int | None:
        """Drop the lines before `start` and at least double the rest. Give its new offset, or None."""
        cut = self.text.rfind("\n", 0, start) + 1
        pieces = [self.text[cut:]]
        wanted = len(pieces[0])
        while wanted >= 0 and (piece := next(self._pieces, None)) is not None:
            pieces.append(piece)
            wanted -= len(piece)
        if len(pieces) == 1:
            return None
        self.line_at(start)
        self.text, self._line_offset = "".join(pieces), start - cut
        self._lexer.input(self.text)
        return start - cut

    def _scan(self, start: int) -> _Tokens:
        """Consume a clause; return the types, values and offsets of its tokens, END or EOF last."""
        while True:
            types, _, _ = tokens = self._scan_held_text(start)
            if (types[-1] == "END" and "UNCLOSED" not in types) or (moved := self._extend(start)) is None:
                return tokens
            start = moved

    def _scan_held_text(self, start: int) -> _Tokens:
        lexer = self._lexer
        lexer.lexpos = end = start
        types, values, offsets = [], [], []
        while token := lexer.token():
            types.append(token.type)
            values.append(token.value)
            offsets.append(token.lexpos)
            end = lexer.lexpos
            if token.type == "END":
                self.position = end
                return types, values, offsets
        self.position = len(self.text)
        return [*types, "EOF"], [*values, None], [*offsets, end]

    def _diagnose(self, failure: Unparsable, offsets: list[int]) -> PrologSyntaxError:
        # Quoted text may span lines. If parsing fails right after such text, it has most likely lost
        # its closing quote and swallowed the clauses up to the next one, so go back for them.
        start = offsets[max(failure.index - 1, 0)]
        quote = self.text[start]
        if failure.index and quote in "'\"`" and "\n" in self._token_text(start).replace("\\\n", ""):
            error = self._error(f"the closing {quote} is missing from this line", start)
            self._scan(after_stray_quote(self.text, start))
            return error
        return self._error(failure.reason, offsets[failure.index])

    def _token_text(self, start: int) -> str:
        self._lexer.lexpos = start
        self._lexer.token()
        return self.text[start : self._lexer.lexpos]

    def _error(self, reason: str, offset: int) -> PrologSyntaxError:
        return PrologSyntaxError.at(reason, self.text, offset, self._file, self.line_at(offset))

    def line_at(self, offset: int) -> int:
        """The line of `offset`, which is never before one asked about earlier."""
        self._line += self.text.count("\n", self._line_offset, offset)
        self._line_offset = offset
        return self._line


def read_term(
    text: str,
    operators: Operators | None = None,
    flags: Mapping[str, object] | None = None,
    file: str = "<text>",
) -> ReadTerm:
    """The one term that `text` holds. Its full stop is optional."""
    return Reader(text, operators or STANDARD, file, flags)._read_only_term()


def read_number(text: str) -> int | float:
    """The number that `text` spells, as for number_codes/2: layout may come before it but not after."""
    lexer = lexer_for(text)
    token, sign = lexer.token(), 1
    if token and token.type == "NAME" and text[token.lexpos] in "+-" and len(token.value) == 1:
        sign = -1 if token.value == "-" else 1
        token = lexer.token()
    if token is None or token.type not in ("INTEGER", "FLOAT"):
        raise PrologSyntaxError.at("illegal_number", text, token.lexpos if token else len(text))
    if lexer.lexpos < len(text):
        raise PrologSyntaxError.at("illegal_number", text, lexer.lexpos)
    number: int | float = token.value
    return sign * number


def is_complete(text: str) -> bool:
    """Whether `text` holds a clause's closing full stop, so that a prompt need ask for no more."""
    for token in iter(lexer_for(text).token, None):
        if token.type in ("END", "UNCLOSED"):
            return token.type == "END"
    return False


def split_clauses(text: str) -> tuple[list[str], str]:
    """The text of each clause that ends in a full stop, and the text after them."""
    clauses, start = [], 0
    for token in iter(lexer_for(text).token, None):
        if token.type == "UNCLOSED":
            break
        if token.type == "END":
            clauses.append(text[start : token.lexpos + 1])
            start = token.lexpos + 1
    return clauses, text[start:]
