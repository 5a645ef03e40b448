import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tabled.syntax.lexer import is_unquoted_name, lexer_for


def tokens(text):
    return [(token.type, token.value) for token in iter(lexer_for(text).token, None)]


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        *[(name, "NAME", name) for name in ("a_B1", "=..", "!", ";", "+/*", "été", "e\u0301", "हिन्दी", "→")],
        *[(name, "VARIABLE", name) for name in ("X", "_", "_x", "Été", "Ωμέγα")],
        ("''", "NAME", ""),
        ("'it''s \"\"'", "NAME", 'it\'s ""'),
        (r"'\a\b\f\n\r\t\v\\\'\"\`'", "NAME", "\a\b\f\n\r\t\v\\'\"`"),
        (r"'\101\\x42\\0\'", "NAME", "AB\0"),
        (r"'\e\s\u00e9\U0001F600'", "NAME", "\x1b é😀"),
        ("'a\\\nb'", "NAME", "ab"),
        ("'a\nb'", "NAME", "a\nb"),
        ('"a""b\'"', "DOUBLE_QUOTED", "a\"b'"),
        ("`a``b`", "BACK_QUOTED", "a`b"),
        ("007", "INTEGER", 7),
        ("1_000_000", "INTEGER", 1_000_000),
        ("0xfF", "INTEGER", 255),
        ("0o17", "INTEGER", 15),
        ("0b101", "INTEGER", 5),
        ("36'Zz", "INTEGER", 1295),
        *[("0'" + text, "INTEGER", ord(text[0])) for text in ("a", " ", "%", '"', "''", "'", "é", ".")],
        (r"0'\n", "INTEGER", 10),
        (r"0'\\", "INTEGER", 92),
        ("0'\\x41\\", "INTEGER", 65),
        ("1.5", "FLOAT", 1.5),
        ("1.5E-3", "FLOAT", 0.0015),
        ("1e10", "FLOAT", 1e10),
        ("1.0Inf", "FLOAT", float("inf")),
        ("% a\n/* b\n*/\r\n\u00a0a % c", "NAME", "a"),
    ],
)
def test_one_token(text, kind, value):
    assert tokens(text) == [(kind, value)]


@pytest.mark.parametrize(
    ("text", "types"),
    [
        ("f(", "FUNCTOR ("),
        ("'f'(", "FUNCTOR ("),
        ("f (", "NAME ("),
        ("f/**/(", "NAME ("),
        ("1.", "INTEGER END"),
        ("a.%", "NAME END"),
        ("a.b", "NAME NAME NAME"),
        ("1.e5", "INTEGER NAME NAME"),
        ("1.0e", "FLOAT NAME"),
        ("0xg", "INTEGER NAME"),
        ("2'a'", "INTEGER NAME"),
        ("[{|,}]", "[ { | , } ]"),
        ("a /* b. ", "NAME UNCLOSED"),
        ("f('a).\nb.", "FUNCTOR ( UNCLOSED END NAME END"),
    ],
)
def test_where_tokens_end(text, types):
    assert [kind for kind, _ in tokens(text)] == types.split()


@pytest.mark.parametrize("text", [r"'\q'", r"'\x'", r"'\x110000\'", r"'\xD800\'", "0'", "1.0e999", "\0", "“"])
def test_bad_text_is_one_error_token(text):
    assert [kind for kind, _ in tokens(text)] == ["ERROR"]


@given(st.text(max_size=4) | st.text("aA_1./*+!;é\u0301→", max_size=4))
def test_an_unquoted_name_is_one_token(text):
    assert not is_unquoted_name(text) or tokens(text) == [("NAME", text)]


def test_the_lexer_is_built_silently_even_without_docstrings():
    program = "from tabled.syntax.lexer import lexer_for; print(lexer_for('a').token().type)"
    result = subprocess.run([sys.executable, "-BOO", "-c", program], capture_output=True, text=True)
    assert (result.stdout, result.stderr) == ("NAME\n", "")
