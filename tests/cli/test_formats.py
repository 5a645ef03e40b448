import csv
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tabled import Answer
from tabled.cli.formats import Csv, Json
from tabled.syntax.operators import STANDARD
from tabled.syntax.parser import read_term


def written(form, value):
    out = io.StringIO()
    form(out, STANDARD).write(Answer({"X": value}))
    return out.getvalue()


def field(value):
    [[text, _]] = csv.reader(io.StringIO(written(Csv, value), newline=""))
    return text


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("1", 1),
        ("'1'", "1"),
        ("-1.5e300", -1.5e300),
        ("true", "true"),
        ("[]", []),
        ("[a, [1, 'é\\n\"']]", ["a", [1, 'é\n"']]),
        ("f(Y, 1.0Inf)", {"name": "f", "args": [{"var": "Y"}, {"float": "inf"}]}),
    ],
)
def test_json_values(term, expected):
    assert json.loads(written(Json, read_term(term).term)) == {"X": expected}


def test_json_names_the_class_of_a_python_object():
    assert json.loads(written(Json, [(1, 2)])) == {"X": [{"object": "tuple"}]}


def test_json_of_deep_terms_and_long_integers():
    deep = []
    for _ in range(50_000):
        deep = [deep]
    assert written(Json, deep) == f'{{"X": {"[" * 50_001}{"]" * 50_001}}}\n'
    assert written(Json, 10**5000) == f'{{"X": 1{"0" * 5000}}}\n'


def test_json_marks_undefined_answers(run):
    out = run("game", "--query", "member(X, [c, a]), win(X)", "--format", "json").out
    residual = ["win(a) :- tnot(win(b)).", "win(b) :- tnot(win(a))."]
    assert list(map(json.loads, out.splitlines())) == [
        {"X": "c"},
        {"X": "a", "truth": "undefined", "residual": residual},
    ]


def test_csv_has_a_header_and_marks_undefined_answers(run):
    out = run("game", "--query", "member(X, [c, a]), win(X), _Y = 1", "--format", "csv").out
    assert out == "X,truth\r\nc,true\r\na,undefined\r\n"
    assert run("--query", "member(X, [])", "--format", "csv") == (1, "X,truth\r\n", "")


def test_what_the_program_writes_stays_out_of_the_data(run, folder):
    (folder / "noisy.P").write_text(":- write(loading).\n")
    result = run("noisy", "--query", "X = 1, write(' solving')", "--format", "json")
    assert result == (0, '{"X": 1}\n', "loading solving")


@pytest.mark.parametrize(
    "atom",
    [
        *("1", "007", "1e5", "1.50", "1,000", "50%", "$5", "(5)", " 12", "1/2", "2024-01-02", "10:30 PM"),
        *("2024-01-02T10:30:00Z", "mar1", "1-Sep", "TRUE", "false", "#N/A", "'quoted'"),
        *("=1+1", "+", "-x", "@SUM(A1)", "\t=1", "\r=1", "=\\=", "\uff1d1"),
    ],
)
def test_csv_quotes_an_atom_that_a_spreadsheet_would_change(atom):
    assert field(atom).startswith("'")
    assert read_term(field(atom)).term == atom


@pytest.mark.parametrize("atom", ["a", "n1", "may", "New York", "12 Main St", "a,b", 'a"b', "x\ny", "é", ""])
def test_csv_leaves_other_atoms_alone(atom):
    assert field(atom) == atom


@pytest.mark.parametrize(
    ("term", "text"),
    [("1", "1"), ("-2.5", "-2.5"), ("1-2", "(1-2)"), ("-a", "(-a)"), ("f('A')", "f('A')"), ("[1]", "[1]")],
)
def test_csv_of_other_terms(term, text):
    assert field(read_term(term).term) == text


@given(st.text(st.characters(exclude_categories=["Cs"]) | st.sampled_from("'=-01.\\e")))
def test_any_atom_can_be_recovered_and_is_no_formula(atom):
    text = field(atom)
    assert (read_term(text).term if text.startswith("'") else text) == atom
    assert not text.lstrip().startswith(tuple("=+-@"))
    assert json.loads(written(Json, atom)) == {"X": atom}
