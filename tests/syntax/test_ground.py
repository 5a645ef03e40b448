"""The scanner of ground facts, and reading in pieces, agree with the reader of whole texts."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tabled
from tabled.conversion import to_value
from tabled.errors import PrologSyntaxError
from tabled.syntax.ground import FactScanner
from tabled.syntax.operators import Operators
from tabled.syntax.parser import Reader

SESSION = tabled.Engine()._session
OPERATORS = Operators()
OPERATORS.hilog.add("h")

CONSTANTS = [
    *(
        "a",
        "é",
        "aé_1",
        "a\u0301",
        "a²",
        "dynamic",
        "[]",
        "[ ]",
        "'[]'",
        "''",
        "'A b'",
        "'it''s'",
        r"'it\'s'",
    ),
    *(
        r"'a\nb'",
        "'\n'",
        '"ab"',
        '""',
        '"a""b"',
        "0",
        "-1",
        "- 1",
        "-",
        "007",
        "0'a",
        "0x1F",
        "1_000",
        "2'101",
    ),
    *(
        "1.5",
        "-0.0",
        "1.0e10",
        "1.0E-3",
        "1e5",
        "1.0e",
        "1.0e999",
        "1.0Inf",
        "1.",
        *("9" * 17, "-" + "9" * 17, "9" * 18),
        "-" + "9" * 30,
        "X",
    ),
]
LAYOUT = st.sampled_from(["", "", "", " ", "\n", " % c\n", "/* c */"])


def bracketed(parts):
    items = st.lists(st.tuples(LAYOUT, parts, LAYOUT).map("".join), min_size=1, max_size=3).map(",".join)
    return st.one_of(
        st.builds("{}({})".format, st.sampled_from(["f", "'F g'", "'.'", "'[]'", "h", "f ", "f(a)"]), items),
        st.builds("[{}]".format, items),
        st.builds("[{}|{}]".format, items, items),
    )


TERMS = st.recursive(st.sampled_from(CONSTANTS), bracketed, max_leaves=4)


def scan(text):
    m, scanner = SESSION.machine(), FactScanner(OPERATORS, SESSION.flags)
    scanner.move_to(text, 0, 1)
    fact = scanner.next_fact(m)
    return (to_value(m, fact), scanner.line, scanner.position) if fact else None


@given(st.builds("{}p({}){}.\n".format, LAYOUT, TERMS, LAYOUT))
def test_whatever_is_scanned_is_what_the_reader_reads(text):
    if scanned := scan(text):
        reader = Reader(text, OPERATORS)
        read = reader.read()
        assert scanned == (read.term, read.line, reader.position)


OPERANDS = st.sampled_from(["a", "1", "-1", "dynamic", "mod", "'-'", "[a-b]", "f(a=b)"])
SYMBOLS = st.sampled_from(["-", " - ", " -", "*", "^", "**", "=", ":", ":-", "->", ".", "/*", "--"])


@given(OPERANDS, st.lists(st.tuples(SYMBOLS, OPERANDS).map("".join), max_size=4))
def test_operators_are_scanned_by_their_priorities(first, rest):
    test_whatever_is_scanned_is_what_the_reader_reads.hypothesis.inner_test(f"p({first}{''.join(rest)}).\n")


@pytest.mark.parametrize("constant", CONSTANTS)
def test_each_constant(constant):
    test_whatever_is_scanned_is_what_the_reader_reads.hypothesis.inner_test(f"p({constant}).\n")


@pytest.mark.parametrize(
    "text",
    [
        "p(a, 'O''Hara', -1, 2.5e3).",
        'p(f(g(x)), [1, [] | a], "s").',
        "'P q'(1) .",
        "p(2020-1-2, [k = a:b^c^d * -1]).",
    ],
)
def test_everyday_facts_are_scanned(text):
    assert scan(text + "\n")[0] == Reader(text, Operators()).read().term


@pytest.mark.parametrize(
    "text", ["':-'(a, b).", "'-->'(a, b).", "':'(m, a).", "p(a) :- q.", "p(a).q.", "p(a"]
)
def test_what_is_no_fact_is_left(text):
    assert scan(text + "\n") is None


def read_all(text):
    reader, found = Reader(text, Operators()), []
    while True:
        try:
            if (read := reader.read()) is None:
                return found
            found.append((read.term, read.line))
        except PrologSyntaxError as error:
            found.append(str(error))


@given(
    st.lists(st.sampled_from(["a", "f(", ")", ". ", ".\n", "\n", "'", "/*", "*/", "%", ",", "p(1).", "\\"]))
)
def test_a_text_in_pieces_reads_as_the_whole(parts):
    text = "".join(parts)
    assert read_all(iter(text.splitlines(keepends=True))) == read_all(text)


def test_recovery_from_a_stray_quote_reads_on_into_the_next_piece():
    text = "{ '%\ny'. / D\n\\bb .\n"
    assert read_all(iter(text.splitlines(keepends=True))) == read_all(text)


def test_a_file_of_many_pieces_keeps_its_lines(engine, tmp_path, values):
    path = tmp_path / "many.P"
    path.write_text(
        "".join(f"p({n},\n 'é').\n" if n % 97 else f"p({n},\n a-b).\n" for n in range(20_000)) + "p(a b)."
    )
    with pytest.raises(PrologSyntaxError) as raised:
        engine.consult(path)
    assert raised.value.line == 40_001
    assert values("aggregate_all(sum(_N), p(_N, _), X)") == [str(sum(range(20_000)))]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("term", "measure"),
    [
        ("f(" * 10**6 + "a" + ")" * 10**6, "depth(_T, 0, X)"),
        ("[" + "1," * (10**6 - 1) + "1]", "length(_T, X)"),
    ],
    ids=["deep", "long"],
)
def test_a_term_of_a_million_parts(engine, values, term, measure):
    engine.consult_text(f"p({term}).\ndepth(a, N, N). depth(f(T), N0, N) :- N1 is N0 + 1, depth(T, N1, N).")
    assert values(f"p(_T), {measure}") == ["1000000"]
