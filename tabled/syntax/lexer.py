"""The tokens of ISO 13211-1, section 6.4, on ply.lex.

The lexer never raises. Bad text becomes an ERROR or UNCLOSED token whose value is the reason, so a
parser can still find the end of the clause and go on.
"""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable
from functools import cache
from typing import Any, Protocol, TypeVar

from tabled.syntax.numerals import parse_integer

TOKENS = (  # Besides these, each punctuation mark is a token type of its own.
    "NAME",  # An atom, with its quotes and escapes resolved.
    "FUNCTOR",  # A NAME with "(" directly after it. The "(" is the next token.
    "VARIABLE",
    "INTEGER",  # Never negative: the sign is a NAME.
    "FLOAT",
    "DOUBLE_QUOTED",
    "BACK_QUOTED",
    "END",  # The full stop that closes a clause.
    "ERROR",
    "UNCLOSED",  # A quote or comment that more text could still close.
)
GRAPHIC_CHARACTERS = frozenset("#$&*+-./:<=>?@^~\\")
CONTROL_ESCAPES = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}

_ESCAPES = CONTROL_ESCAPES | {c: c for c in "\\'\"`"} | {"e": "\x1b", "s": " ", "\n": "", "\r\n": ""}
_ESCAPE = r"\\(?:x[0-9a-fA-F]+\\?|[0-7]+\\?|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|\r\n|[\s\S])"
_QUOTED = "|".join(rf"{q}(?:[^{q}\\]++|{q}{q}|{_ESCAPE})*+{q}" for q in "'\"`")
_QUOTED_TYPES = {"'": "NAME", '"': "DOUBLE_QUOTED", "`": "BACK_QUOTED"}
_WORD = r"[^\W\d]\w*"
_WORD_REST = re.compile(r"\w*")
_LAST_FULL_STOP = re.compile(r"\.(?=[^\S\n]*(?:%|$))|$", re.MULTILINE)


class Token(Protocol):
    """What ply's tokens offer. `lexpos` is an offset into the text; lines are not counted."""

    type: str
    value: Any
    lexpos: int
    lexer: Lexer


class Lexer(Protocol):
    """What ply's lexers offer. `lexpos` is where the next token is sought, and may be set."""

    lexdata: str
    lexpos: int

    def token(self) -> Token | None: ...
    def input(self, text: str) -> None: ...
    def clone(self) -> Lexer: ...


def lexer_for(text: str) -> Lexer:
    """A new lexer at the start of `text`."""
    lexer = _master_lexer().clone()
    lexer.input(text)
    return lexer


def is_unquoted_name(text: str) -> bool:
    """Whether `text`, as it stands, is one name token."""
    if not text:
        return False
    if text[0] in GRAPHIC_CHARACTERS:
        return GRAPHIC_CHARACTERS.issuperset(text) and text != "." and not text.startswith("/*")
    if text[0].isalpha():
        return not _starts_variable(text[0]) and _word_end(text, 0) == len(text)
    return len(text) == 1 and _is_solo(text)


def after_stray_quote(text: str, offset: int) -> int:
    """Where to go on after a quote at `offset` that lacks its partner: its line's full stop or end."""
    match = _LAST_FULL_STOP.search(text, offset)
    assert match is not None
    return match.start()


@cache
def _master_lexer() -> Lexer:
    from ply import lex  # Not needed by programs that only write terms.

    # `optimize` skips ply's inspection of this file's source; the empty `lextab` stops it writing one.
    lexer: Lexer = lex.lex(object=_Rules(), optimize=True, lextab="", reflags=0)  # type: ignore[no-untyped-call]
    return lexer


_Rule = TypeVar("_Rule")


def _matches(pattern: str) -> Callable[[_Rule], _Rule]:
    """Give a rule its pattern. Unlike ply's docstring patterns, this survives `python -OO`."""

    def attach(rule: _Rule) -> _Rule:
        vars(rule)["regex"] = pattern
        return rule

    return attach


class _Rules:
    """ply tries the rules in the order they are written."""

    tokens = TOKENS
    t_ignore = " \t\n"

    @_matches(r"[()\[\]{},|]")
    def t_punctuation(self, token: Token) -> Token:
        token.type = token.value
        return token

    @_matches(_WORD)
    def t_word(self, token: Token) -> Token:
        text, end = token.lexer.lexdata, token.lexer.lexpos
        if not text[end : end + 1].isascii():
            token.lexer.lexpos = _word_end(text, end)
            token.value = text[token.lexpos : token.lexer.lexpos]
        if _starts_variable(token.value[0]):
            token.type = "VARIABLE"
            return token
        return _name(token)

    @_matches(r"\.(?=\s|%|\Z)")
    def t_END(self, token: Token) -> Token:
        return token

    @_matches(r"[\s\ufeff]+|%[^\n]*|/\*[\s\S]*?\*/")
    def t_layout(self, token: Token) -> None:
        return None

    @_matches(r"/\*[\s\S]*")
    def t_unclosed_comment(self, token: Token) -> Token:
        return _retype(token, "UNCLOSED", "this comment has no closing */")

    @_matches(r"[#$&*+\-./:<=>?@^~\\]+")
    def t_graphic(self, token: Token) -> Token:
        return _name(token)

    @_matches(rf"0'(?:{_ESCAPE}|''?|[^\n\\])?")
    def t_character_code(self, token: Token) -> Token:
        try:
            character = _unescape(token.value[2:], "'")
        except _BadEscape as bad:
            return _retype(token, "ERROR", bad.reason)
        if not character:
            return _retype(token, "ERROR", "expected a character after 0'")
        return _retype(token, "INTEGER", ord(character))

    @_matches(r"0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+")
    def t_prefixed_integer(self, token: Token) -> Token:
        return _retype(token, "INTEGER", int(token.value, 0))

    @_matches(r"(?:[2-9]|[12][0-9]|3[0-6])'[0-9a-zA-Z]+")
    def t_radix_integer(self, token: Token) -> Token:
        radix, digits = token.value.split("'")
        base = int(radix)
        if all(int(digit, 36) < base for digit in digits):
            return _retype(token, "INTEGER", parse_integer(digits, base))
        token.lexer.lexpos = token.lexpos + len(radix)  # The quote opens an atom instead.
        return _retype(token, "INTEGER", base)

    @_matches(r"1\.0Inf|1\.5NaN")
    def t_special_float(self, token: Token) -> Token:
        return _retype(token, "FLOAT", float(token.value[3:]))

    @_matches(r"[0-9]++(?:\.[0-9]+(?:[eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)")
    def t_FLOAT(self, token: Token) -> Token:
        token.value = float(token.value)
        if math.isinf(token.value):
            return _retype(token, "ERROR", "this number is too large for a float")
        return token

    @_matches(r"[0-9]+(?:_[0-9]+)*")
    def t_INTEGER(self, token: Token) -> Token:
        token.value = parse_integer(token.value.replace("_", ""))
        return token

    @_matches(_QUOTED)
    def t_quoted(self, token: Token) -> Token:
        quote = token.value[0]
        try:
            _retype(token, _QUOTED_TYPES[quote], _unescape(token.value[1:-1], quote))
        except _BadEscape as bad:
            token.lexpos += 1 + bad.offset
            return _retype(token, "ERROR", bad.reason)
        return _name(token) if quote == "'" else token

    @_matches("['\"`]")
    def t_unclosed_quote(self, token: Token) -> Token:
        token.lexer.lexpos = after_stray_quote(token.lexer.lexdata, token.lexpos)
        return _retype(token, "UNCLOSED", f"the closing {token.value} is missing")

    # ply's own error hook copies the rest of the text each time, so this rule leaves it nothing.
    @_matches(r"[\s\S]")
    def t_other(self, token: Token) -> Token:
        if _is_solo(token.value):
            return _name(token)
        character = f"U+{ord(token.value):04X} {unicodedata.name(token.value, '')}".rstrip()
        return _retype(token, "ERROR", f"the character {character} is allowed only inside quotes")

    t_error = t_other  # ply warns if there is none.


def _retype(token: Token, kind: str, value: object) -> Token:
    token.type, token.value = kind, value
    return token


def _name(token: Token) -> Token:
    lexer = token.lexer
    token.type = "FUNCTOR" if lexer.lexdata.startswith("(", lexer.lexpos) else "NAME"
    return token


def _starts_variable(character: str) -> bool:
    return character == "_" or character.istitle()


def _is_solo(character: str) -> bool:
    """Whether the character is an atom by itself, as every symbol outside ASCII is."""
    if character.isascii():
        return character in "!;"
    return unicodedata.category(character).startswith("S")


def _word_end(text: str, position: int) -> int:
    """Where the word at `position` ends. Combining marks belong to it, though `\\w` omits them."""
    while True:
        match = _WORD_REST.match(text, position)
        assert match is not None
        position = match.end()
        if position == len(text) or not unicodedata.category(text[position]).startswith("M"):
            return position
        position += 1


class _BadEscape(Exception):
    def __init__(self, reason: str, offset: int) -> None:
        self.reason, self.offset = reason, offset


def _unescape(body: str, quote: str) -> str:
    """The characters meant by the text between two `quote`s."""
    if "\\" not in body:
        return body.replace(quote * 2, quote)
    return re.sub(f"{quote}{quote}|{_ESCAPE}", _escaped_character, body)


def _escaped_character(match: re.Match[str]) -> str:
    escape = match[0][1:]  # Of a doubled quote this leaves one, which escapes to itself.
    if escape in _ESCAPES:
        return _ESCAPES[escape]
    if escape[0] in "01234567":
        code = int(escape.rstrip("\\"), 8)
    elif len(escape) > 1:
        code = int(escape[1:].rstrip("\\"), 16)
    else:
        shown = f" \\{escape}" if escape.isprintable() else ""
        raise _BadEscape(f"unknown escape sequence{shown} (write \\\\ for a backslash)", match.start())
    if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise _BadEscape("this escape sequence is not a Unicode character", match.start())
    return chr(code)
