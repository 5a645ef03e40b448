"""Random causal ground programs, against a naive evaluator and against the SLG engine."""

import itertools
import operator
from functools import partial
from typing import NamedTuple
from unittest import mock

from hypothesis import given, settings
from hypothesis import strategies as st

from tabled import Engine, Truth
from tabled.starlog import CausalityError, Program

# Analysing a program takes far longer than most properties do.
fewer = settings(max_examples=settings().max_examples // 6)

LAST = 7  # No tuple is later.
VALUES = range(3)
NAMES = "pqrs"  # Each has arguments (Time, Value). Within one time they are stratified in this order.
ORDERS = [
    "",
    "".join(f":- order({name}(T, _), [T, {stratum}]).\n" for stratum, name in enumerate(NAMES)),
    "".join(f":- order({name}(T, _), [7, 2 * T - 5, {stratum}]).\n" for stratum, name in enumerate(NAMES)),
]
TESTS = {"<": operator.lt, "=<": operator.le, "=\\=": operator.ne, "=:=": operator.eq}


class Literal(NamedTuple):
    """name(U, value), where U lies from `nearest` to `furthest` before the head's time."""

    name: str
    value: str | int
    nearest: int
    furthest: int | None


class Negation(NamedTuple):
    literals: list[Literal]
    after: int | None  # The number of a positive literal that the first one must be later than.
    inner: Literal | None  # Negated in its turn.


class Rule(NamedTuple):
    name: str
    value: str | int
    positives: list[Literal]
    negations: list[Negation]
    test: tuple[str, str, str | int] | None


@st.composite
def literals(draw, head, values, negated, *, exact=False, causal=True):
    name = draw(st.sampled_from(NAMES))
    may_tie = not causal or name < head or (name == head and not negated)
    nearest = draw(st.sampled_from([0, 0, 0, 1, 2] if may_tie else [1, 1, 2]))
    furthest = nearest if exact else draw(st.sampled_from([nearest, nearest + 2, None, None]))
    return Literal(name, draw(st.sampled_from([*values, *values, 0, 1])), nearest, furthest)


@st.composite
def rules(draw, causal=True):
    atoms = partial(literals, causal=causal)
    name = draw(st.sampled_from(NAMES))
    positives = [draw(atoms(name, "XY", False, exact=True))]
    positives += draw(st.lists(atoms(name, "XY", False), max_size=2))
    bound = sorted({literal.value for literal in positives if isinstance(literal.value, str)})
    negations = []
    for _ in range(draw(st.integers(0, 2))):
        negated = draw(st.lists(atoms(name, [*bound, "Z"], True), min_size=1, max_size=2))
        after = draw(st.none() | st.integers(0, len(positives) - 1))
        inner = draw(atoms(name, [*bound, "W"], True)) if draw(st.integers(0, 4)) == 4 else None
        negations.append(Negation(negated, after, inner))
    operands = st.sampled_from([*bound, *bound, *VALUES])
    test = bound and draw(st.none() | st.tuples(st.sampled_from(bound), st.sampled_from([*TESTS]), operands))
    return Rule(name, draw(operands), positives, negations, test or None)


facts = st.lists(
    st.tuples(st.sampled_from(NAMES), st.integers(0, LAST), st.sampled_from(VALUES)), min_size=4, max_size=16
)
programs = st.lists(rules(), min_size=1, max_size=5)


def naive_model(rules, facts):
    """Time by time and stratum by stratum, try every assignment until nothing is new."""
    model = set(facts)

    def matches(literals, time, values):
        """The variable values and the times of each way to satisfy the literals."""
        choices = [
            [
                (u, value)
                for name, u, value in model
                if name == literal.name
                and literal.nearest <= time - u <= (LAST if literal.furthest is None else literal.furthest)
            ]
            for literal in literals
        ]
        for chosen in itertools.product(*choices):
            found = {**values, **{number: number for number in VALUES}}
            pairs = zip(literals, chosen, strict=True)
            if all(found.setdefault(literal.value, value) == value for literal, (_, value) in pairs):
                yield found, [u for u, _ in chosen]

    def refuted(negation, time, values, times):
        return any(
            (negation.after is None or own[0] > times[negation.after])
            and not (negation.inner and any(matches([negation.inner], time, found)))
            for found, own in matches(negation.literals, time, values)
        )

    for time, name in itertools.product(range(LAST + 1), NAMES):
        while new := {
            (name, time, values[rule.value])
            for rule in rules
            if rule.name == name
            for values, times in matches(rule.positives, time, {})
            if not rule.test or TESTS[rule.test[1]](values[rule.test[0]], values[rule.test[2]])
            if not any(refuted(negation, time, values, times) for negation in rule.negations)
        }.difference(model):
            model |= new
    return model


def goals_of(literal, time):
    goals = [f"{literal.name}({time}, {literal.value})"]
    if literal.nearest == literal.furthest:
        return [*goals, f"T =:= {time} + {literal.nearest}"]
    goals.append(f"{time} < T" if literal.nearest == 1 else f"{time} =< T - {literal.nearest}")
    return goals if literal.furthest is None else [*goals, f"{time} >= T - {literal.furthest}"]


def positive_goals(rule):
    first, *others = rule.positives
    goals = [f"{first.name}(U0, {first.value})", f"T is U0 + {first.nearest}", f"T =< {LAST}"]
    goals += [goal for index, literal in enumerate(others, 1) for goal in goals_of(literal, f"U{index}")]
    return [*goals, " ".join(map(str, rule.test))] if rule.test else goals


def negated_goals(negation):
    goals = [goal for i, literal in enumerate(negation.literals) for goal in goals_of(literal, f"V{i}")]
    return goals if negation.after is None else [*goals, f"V0 > U{negation.after}"]


def starlog_text(rules, facts):
    lines = [f"{name}({time}, {value})." for name, time, value in facts]
    lines += [f"{name}(0, 0) <- fail." for name in NAMES]
    for rule in rules:
        goals = positive_goals(rule)
        for negation in rule.negations:
            inner = [f"not({', '.join(goals_of(negation.inner, 'I'))})"] if negation.inner else []
            goals.append(f"not({', '.join(negated_goals(negation) + inner)})")
        lines.append(f"{rule.name}(T, {rule.value}) <- {', '.join(goals)}.")
    return "\n".join(lines)


def prolog_text(rules, facts):
    """Each negated conjunction gets a tabled predicate of its own, over the variables it shares."""
    clauses = [f"{name}({time}, {value})." for name, time, value in facts]
    tables = [f"{name}/2" for name in NAMES]

    def negated(goals, shared):
        name = f"refuted{len(tables)}"
        tables.append(f"{name}/{len(shared)}")
        clauses.append(f"{name}({', '.join(shared)}) :- {', '.join(goals)}.")
        return f"tnot({name}({', '.join(shared)}))"

    for rule in rules:
        goals = positive_goals(rule)
        values = sorted({literal.value for literal in rule.positives if isinstance(literal.value, str)})
        for negation in rule.negations:
            inner = [negated(goals_of(negation.inner, "I"), ["T", *values])] if negation.inner else []
            times = [] if negation.after is None else [f"U{negation.after}"]
            goals.append(negated(negated_goals(negation) + inner, ["T", *times, *values]))
        clauses.append(f"{rule.name}(T, {rule.value}) :- {', '.join(goals)}.")
    clauses += [f"{name}(_, _) :- fail." for name in NAMES]
    return "\n".join([f":- table {', '.join(tables)}.", *sorted(clauses)])


def slg_model(rules, facts):
    """The well-founded model, or None if some of it is undefined."""
    engine = Engine()
    engine.consult_text(prolog_text(rules, facts))
    answers = [(name, answer) for name in NAMES for answer in engine.solve(f"{name}(T, V)")]
    if any(answer.truth is not Truth.TRUE for _, answer in answers):
        return None
    return {(name, answer["T"], answer["V"]) for name, answer in answers}


def run(text, **options):
    """The tuples in order, with the collector running at every chance."""
    with (
        mock.patch("tabled.starlog.gamma.SLACK", 0),
        mock.patch("tabled.starlog.gamma.GROWTH", 0),
    ):
        return [(item.name, *item.args) for item in Program(text).run(**options)]


def assert_is_model(tuples, model):
    assert sorted(tuples) == sorted(model)
    assert [time for _, time, _ in tuples] == sorted(time for _, time, _ in tuples)


@fewer
@given(programs, facts, st.sampled_from(["ev", "pi"]), st.sampled_from(ORDERS))
def test_the_model_is_the_naive_one_and_collection_changes_nothing(rules, facts, selection, order):
    text = order + starlog_text(rules, facts)
    tuples = run(text, selection=selection, collect=False)
    assert_is_model(tuples, naive_model(rules, facts))
    assert run(text, selection=selection, collect=True) == tuples


@fewer
@given(programs, facts, st.sampled_from(["ev", "pi"]), st.sampled_from(NAMES), st.integers(2, LAST))
def test_input_show_and_until_pick_from_the_same_model(rules, facts, selection, name, until):
    stream = iter(sorted(facts, key=lambda fact: fact[1]))
    tuples = run(starlog_text(rules, []), input=stream, selection=selection, show=name, until=until)
    assert_is_model(
        tuples, {fact for fact in naive_model(rules, facts) if fact[0] == name and fact[1] <= until}
    )


@fewer
@given(programs, facts, st.sampled_from(ORDERS))
def test_the_interpreter_for_constraints_agrees_on_ground_programs(rules, facts, order):
    text = order + starlog_text(rules, facts) + "\nalways(T) <- T >= 0."
    assert_is_model(run(text, show=list(NAMES)), naive_model(rules, facts))


@fewer
@given(programs, facts, st.sampled_from(["ev", "pi"]), st.booleans())
def test_the_model_is_that_of_the_slg_engine(rules, facts, selection, collect):
    tuples = run(starlog_text(rules, facts), selection=selection, collect=collect)
    assert_is_model(tuples, slg_model(rules, facts))


@fewer
@given(st.lists(rules(causal=False), min_size=1, max_size=3), facts)
def test_any_other_program_has_the_well_founded_model_or_is_refused_by_every_interpreter(rules, facts):
    def outcome(extra="", **options):
        try:
            return sorted(run(starlog_text(rules, facts) + extra, show=list(NAMES), **options))
        except CausalityError:
            return None

    tuples = outcome(collect=False)
    assert tuples is None or set(tuples) == slg_model(rules, facts)
    assert tuples == outcome() == outcome(selection="pi") == outcome("\nalways(T) <- T >= 0.")
