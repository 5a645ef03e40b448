import pickle

import pytest

import tabled

PROGRAM = """\
path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).
edge(a, b).
edge(a).
main :- middle, done.
middle :- divide(0, _), done.
divide(N, X) :- X is 1 // N.
measure :- atom_length(f(x), _).
typo :- egde(_, _), done.
down(0) :- !, throw(bottom).
down(N) :- M is N - 1, down(M), done.
through_library :- findall(X, divide(0, X), _), done.
:- table tabled/1.
tabled(X) :- divide(0, X), done.
grow(L) :- grow([x|L]).
elsewhere:hidden(1).
done.
"""


def remarks(goal, **options):
    engine = tabled.Engine(**options)
    engine.consult_text(PROGRAM)
    with pytest.raises(tabled.PrologError) as raised:
        engine.once(goal)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)
    return str(raised.value).split("\n  ")[1:]


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        (
            "main",
            ["in divide/2 at <text>:7", "called from middle/0 at <text>:6", "called from main/0 at <text>:5"],
        ),
        ("measure", ["in measure/0 at <text>:8"]),
        ("typo", ["in typo/0 at <text>:9", "did you mean edge/2?"]),
        ("down(1000)", ["in down/1 at <text>:10", "called from down/1 at <text>:11"]),
        ("through_library", ["in divide/2 at <text>:7", "called from through_library/0 at <text>:12"]),
        ("tabled(_)", ["in divide/2 at <text>:7", "called from tabled/1 at <text>:14"]),
        ("assertz((late :- _ is a)), late", ["in late/0"]),
        ("done, _ is a", []),
        ("catch(main, _, true), throw(other)", []),
    ],
)
def test_an_error_names_its_clause_and_the_callers(goal, expected):
    assert remarks(goal) == expected


def test_a_long_backtrace_is_cut(engine):
    engine.consult_text("".join(f"p{n} :- p{n + 1}, nl.\n" for n in range(9)) + "p9 :- throw(up).")
    with pytest.raises(tabled.PrologError, match=r"called from p5/0 at <text>:6\n  \.\.\.$"):
        engine.once("p0")


@pytest.mark.parametrize(
    ("goal", "advice"),
    [
        ("pth(a, b)", ["did you mean path/2?"]),
        ("'Path'(a, b)", ["did you mean path/2?"]),
        ("edge(a, b, c)", ["did you mean edge/2 or edge/1?"]),
        ("atom_lenght(a, _)", ["did you mean atom_length/2?"]),
        ("hidden(_)", ["elsewhere:hidden/1 exists, but module user does not import it"]),
        ("elsewhere:hiden(_)", ["did you mean hidden/1?"]),
        ("a :- b", ["a rule is not a goal: consult it from a file, or add it with assertz/1"]),
        ("qqqq", []),
    ],
)
def test_an_unknown_predicate_gets_advice(goal, advice):
    assert remarks(goal) == advice


def test_a_sandbox_says_why_a_predicate_is_missing():
    assert "a sandbox does not have it" in remarks("open(f, read, _)", sandbox=True)[0]


def test_only_a_stack_overflow_suggests_tabling():
    assert "`:- table path/2.`" in remarks("path(a, _)", memory_limit=4 << 20)[-1]
    assert not any("table" in remark for remark in remarks("grow([])", memory_limit=4 << 20))
