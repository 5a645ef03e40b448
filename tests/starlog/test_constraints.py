"""Constrained tuples and constructive negation."""

import pytest

from tabled.errors import PrologError
from tabled.starlog import coalescing

VALUE = "val(T, K, V) <- set(S, K, V), S =< T, not(set(N, K, _), S < N, N =< T)."
CLOCK = "tick(0). tick(T + 1) <- tick(T)."


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p(T) <- T > 1.5, 2.3 >= T.", ["p((1.5,2.3])"]),
        ("p(T) <- T < 1 / 3.", ["p([0,1/3))"]),
        ("p(T) <- T >= 2, T =< 2.", ["p(2)"]),
        ("p(T) <- T > 2, T =< 2.", []),
        ("p(T) <- T != 2.", ["p([0,2))", "p((2,+inf))"]),
        ("p(T) <- T < 3 ; T > 1, T < 5 ; T = 5.", ["p([0,5])"]),
        ("p(T) <- abs(T - 5) < 1.", ["p((4,6))"]),
        ("p(T) <- T * T =:= 4.", ["p(2)"]),
        ("p(T) <- T * T < 2.", ["p(A) <- A >= 0, A*A < 2"]),
        ("p(T) <- T >= 0, p(T).", []),
        ("p(0, Z) <- X >= 1, X =< 2, Y > 3, Y =< 4, +(X, Y, Z).", ["p(0,(4,6])"]),
        ("p(0, Z) <- X >= 1, X =< 2, Y > 3, Y =< 4, *(X, Y, Z).", ["p(0,(3,8])"]),
        ("p(0, X) <- Z >= 1, Z =< 2, Y > 3, Y =< 4, *(X, Y, Z).", ["p(0,[0.25,2/3))"]),
        ("p(0, Z) <- X > -1, X < 2, Z is X * X.", ["p(0,[0,4))"]),
        ("p(0, X) <- *(0, X, 0).", ["p(0,(-inf,+inf))"]),
        ("p(0, X, Y) <- +(X, Y, 5), +(Y, 1, X).", ["p(0,3,2)"]),
        ("p(0, X) <- X < Y, Y < Z, Z < X.", []),
        ("p(0, X) <- int(X), X >= 1.7, X < 2.2.", ["p(0,2)"]),
        ("p(0, X) <- int(X), X >= 1.7, X < 3.2.", ["p(0,A) <- A >= 2, A =< 3, int(A)"]),
        ("p(1) <- int(K), K > 0.", ["p(1)"]),
        ("p(0, X) <- not(X > 5).", ["p(0,A) <- notreal(A)", "p(0,(-inf,5])"]),
        ("p(0, X, Y) <- f(X, Y) =/= f(5, a).", ["p(0,A,B) <- A =/= 5", "p(0,5,A) <- A =/= a"]),
        ("p(0, X) <- X =/= f(_).", ["p(0,A) <- not(A = f(B))"]),
        ("p(0, X) <- X = f(X).", []),
        ("same(0, X, X). p(1, X) <- same(0, X, a).", ["p(1,a)"]),
        ("q(3). q(4). p(T) <- not(q(T)).", ["p([0,3))", "p((3,4))", "p((4,+inf))"]),
        ("q(T) <- T >= 4, T < 6. p(T) <- T > 2, T =< 10, not(q(T)).", ["p((2,4))", "p([6,10])"]),
        ("q(T) <- T > 1, T < 2. p(T + 3) <- q(T).", ["p((4,5))"]),
        ("q(T) <- T > 1, T < 2. p(3) <- not(q(U), U < 3).", []),
        # For all: p holds once q has held throughout the last time unit.
        ("q(T) <- T > 1, T < 4. p(T) <- q(T), not(U >= T - 1, U =< T, not(q(U))).", ["p((2,4))"]),
    ],
)
def test_tuples(model, text, expected):
    assert model(text, show="p") == expected


def test_negated_absolute_values_do_not_multiply_the_cases(model):
    assert len(model("p(0, X, Y) <- real(X), real(Y), not(abs(X) != abs(Y)).")) < 10


def test_an_interval_can_switch_itself_off(model):
    assert model("p(T) <- not(p(T - 1)).", first=3) == ["p([0,1))", "p([2,3))", "p([4,5))"]


def test_an_interval_is_ended_by_its_own_consequence(model):
    text = """
        level(T, T) <- not(full(U), U < T).
        full(T) <- level(T, 2.5).
    """
    assert model(text) == ["level(A,A) <- A >= 0, A =< 2.5", "full(2.5)"]


def test_creeping_recursion_reaches_until(model):
    assert model("p(0). p(T) <- p(U), U < T, T < U + 1.", until=5) == ["p([0,5])"]


def test_until_cuts_an_interval_short(model):
    assert model(f"set(1, a, v). set(3, a, w). {VALUE}", until=3, show="val") == [
        "val([1,3),a,v)",
        "val(3,a,w)",
    ]


def test_an_endless_clock_does_not_hold_back_an_interval_it_cannot_affect(model):
    assert model(f"{CLOCK} set(1, a, v). {VALUE}", first=1, show="val") == ["val([1,+inf),a,v)"]


def test_an_interval_that_never_ends_is_reported_in_pieces(model, monkeypatch):
    monkeypatch.setattr(coalescing, "PATIENCE", 30)
    lines = model(f"{CLOCK} set(0, b, v). set(T, a, T) <- tick(T). {VALUE}", first=40, show="val")
    ends = [line[5:-6].split(",") for line in lines if line.endswith(",b,v)")]
    assert len(ends) > 2
    assert [start for start, _ in ends] == ["0", *(end for _, end in ends[:-1])]


def test_pieces_cut_by_streamed_input_are_joined_again(model):
    text = "age(T, Age) <- born(S), Age is T - S, Age >= 0, not(died(U), U =< T). noise(0)."
    stream = iter(["born(1)", "noise(2)", "noise(3)", "died(4)"])
    assert model(text, input=stream, show="age") == ["age(A,B) <- A >= 1, A < 4, B =:= A-1"]


def test_recursion_on_irrational_times_is_refused(model, examples, monkeypatch):
    monkeypatch.setattr("tabled.starlog.constrained._MAX_UNSOLVED", 1)
    text = (examples / "ball.star").read_text().replace("Height is", "Height is 10 * Speed +")
    with pytest.raises(PrologError, match="cannot be solved exactly"):
        model(text)
