"""Syntax, built-in goals and the reading of variables."""

import subprocess
import sys
from fractions import Fraction
from unittest import mock

import pytest
from ply import yacc

from tabled.errors import PrologError, PrologSyntaxError
from tabled.starlog import Interval, Program, parser
from tabled.terms import Term, Var

# A rule that is not ground sends the whole program to the interpreter for constraints.
INTERPRETERS = pytest.mark.parametrize("extra", ["", " always(T) <- T >= 0."], ids=["ground", "constrained"])


@INTERPRETERS
@pytest.mark.parametrize(
    ("goals", "values"),
    [
        ("X is 1 + 2 * 3 - -1", "8"),
        ("X is 0.1 + 0.2", "0.3"),
        ("X is 1 / 3", "1/3"),
        ("X is -1 / 8", "-0.125"),
        ("X is 1.5 * 2", "3"),
        ("X = 1e3", "1000"),
        ("n(0, N), X is N*-1", "-1 -2 -3"),
        ("n(0, N), X is 6 / (N - 1)", "6 3"),
        ("n(0, N), X is -7 // (N - 1)", "-7 -3"),
        ("n(0, N), X is -7 mod N", "0 1 2"),
        ("n(0, N), X is max(abs(N - 3), min(N, 1))", "2 1"),
        ("n(0, N), X = f(N + 1, max(N, 1)), N < 2", "f(2,max(1,1))"),
        ("n(0, X), X =< 1", "1"),
        ("n(0, X), X <= 1", "1"),
        ("n(0, X), X >= 3", "3"),
        ("n(0, X), X != 2", "1 3"),
        ("n(0, X), X =\\= 2", "1 3"),
        ("n(0, X), X =/= 2", "1 3 a"),
        ("n(0, X), X \\= a", "1 2 3"),
        ("n(0, X), X - X =:= 0", "1 2 3"),
        ("n(0, X), not(X > 1)", "1 a"),
        ("n(0, X), real(X)", "1 2 3"),
        ("n(0, X), notreal(X)", "a"),
        ("n(0, X), int(X / 2)", "2"),
        ("+(1, 2, X)", "3"),
        ("+(X, 2, 1)", "-1"),
        ("*(4, X, 1)", "0.25"),
        ("n(0, N), N > 1, *(N, X, 3)", "1.5 1"),
        ("n(0, X), X != 2, not(*(X - 2, Y, 1), Y > 0)", "1"),
        ("n(0, X), not(n(0, Z), Z != 2, not(*(Z - 2, Y, X), Y > -2))", "1"),
        ("f(X) = 5", ""),
        ("f(X, b) = f(a, _Y), _Y = b", "a"),
        ("[_, X | _] = [a, b, c]", "b"),
        ("(X = a ; X = b ; fail), true", "a b"),
        ("n(0, X), not((X = 1 ; X = a))", "2 3"),
        ("n(0, X), not n(0, X + 1)", "3 a"),
        ("n(0, X), \\+ n(0, X + 1)", "3 a"),
        ("n(0, X), real(X), not(n(0, Y), Y > X)", "3"),
        ("n(0, X), not(n(0, Y), Y > X), not(n(0, Y), Y < X)", "a"),
        ("n(0, X), not-exists X: (n(0, X), X > 3)", "1 2 3 a"),
        ("n(0, X), not-exists: (n(0, X * 2))", "2 3 a"),
        ("n(0, X), not(n(0, Y), real(Y), not(Y =< X))", "3"),
        ('X = "two words"', "'two words'"),
        ("X = [not, +, mod]", "[not,+,mod]"),
    ],
)
def test_goals(model, extra, goals, values):
    text = f"n(0, 1). n(0, 2). n(0, 3). n(0, a). p(0, X) <- {goals}.{extra}"
    expected = [values] if values.startswith("'") else values.split()
    assert sorted(model(text, show="p")) == sorted(f"p(0,{value})" for value in expected)


def test_arrows_and_comments(model):
    assert model("p(1) <-- true. % one\np(2) <- . /* two */ p(T+2)<-p(T),T<2.") == ["p(1)", "p(2)", "p(3)"]


@INTERPRETERS
def test_whole_numbers_are_one_value_however_written(model, extra):
    assert model(f"p(1). p(1.0). p(2/2). p(0.5). p(T * 2) <- p(T), T < 1.{extra}", show="p") == [
        "p(0.5)",
        "p(1)",
    ]


def test_values_in_python():
    (item,) = Program("p(1, 0.5, a, [1, []], f(0.25, g(b))).").run()
    assert (item.name, item.constraints) == ("p", ())
    assert item.args == (1, Fraction(1, 2), "a", [1, []], Term("f", (0.25, Term("g", ("b",)))))
    assert type(next(Program("p(0.5). q(T * 2) <- p(T).").run(show="q")).args[0]) is int


def test_constrained_values_in_python():
    (item,) = Program("p(T, X, Y) <- T > 1, T =< 2.5, X < Y.").run()
    assert item.args == (Interval(1, Fraction(5, 2), False, True), Var("B"), Var("C"))
    assert item.constraints == ("C > B",)
    assert [time in item.args[0] for time in (1, 1.5, 2.5, 3)] == [False, True, True, False]


def test_terms_of_any_depth_and_numbers_of_any_size():
    text = "n(0, z, 1). n(T + 1, s(X), N * 10) <- n(T, X, N). deep(T, X, N) <- n(T, X, N), T = 5000."
    assert str(next(Program(text).run(show="deep"))) == f"deep(5000,{'s(' * 5000}z{')' * 5000},1{'0' * 5000})"


def test_a_long_list(model):
    items = ",".join(map(str, range(5000)))
    assert model(f"p(0, [{items}]). p(0, [{items}]).") == [f"p(0,[{items}])"]


def test_a_rule_with_more_atoms_than_python_can_nest(model):
    chain = ", ".join(f"e(0, X{i}, X{i + 1})" for i in range(22))
    assert model(f"e(0, a, a). p(0, X22) <- {chain}.", show="p") == ["p(0,a)"]


@pytest.mark.parametrize(
    ("text", "place", "reason"),
    [
        ("p(1)", (1, 5), "expected a full stop"),
        ("p(1).\np(2) :- p(1).", (2, 6), "Head <- Body"),
        ("p(1)\np(2).", (2, 1), "a comma or a full stop"),
        ("p(1) <- q(1), .", (1, 15), "ends too soon"),
        ("p('a).", (1, 3), "closing ' is missing"),
        ("p(1) <- 1 < 2 < 3.", (1, 15), "unexpected <"),
        ("p(1e-99999).", (1, 3), "out of range"),
        ("p(1.0Inf).", (1, 3), "out of range"),
    ],
)
def test_syntax_errors(text, place, reason):
    with pytest.raises(PrologSyntaxError, match=reason) as caught:
        Program(text, file="a.star")
    assert (caught.value.file, caught.value.line, caught.value.column) == ("a.star", *place)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("X.", "expected a tuple, found X"),
        ("p(1) <- 3.", "expected a tuple, found 3"),
        ("int(1).", "int/1 is built in"),
        ("p(1, X + a).", "a is neither a number nor an arithmetic function"),
        ("p(X) <- X is sin(1).", r"sin\(1\) is neither"),
        ("edge(a, b).", r"declare :- order\(edge\(_,_\), \[\]\)"),
        ("p(1) <- q(now).", r"the time of q\(now\) is not a number"),
        ("p(-1).", r"the time of p\(-1\) is not a number from 0 up"),
        (":- table(p).", "the only directive"),
        (":- order(p(X, X), [X]).", "distinct variables"),
        (":- order(p(X), X).", "a list of keys"),
        (":- order(p(X), [Y]).", "the key Y is not linear"),
        (":- order(p(X), []). :- order(p(X), [X]).", "already declared"),
        (":- order(p(_, X), [X]). p(1, a).", "order directive needs one"),
        ("p(" + "1+" * 3000 + "1).", "nested too deeply"),
        ("p(1) <- " + "(a ; b), " * 13 + "c.", "too many disjunctions"),
    ],
    ids=lambda value: value[:30],
)
def test_faulty_clauses(text, message):
    with pytest.raises(PrologError, match=f"^<text>:2: .*{message}"):
        Program(f"% A comment.\n{text}")


def test_the_grammar_has_no_conflicts():
    log = mock.Mock()
    yacc.yacc(module=parser._grammar(), debug=True, debuglog=mock.Mock(), errorlog=log, write_tables=False)
    assert log.warning.call_args_list == []


def test_building_the_parser_writes_and_prints_nothing(tmp_path, examples):
    root = examples.parents[2]
    before = sorted((root / "tabled" / "starlog").glob("*.*"))
    script = f"import sys; sys.path.insert(0, {str(root)!r}); import tabled.starlog as s; s.Program('p(1).')"
    result = subprocess.run(
        [sys.executable, "-BOO", "-Wignore::RuntimeWarning", "-c", script],
        cwd=tmp_path,
        capture_output=True,
        check=True,
    )
    assert (result.stdout, result.stderr, list(tmp_path.iterdir())) == (b"", b"", [])
    assert sorted((root / "tabled" / "starlog").glob("*.*")) == before
