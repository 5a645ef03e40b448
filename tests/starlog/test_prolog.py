"""Loading a model into an engine."""

import pytest

from tabled import Engine, PrologError, Term, Truth
from tabled.starlog import Program, load


def loaded(program, **options):
    engine = Engine()
    load(engine, program.run(**options))
    return engine


def values(engine, goal):
    return [answer["X"] for answer in engine.solve(goal)]


def test_ground_tuples_are_facts(examples):
    engine = loaded(Program.from_file(examples / "sieve.star"), show="prime")
    assert len(values(engine, "prime(X)")) == 669
    assert values(engine, "prime(X), X > 4990") == [4993, 4999]


def test_values_convert():
    engine = loaded(Program("p(0.5, 2.0, [a, f(1/4)]). ready."))
    assert dict(engine.once("ready, p(T, N, L)")) == {"T": 0.5, "N": 2, "L": ["a", Term("f", (0.25,))]}


@pytest.mark.parametrize(
    ("time", "expected"), [(0.9, []), (1, ["v"]), (2.99, ["v"]), (3, ["w"]), (10**9, ["w"])]
)
def test_intervals_at_a_given_time(examples, time, expected):
    assert values(loaded(Program.from_file(examples / "assignment.star")), f"val({time}, a, X)") == expected


def test_a_prefix_of_an_infinite_model(examples):
    engine = loaded(Program.from_file(examples / "counter.star"), until=5)
    assert values(engine, "between(0, 9, T), count(T, X)") == [0, 1, 1, 2, 2, 3]


def test_a_time_must_be_given(examples):
    engine = loaded(Program.from_file(examples / "assignment.star"))
    with pytest.raises(PrologError, match="instantiation"):
        engine.once("val(T, a, v)")


def test_arguments_that_follow_from_the_time_are_computed_or_compared(examples):
    engine = loaded(Program.from_file(examples / "ball.star"), until=3)
    assert dict(engine.once("flight(0.5, H, V)")) == {"H": 0.375, "V": 0.5}
    assert values(engine, "flight(2, 0, X)") == [-1]
    assert engine.truth("flight(2, 1, _)") is Truth.FALSE


@pytest.mark.parametrize(
    ("goals", "expected"),
    [
        ("X =/= a", [0, 1.5, 2, 3, Term("f", (1,))]),
        ("X =/= f(_), notreal(X)", ["a"]),
        ("int(X), X > 0", [2, 3]),
        ("X mod 2 =:= 1.5", [1.5]),
        ("X // 2 =:= 1", [2, 3]),
        ("int(K), X is 1.5 * K", [0, 1.5, 3]),
        ("real(X), not(int(X / 2))", [1.5, 3]),
    ],
)
def test_other_constraints(goals, expected):
    engine = loaded(Program(f"p(0, X) <- {goals}."))
    assert values(engine, "member(X, [0, 1.5, 2, 3, a, f(1)]), p(0, X)") == expected


def test_constraints_that_need_a_solver_are_refused():
    with pytest.raises(PrologError, match="Prolog cannot test the constraints of p"):
        loaded(Program("p(T) <- int(K), T > K, T < K + 0.5."))


def test_a_model_can_be_queried_by_tabled_rules(examples):
    engine = loaded(Program.from_file(examples / "closure.star"), show="road")
    engine.consult_text(":- table way/2. way(X, Y) :- road(X, Y). way(X, Z) :- way(X, Y), road(Y, Z).")
    assert sorted(values(engine, "way(york, X)")) == ["bath", "ely", "hull", "york"]
