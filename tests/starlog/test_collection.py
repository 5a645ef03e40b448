"""Garbage collection, and the optimisations that rest on the same proofs."""

import random

import pytest

from tabled.starlog.constrained import ConstrainedInterpreter
from tabled.starlog.definition import define
from tabled.starlog.ground import Ev, Pi
from tabled.starlog.inputs import Feed
from tabled.starlog.optimisations import schedule

SIZE = 2000
SHUFFLED = [("input", time, n) for time, n in enumerate(random.Random(0).sample(range(SIZE), SIZE))]
ASCENDING = [("input", time, time) for time in range(SIZE)]
CLOCK = "tick(0). tick(T + 1) <- tick(T)."


def run(kind, text, until, collect, inputs=()):
    """The tuples, and the most that Gamma ever held."""
    definition = define(text, "<text>")
    interpreter = kind(definition, definition.predicates, until, collect)
    tuples, peak = [], 0
    for item in interpreter.run(Feed(iter(inputs), definition.ordering)):
        gamma = interpreter.gamma
        size = (
            len(gamma.entries)
            if kind is ConstrainedInterpreter
            else sum(len(r.rows) for r in gamma.relations.values())
        )
        peak = max(peak, size)
        tuples.append(str(item))
    return tuples, peak


def assert_flat(kind, text, inputs=(), until=SIZE):
    collected, peak = run(kind, text, until, True, inputs)
    assert peak < 80
    uncollected, grown = run(kind, text, until // 4, False, inputs)
    assert grown > 80
    assert run(kind, text, until // 4, True, inputs)[0] == uncollected
    assert len(collected) > len(uncollected)


@pytest.mark.parametrize("kind", [Ev, Pi])
@pytest.mark.parametrize("inputs", [SHUFFLED, ASCENDING], ids=["shuffled", "ascending"])
def test_the_running_maximum_keeps_little(kind, inputs, examples):
    assert_flat(kind, (examples / "maximum.star").read_text(), inputs)


@pytest.mark.parametrize(
    "rules",
    [
        "f(0, 0). f(1, 1). f(T + 2, (A + B) mod 7) <- f(T, A), f(T + 1, B).",
        "on(T) <- tick(T), not(on(U), U < T, U >= T - 5).",
        "set(T, T mod 3, T) <- tick(T).\n"
        "get(T, K, V) <- tick(T), set(S, K, V), S < T, not(set(N, K, _), S < N, N < T).",
    ],
    ids=["window", "negated window", "assignment"],
)
def test_old_tuples_go(rules):
    assert_flat(Ev, f"{CLOCK} {rules}")


def test_old_intervals_go(examples):
    assert_flat(ConstrainedInterpreter, (examples / "counter.star").read_text(), until=360)


@pytest.mark.parametrize("kind", [Ev, Pi, ConstrainedInterpreter])
@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("late(T, U) <- tick(T), T = 100, tick(U), U < 1.", ["late(100,0)"]),
        ("late(T + 100) <- tick(T), T < 3, not(tick(U), U = T + 1, U < 3).", ["late(102)"]),
        (
            "end(90). late(100, T) <- tick(T), T < 2, not(tick(U), U = T + 1, U < 2, end(V), V < 99).",
            ["late(100,1)"],
        ),
        (
            "set(0). set(50). clear(1, a). clear(T, b) <- tick(T). ever(T) <- tick(T), set(S), S < T.\n"
            "late(T, S) <- tick(T), T = 100, set(S), S < T, not(clear(C, a), S < C, C < T).",
            ["late(100,50)"],
        ),
    ],
    ids=["joined later", "refuting a waiting instance", "half of a refutation", "superseding a kept tuple"],
)
def test_needed_tuples_stay(kind, rules, expected):
    tuples, _ = run(kind, f"{CLOCK} {rules}", 110, True)
    assert [line for line in tuples if line.startswith("late")] == expected


def plan_of(text):
    definition = define(text, "<text>")
    (rule,) = definition.rules
    found = schedule(rule, definition.ordering, in_order=True)
    return [atom.name for atom in found.triggers], len(found.at_lookup), len(found.deferred)


@pytest.mark.parametrize(
    ("rule", "triggers", "at_lookup", "deferred"),
    [
        ("p(T) <- a(T), b(U), U < T.", ["a"], 0, 0),
        ("p(T + U) <- a(T), b(U).", ["a", "b"], 0, 0),
        ("p(T) <- a(T), not(b(U), U < T).", ["a"], 1, 0),
        ("p(T + 2) <- a(T), not(b(T + 1)).", ["a"], 0, 1),
        ("p(T + 2) <- a(T), not(b(U), U < T + 2).", ["a"], 1, 1),
    ],
)
def test_domination_decides_when_goals_are_looked_at(rule, triggers, at_lookup, deferred):
    assert plan_of(rule) == (triggers, at_lookup, deferred)


def test_a_tuple_that_only_triggers_is_never_stored(examples):
    assert run(Ev, (examples / "machine.star").read_text(), 100, False)[1] == 3


def test_a_tuple_that_triggers_nothing_skips_delta():
    definition = define("a(1). b(T + 5) <- a(T). c(T) <- a(T), not(b(T - 1)).", "<text>")
    a, b, c = definition.predicates
    interpreter = Ev(definition, [a, c], 2, True)
    assert [str(item) for item in interpreter.run(Feed((), definition.ordering))] == ["a(1)", "c(1)"]
    assert [row[1:] for row in interpreter.gamma.relations[b].rows] == [(6,)]
