"""The order of tuples, and the errors for rules that break it."""

import pytest

from tabled.errors import PrologError
from tabled.starlog import CausalityError, Program


@pytest.fixture(params=["ev", "pi", "constrained"])
def run(request, model):
    def run(text, **options):
        if request.param == "constrained":
            lines = model(f"{text}\nalways(T) <- T >= 0.", **options)
            return [line for line in lines if not line.startswith("always")]
        return model(text, selection=request.param, **options)

    return run


def test_ties_follow_the_dependencies_whatever_the_order_of_the_text(run):
    text = "c(T) <- a(T), not(b(T)). b(T) <- a(T), T > 1. a(2). a(1)."
    assert run(text) == ["a(1)", "c(1)", "a(2)", "b(2)"]


def test_a_loop_through_negation_may_take_time_that_only_the_data_shows(run):
    text = """
        number(2). number(N + 1) <- number(N), N < 20.
        multiple(M) <- number(N), prime(P), N >= P, M is N * P.
        prime(N) <- number(N), not(multiple(N)).
    """
    assert run(text, show="prime") == [f"prime({n})" for n in (2, 3, 5, 7, 11, 13, 17, 19)]


def test_a_computed_delay_is_taken_to_break_the_loop_before_a_comparison_is(run):
    text = """
        tick(1, 1). tick(2, 1). tick(3, 1).
        fresh(T) <- tick(T, Delay), U is T - Delay, not(seen(U)).
        seen(T) <- tick(T, _), fresh(U), U =< T.
    """
    assert run(text, show=["fresh", "seen"]) == ["fresh(1)", "seen(1)", "seen(2)", "seen(3)"]


def test_narrowing_shows_that_a_negation_looks_back(run):
    text = "n(2). n(N + 1) <- n(N). p(N) <- n(N), not(p(D), D * D =< N, N mod D =:= 0)."
    assert run(text, show="p", until=12) == ["p(2)", "p(3)", "p(5)", "p(7)", "p(11)"]


def test_a_descending_order(run):
    text = """
        :- order(move(_, _), []).
        :- order(win(X), [-X]).
        move(1, 2). move(2, 3). move(3, 4).
        win(X) <- move(X, Y), not(win(Y)).
    """
    assert run(text, show="win") == ["win(3)", "win(1)"]


def test_several_keys_order_negation_within_one_time(run):
    text = """
        :- order(slot(T, N), [T, N]).
        :- order(on(T, N), [T, N]).
        slot(1, 0). slot(0, 0). slot(T, N + 1) <- slot(T, N), N < 2.
        on(T, N) <- slot(T, N), not(on(T, N - 1)).
    """
    assert run(text, show="on") == ["on(0,0)", "on(0,2)", "on(1,0)", "on(1,2)"]


def test_predicates_without_time_come_first_or_last(run):
    text = ":- order(seen(_), []). quiet <- not(p(_, loud)). seen(X) <- p(_, X). p(1, a) <- ready. ready."
    assert run(text) == ["ready", "p(1,a)", "quiet", "seen(a)"]
    assert run(text, until=100) == ["ready", "p(1,a)"]


def test_an_infinite_instant_still_streams(run):
    assert run(":- order(n(_), []). n(z). n(s(X)) <- n(X).", first=3) == ["n(z)", "n(s(z))", "n(s(s(z)))"]


@pytest.mark.parametrize(("until", "count"), [(-1, 0), (0, 1), (0.29, 3), (0.3, 4)])
def test_until_is_inclusive_and_exact(run, until, count):
    assert len(run("p(0). p(T + 0.1) <- p(T).", until=until)) == count


def test_println_may_have_its_time_last(run):
    assert run("p(2). p(1). println(at(T), T) <- p(T).", show="println") == [
        "println(at(1),1)",
        "println(at(2),2)",
    ]


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("p(T - 1) <- q(T, _).", "a rule goes back in time: p(4) depends on q(5,-2)"),
        ("p(T + D) <- q(T, D).", "a rule goes back in time: p(3) depends on q(5,-2)"),
        ("p(T) <- q(T, _), not(r(T + 1)).", "a rule goes back in time: p(5) depends on not(r(6))"),
        ("p(T) <- q(T, _), not(r(_)).", "a rule goes back in time: p(5) depends on not(r((5,+inf)))"),
        ("p(T) <- q(T, _), not(p(T)).", "zero-delay loop through negation: p(5) depends on not(p(5))"),
        (
            "p(T) <- q(T, _), not(p(U), U =< T).",
            "zero-delay loop through negation: p(5) depends on not(p(5))",
        ),
        ("p(T) <- q(U, _), T < U + 1.", "a rule goes back in time: p([0,5)) depends on q(5,-2)"),
        (
            "p(T) <- q(S, _), T > S, not(p(U), U < T).",
            "zero-delay loop through negation: there is no first moment at which to decide p((5,+inf))",
        ),
    ],
)
def test_errors_name_the_tuples_and_the_rule(run, rule, message):
    with pytest.raises(CausalityError) as caught:
        run(f"q(5, -2).\n{rule}")
    assert str(caught.value) == f"{message}\n    <text>:2: {rule}"


def test_a_loop_names_the_rule_that_negates_too(run):
    with pytest.raises(CausalityError) as caught:
        run("q(1).\np(T) <- q(T), not(r(T)).\nr(T) <- p(T).")
    assert str(caught.value).splitlines() == [
        "zero-delay loop through negation: r(1) depends on p(1)",
        "    <text>:3: r(T) <- p(T).",
        "    <text>:2: p(T) <- q(T), not(r(T)).",
    ]


def test_a_rule_that_could_go_back_but_does_not_is_no_error(run):
    assert run("q(5, 2). p(T + D) <- q(T, D).") == ["q(5,2)", "p(7)"]


def test_a_derived_time_must_be_a_number(run):
    with pytest.raises(PrologError, match=r"the time of p\(a\) is not a number.*\n.*p\(X\) <- q\(_, X\)"):
        run("q(1, a). p(X) <- q(_, X).")


def test_only_the_first_key_can_range():
    with pytest.raises(PrologError, match="only the first key of an order can range"):
        list(Program(":- order(p(T, X), [T, X]). p(1, X) <- X > 0.").run())
