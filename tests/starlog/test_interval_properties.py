"""Random programs over intervals, against evaluation point by point.

Every constant is a whole number, so a tuple is true either throughout or nowhere in each *cell*: a
whole number, or the open interval between two. The oracle works out one time in each cell.
"""

import itertools
import math
from fractions import Fraction
from typing import NamedTuple
from unittest import mock

from hypothesis import given, settings
from hypothesis import strategies as st

from tabled.starlog import CausalityError, Interval, Program

fewer = settings(max_examples=settings().max_examples // 3)

LAST = 8
NAMES = "pqr"  # Each has arguments (Time, Value). Within one time they are stratified in this order.
EVENT = "e"  # It holds at whole times only, so a rule can look back at it from any distance above 0.
VALUES = "ab"
HALVES = [Fraction(n, 2) for n in range(2 * LAST + 1)]
QUARTERS = [Fraction(n, 4) for n in range(4 * LAST + 1)]


class Literal(NamedTuple):
    """name(U, value), where T - U lies in `ago`."""

    name: str
    value: str
    ago: Interval


class Rule(NamedTuple):
    name: str
    value: str
    during: Interval
    positives: list[Literal]
    negatives: list[tuple[Literal, bool]]  # True if it must also be later than the first positive, an event.
    nested: tuple[Literal, Literal] | None  # not(A, not(B))


@st.composite
def intervals(draw, lows):
    low, length = draw(st.sampled_from(lows)), draw(st.sampled_from([0, 0, 1, 2, 3, math.inf, math.inf]))
    if length == 0:
        return Interval(low, low, True, True)
    return Interval(low, low + length, draw(st.booleans()), length < math.inf and draw(st.booleans()))


@st.composite
def literals(draw, head, negated, founded):
    """Unless `founded`, an interval may depend on itself an arbitrarily short time before."""
    name = draw(st.sampled_from(NAMES + EVENT))
    if (name == EVENT and head != EVENT) or not founded:
        ago = draw(intervals([0, 0, 1]).filter(lambda interval: 0 not in interval))
    else:
        may_tie = head == EVENT != name or name < head or (name == head and not negated)
        ago = draw(intervals([0, 0, 0, 1, 2] if may_tie else [1, 1, 2]))
    return Literal(name, draw(st.sampled_from(["X", "X", *VALUES])), ago)


@st.composite
def rules(draw, founded=True):
    name = draw(st.sampled_from(NAMES + EVENT))
    during = draw(st.just(Interval(0, math.inf, True)) | intervals(range(LAST)))
    if name == EVENT:
        during = Interval(*[draw(st.integers(0, LAST))] * 2, True, True)
    positives = draw(st.lists(literals(name, False, founded), max_size=2))
    after = st.booleans() if positives and positives[0].name == EVENT else st.just(False)
    negatives = draw(st.lists(st.tuples(literals(name, True, founded), after), max_size=2))
    nested = draw(st.tuples(*[literals(name, True, founded)] * 2)) if draw(st.integers(0, 5)) == 5 else None
    values = ["X", "X", *VALUES] if any(literal.value == "X" for literal in positives) else VALUES
    return Rule(name, draw(st.sampled_from(values)), during, positives, negatives, nested)


events = st.lists(st.tuples(st.just(EVENT), st.integers(0, LAST), st.sampled_from(VALUES)), max_size=5)


def cell(time):
    return time if time.denominator == 1 else math.floor(time) + Fraction(1, 2)


def consequences(rules, model, time, name):
    """The tuples of one name and time that follow from `model` in one step."""

    def witnesses(literal, time, x):
        """Quarters reach both sides of `time`, less a whole number, within a cell."""
        values = [literal.value] if literal.value != "X" else [x] if x else VALUES
        return [
            (u, value)
            for u in QUARTERS
            for value in values
            if (literal.name, cell(u), value) in model and time - u in literal.ago
        ]

    def holds(rule, time, x):
        found = [witnesses(literal, time, x) for literal in rule.positives]
        if time not in rule.during or not all(found):
            return False
        if rule.nested:
            outer, inner = rule.nested
            for _, value in witnesses(outer, time, x):
                if not witnesses(inner, time, value if outer.value == "X" else x):
                    return False
        latest = max(u for u, _ in found[0]) if found else None
        return not any(
            u > latest if after else True
            for literal, after in rule.negatives
            for u, _ in witnesses(literal, time, x)
        )

    return {
        (name, time, x if rule.value == "X" else rule.value)
        for rule in rules
        if rule.name == name
        for x in (VALUES if any(literal.value == "X" for literal in rule.positives) else [None])
        if holds(rule, time, x)
    }


def pointwise_model(rules, events):
    model = set(events)
    for time, name in itertools.product(HALVES, NAMES + EVENT):
        while new := consequences(rules, model, time, name) - model:
            model |= new
    return model


def bounds(expression, interval):
    goals = [f"{expression} {'>=' if interval.low_closed else '>'} {interval.low}"]
    if interval.high < math.inf:
        goals.append(f"{expression} {'=<' if interval.high_closed else '<'} {interval.high}")
    return ", ".join(goals)


def literal_text(literal, time):
    if literal.ago.low == literal.ago.high and time != "U0":
        return f"{literal.name}({time}, {literal.value}), +({time}, {literal.ago.low}, T)"
    return f"{literal.name}({time}, {literal.value}), {bounds(f'T - {time}', literal.ago)}"


def starlog_text(rules):
    lines = [f"{name}(0, a) <- fail." for name in NAMES + EVENT]
    for rule in rules:
        goals = [bounds("T", rule.during)]
        goals += [literal_text(literal, f"U{index}") for index, literal in enumerate(rule.positives)]
        goals += [f"not({literal_text(n, 'V')}{', V > U0' if after else ''})" for n, after in rule.negatives]
        if rule.nested:
            goals.append(
                f"not({literal_text(rule.nested[0], 'V')}, not({literal_text(rule.nested[1], 'W')}))"
            )
        lines.append(f"{rule.name}(T, {rule.value}) <- {', '.join(goals)}.")
    return "\n".join(lines)


def extent(item):
    time = item.args[0]
    return time if isinstance(time, Interval) else Interval(time, time, True, True)


@fewer
@given(st.lists(rules(), min_size=1, max_size=4), events, st.sampled_from([list, iter]))
def test_intervals_agree_with_points_at_and_between_their_ends(rules, events, container):
    program = Program(starlog_text(rules))
    events.sort()
    with mock.patch("tabled.starlog.gamma.SLACK", 0), mock.patch("tabled.starlog.gamma.GROWTH", 0):
        tuples = list(program.run(until=LAST, input=container(events)))
    model = pointwise_model(rules, events)

    for time in QUARTERS:
        found = [(item.name, item.args[1]) for item in tuples if time in extent(item)]
        assert sorted(found) == sorted((name, value) for name, u, value in model if u == cell(time))
    starts = [(extent(item).low, not extent(item).low_closed) for item in tuples]
    assert starts == sorted(starts)
    # No interval could have been longer.
    ends = {(item.name, item.args[1], extent(item).high, extent(item).high_closed) for item in tuples}
    assert not any(
        (item.name, item.args[1], *start) in ends for item, start in zip(tuples, starts, strict=True)
    )
    assert list(program.run(until=LAST, input=container(events), collect=False)) == tuples


@fewer
@given(st.lists(rules(founded=False), min_size=1, max_size=3), events)
def test_a_loop_with_no_least_delay_is_refused_or_has_a_supported_model(rules, events):
    try:
        tuples = list(Program(starlog_text(rules)).run(until=LAST, input=sorted(events)))
    except CausalityError as error:
        assert "no first moment" in str(error)
        return
    model = {(item.name, time, item.args[1]) for item in tuples for time in HALVES if time in extent(item)}
    derived = (consequences(rules, model, *place) for place in itertools.product(HALVES, NAMES + EVENT))
    assert set(events).union(*derived) == model
