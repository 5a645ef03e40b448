import re
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tabled.errors import PrologSyntaxError
from tabled.syntax import parser
from tabled.syntax.operators import Operators
from tabled.syntax.parser import Reader, is_complete, read_number, read_term
from tabled.syntax.writer import write_term
from tabled.terms import Term, Var

DEEP = 20_000  # Far beyond Python's recursion limit.


def canonical(text, operators=None):
    return write_term(read_term(text, operators).term, quoted=True, ignore_ops=True)


def read_all(text):
    """Every clause of `text`, and the message of every error."""
    reader, results = Reader(text, Operators()), []
    while True:
        try:
            clause = reader.read()
        except PrologSyntaxError as error:
            results.append(str(error))
        else:
            if clause is None:
                return results
            results.append((clause, reader.position))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a :- b, c ; d -> e", ":-(a,;(','(b,c),->(d,e)))"),
        ("1-2-3*4^5^6", "-(-(1,2),*(3,^(4,^(5,6))))"),
        ("(1+2)*3", "*(+(1,2),3)"),
        ("a-(b,c)", "-(a,','(b,c))"),
        ("(a|b)", "'|'(a,b)"),
        ("{a,b}", "{}(','(a,b))"),
        ("{}(a,[ ](b),{ })", "{}(a,[](b),{})"),
        # Negative numbers
        ("-1", "-1"),
        ("- 1.5", "-1.5"),
        ("-(1)", "-(1)"),
        ("- (1)", "-(1)"),
        ("- - 1", "-(-1)"),
        ("1 -1", "-(1,1)"),
        ("1 - -1", "-(1,-1)"),
        ("-1^2", "^(-1,2)"),
        ("-a^2", "-(^(a,2))"),
        ("+1", "+(1)"),
        # Prefix operators and functional notation
        ("\\+ (a,b)", "\\+(','(a,b))"),
        ("\\+(a,b)", "\\+(a,b)"),
        ("\\+ =(a,b)", "\\+(=(a,b))"),
        ("-(a)^2", "^(-(a),2)"),
        # Operators as atoms
        ("f(-, :-, [*|;])", "f(-,:-,[*|;])"),
        ("- = -", "=(-,-)"),
        ("- -", "-(-)"),
        ("\\+ =", "\\+(=)"),
        ("* * *", "*(*,*)"),
        ("table = mod", "=(table,mod)"),
        ("dynamic/1", "/(dynamic,1)"),
        ("dynamic from/2, table/1", "dynamic(','(/(from,2),/(table,1)))"),
        ("[mode-1, index+X]", "[-(mode,1),+(index,X)]"),
        ("X = table-1", "=(X,-(table,1))"),
        ("?- -X = 1", "?-(=(-(X),1))"),
        # Priorities above ISO's limits
        ("f(a :- b, c)", "f(:-(a,b),c)"),
        ("[a;b|c->d]", "[;(a,b)|->(c,d)]"),
        ("X = \\+ a, b", "','(=(X,\\+(a)),b)"),
        ("2 ** -X", "**(2,-(X))"),
        # Declarations
        (":- table p/2, q//1", ":-(table(','(/(p,2),//(q,1))))"),
        ("table p/1, q/2 as subsumptive", "table(as(','(/(p,1),/(q,2)),subsumptive))"),
        ("table p/1 as subsumptive, incremental", "table(as(/(p,1),','(subsumptive,incremental)))"),
        ("import a/1, b/2 from m", "import(from(','(/(a,1),/(b,2)),m))"),
        ("tnot p, m:q", "','(tnot(p),:(m,q))"),
    ],
)
def test_structure(text, expected):
    assert canonical(text) == expected


def test_a_negative_number_needs_no_prefix_minus():
    operators = Operators()
    operators.define(0, "fy", "-")
    assert canonical("\\ -1", operators) == "\\(-1)"


def test_user_operators_of_equal_priority():
    operators = Operators()
    for kind in ("fy", "yf", "xfy", "yfx", "xf"):
        operators.define(9, kind, kind)
    assert canonical("fy 1 yf yf", operators) == "fy(yf(yf(1)))"
    assert canonical("1 xfy 2 yfx 3", operators) == "xfy(1,yfx(2,3))"
    with pytest.raises(PrologSyntaxError, match="priority clash"):
        read_term("1 xf xf", operators)


@pytest.mark.parametrize("text", ["[1,2]", "[1|[2]]", "[1,2|'[]']", "'.'(1,'.'(2,[]))", "[1|('.'(2,[]))]"])
def test_every_proper_list_is_a_python_list(text):
    assert read_term(text).term == [1, 2]


def test_other_lists():
    assert read_term("'[]'").term == []
    assert read_term("[a|[b|T]]").term == Term(".", ("a", Term(".", ("b", Var("T")))))
    assert canonical("[a|[b]+c]") == "[a|+([b],c)]"
    assert canonical("'.'(a,[b],c)") == "'.'(a,[b],c)"


def test_variables_and_singletons():
    clause = read_term("p(Y, _, X, _Z) :- q(_, Y)")
    assert clause.term.args[0].args[1] == Var("_")
    assert clause.variables == (Var("Y"), Var("X"), Var("_Z"))
    assert clause.singletons == (Var("X"), Var("_Z"))


def test_operators_and_flags_take_effect_between_reads():
    operators, flags = Operators(), {}
    reader = Reader('"ab". "ab". "ab". `ab`. a likes b.', operators, flags=flags)
    assert reader.read().term == [97, 98]
    flags["double_quotes"] = "chars"
    assert reader.read().term == ["a", "b"]
    flags["double_quotes"] = "atom"
    assert reader.read().term == "ab"
    assert reader.read().term == [97, 98]
    operators.define(700, "xfx", "likes")
    assert reader.read().term == Term("likes", ("a", "b"))
    assert reader.read() is None
    assert reader.read() is None


def test_lines_and_positions():
    results = read_all("a. f(1).\n% c\n/*\n*/ b :-\n c.\n\nf(2). % d")
    assert [(clause.line, position) for clause, position in results] == [(1, 2), (1, 8), (4, 27), (7, 34)]


@pytest.mark.parametrize(
    ("text", "column", "reason"),
    [
        ("f(a b).", 5, "expected an operator, a comma or ), found b"),
        ("f(a,).", 5, "expected a term, found )"),
        ("f().", 3, "expected a term, found )"),
        ("f(a.", 4, "found the end of the clause"),
        ("[a|b,c].", 5, "expected an operator or ], found a comma"),
        ("{a).", 3, "expected an operator or }, found )"),
        ("a = b = c.", 7, "operator priority clash at ="),
        ("f (a).", 3, "no space is allowed"),
        ("F (a).", 3, "no space is allowed"),
        ("f('a).", 3, "the closing ' is missing"),
        ('f("a). % b', 3, 'the closing " is missing'),
        ("f('a\\qb').", 5, "unknown escape sequence \\q"),
        ("f(\u201ca\u201d).", 3, "U+201C LEFT DOUBLE QUOTATION MARK"),
        (".", 1, "expected a term"),
    ],
)
def test_an_error_is_placed_and_its_clause_skipped(text, column, reason):
    reader = Reader(f"before.\n{text}\nafter('x').\n", Operators(), file="f.P")
    reader.read()
    with pytest.raises(PrologSyntaxError, match=re.escape(reason)) as caught:
        reader.read()
    assert (caught.value.file, caught.value.line, caught.value.column) == ("f.P", 2, column)
    assert str(caught.value).splitlines()[1:] == ["    " + text, " " * (3 + column) + "^"]
    after = reader.read()
    assert (after.term, after.line) == (Term("after", ("x",)), 3)


def test_text_that_ends_too_soon():
    assert read_all("f(a)\n\n") == [
        "<text>:1:5: syntax error: expected an operator or a full stop, found the end of the text\n"
        "    f(a)\n        ^"
    ]
    assert "no closing */" in read_all("a. /* b.")[1]


@pytest.mark.parametrize("text", ["", " % a", "a. b", "a. b.", "f("])
def test_read_term_wants_exactly_one_term(text):
    with pytest.raises(PrologSyntaxError, match="expected"):
        read_term(text)


def test_read_term_allows_a_full_stop():
    assert read_term("a. % b").term == read_term("a % b").term == "a"


@pytest.mark.parametrize(
    ("opener", "closer"), [("f(", ")"), ("[", "]"), ("{", "}"), ("a,", ""), ("", "+a"), ("\\ ", "")]
)
def test_deep_terms_are_read_and_written(opener, closer):
    text = opener * DEEP + "a" + closer * DEEP
    assert write_term(read_term(text).term) == text.replace(" a", "a")


@pytest.mark.parametrize(("opener", "closer"), [("[1|", "]"), ("'.'(1,", ")")])
def test_long_lists_spelled_as_pairs(opener, closer):
    assert read_term(opener * DEEP + "[]" + closer * DEEP).term == [1] * DEEP


@pytest.mark.parametrize(
    ("text", "number"),
    [("12", 12), (" \n-12", -12), ("+1.5", 1.5), ("0'a", 97), ("/**/0x1f", 31), ("-1.0e2", -100.0)],
)
def test_read_number(text, number):
    assert repr(read_number(text)) == repr(number)


@pytest.mark.parametrize("text", ["", "a", "-", "1 ", "1.", "1a", "--1", "1+2", "(1)", "'1'", "1.0e999"])
def test_read_number_rejects(text):
    with pytest.raises(PrologSyntaxError) as caught:
        read_number(text)
    assert caught.value.term.args[0] == Term("syntax_error", ("illegal_number",))


def test_is_complete():
    assert all(map(is_complete, ["a.", "a. b", "a.% c", "f(a b.\n", "'a\n'."]))
    assert not any(map(is_complete, ["", "a", "X = 1.5", "X =.. ", "'a. ", "% a.", "/* a. ", "0'. "]))


CONSTANTS = st.one_of(
    st.sampled_from(
        ["a", "mod", "table", "é", "aé", "ae\u0301", "X", "_", "[]", "'[]'", "''", "'a''b'", "-a"]
    ),
    st.sampled_from(
        ["007", "-0", "- 1", "-0.0", "1.50", "1.5e3", "1e3", "0'a", "0x1", "1_0", "1.", "9" * 400]
    ),
    st.integers().map(str),
    st.text("a ,.()%\\'\n\t1", max_size=4).map("'{}'".format),
)
FACTS = st.builds(
    lambda before, name, separator, args, after: f"{before}{name}({separator.join(args)}){after}",
    st.sampled_from(["", "\n", " % f(a).\n", "/* c */"]),
    st.sampled_from(["f", "is", "table", "fé"]),
    st.sampled_from([",", ", ", " ,"]),
    st.lists(CONSTANTS, min_size=1, max_size=3),
    st.sampled_from([". ", ".\n", ".%\n", ".", " :- a. "]),
)


@given(st.lists(FACTS, max_size=4).map("".join))
def test_the_shortcut_for_flat_facts_agrees_with_the_parser(text):
    with mock.patch.object(parser, "_FLAT_FACT", re.compile("(?!)")):
        expected = read_all(text)
    assert read_all(text) == expected


def test_flat_facts_take_the_shortcut():
    with mock.patch.object(parser, "Parser", None):
        clause = Reader("% c\nf(a, 'B, c',-1,2.5).", Operators()).read()
    assert clause.term == Term("f", ("a", "B, c", -1, 2.5))


FRAGMENTS = [*"()[]{},|'\"`\\.%-=aX10 \n", ". ", "f(", "0'", "/*", "*/", ":-", "\\+", "\\x", "table ", "'.'("]


@given(st.lists(st.sampled_from(FRAGMENTS) | st.characters(), max_size=20).map("".join))
def test_any_text_gives_terms_or_syntax_errors(text):
    for result in read_all(text):
        if isinstance(result, str):
            assert re.match(r"<text>:[1-9]\d*:[1-9]\d*: syntax error: ", result)
        else:
            term = result[0].term
            assert read_term(write_term(term, quoted=True)).term == term
