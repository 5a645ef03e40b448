"""Random formulas over two variables. What is printed must read back as the formula's own solutions."""

import itertools
import operator
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from tabled.starlog import Program

HALF = Fraction(1, 2)
PROBES = list(itertools.product([-2, -1, -HALF, 0, HALF, 1, 2, 3, "a"], repeat=2))
FUNCTIONS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "mod": operator.mod,
    "min": min,
    "max": max,
    "abs": abs,
}
COMPARISONS = {"<": operator.lt, "=<": operator.le, "=:=": operator.eq, "=\\=": operator.ne}

variables = st.sampled_from("XY")
terms = variables | st.sampled_from([0, 1, "a"])
expressions = st.recursive(
    variables | st.integers(-2, 3),
    lambda inner: (
        st.tuples(st.sampled_from(["+", "-", "*", "+", "-", "*", "/", "mod", "min", "max"]), inner, inner)
        | st.tuples(st.just("abs"), inner)
    ),
    max_leaves=3,
)
comparisons = st.tuples(st.sampled_from([*COMPARISONS]), expressions, expressions)
formulas = st.recursive(
    comparisons
    | comparisons
    | st.tuples(st.sampled_from(["=", "=/="]), terms, terms)
    | st.tuples(st.sampled_from(["int", "real", "notreal"]), variables),
    lambda inner: st.tuples(st.sampled_from(",,;"), inner, inner) | st.tuples(st.just("not"), inner),
    max_leaves=4,
)


def text(tree):
    if not isinstance(tree, tuple):
        return str(tree)
    name, *args = tree
    if len(args) == 1 or name in ("min", "max"):
        return f"{name}({', '.join(map(text, args))})"
    return f"({text(args[0])} {name} {text(args[1])})"


def value(tree, values):
    """None where the expression is not a number."""
    if not isinstance(tree, tuple):
        leaf = values.get(tree, tree)
        return None if leaf == "a" else Fraction(leaf)
    args = [value(arg, values) for arg in tree[1:]]
    return None if None in args or (tree[0] in ("/", "mod") and not args[1]) else FUNCTIONS[tree[0]](*args)


def holds(formula, values):
    name, *args = formula
    if name in (",", ";", "not"):
        truths = [holds(arg, values) for arg in args]
        return {",": all(truths), ";": any(truths), "not": not truths[0]}[name]
    if name in ("=", "=/="):
        return (values.get(args[0], args[0]) == values.get(args[1], args[1])) == (name == "=")
    numbers = [value(arg, values) for arg in args]
    if None in numbers:
        return name == "notreal"
    if name in COMPARISONS:
        return COMPARISONS[name](*numbers)
    return name == "real" or (name == "int" and numbers[0].denominator == 1)


def solutions_of(tuples, probes):
    """The probes that some tuple holds of, found by running each tuple's printed constraints."""
    rules = []
    for item in tuples:
        goals = list(item.constraints)
        for name, arg in zip(("First", "Second"), item.args[1:], strict=True):
            if hasattr(arg, "low"):
                goals.append(f"real({name})")
                if arg.low != float("-inf"):
                    goals.append(f"{name} {'>=' if arg.low_closed else '>'} {arg.low}")
                if arg.high != float("inf"):
                    goals.append(f"{name} {'=<' if arg.high_closed else '<'} {arg.high}")
            else:
                goals.append(f"{name} = {arg}")
        rules.append(f"hit(0, First, Second) <- probe(0, First, Second), {', '.join(goals)}.")
    program = Program("\n".join(["hit(0, X, Y) <- probe(0, X, Y), fail.", *rules]))
    return {item.args[1:] for item in program.run(input=[("probe", 0, *p) for p in probes], show="hit")}


@given(formulas)
def test_constrained_tuples_have_the_solutions_of_their_formula(formula):
    expected = {(x, y) for x, y in PROBES if holds(formula, {"X": x, "Y": y})}
    assert solutions_of(Program(f"p(0, X, Y) <- {text(formula)}.").run(), PROBES) == expected


@given(formulas)
def test_ground_values_satisfy_the_same_formulas(formula):
    program = Program(f"p(0, X, Y) <- probe(0, X, Y), {text(formula)}.")
    found = program.run(input=[("probe", 0, *probe) for probe in PROBES], show="p")
    assert {item.args[1:] for item in found} == {
        (x, y) for x, y in PROBES if holds(formula, {"X": x, "Y": y})
    }


@given(formulas, st.integers(-2, 1), st.integers(1, 3))
def test_projecting_a_variable_away_loses_no_solution(formula, low, length):
    program = Program(f"p(0, X, 0) <- Y >= {low}, Y =< {low + length}, {text(formula)}.")
    witnessed = {
        (x, 0)
        for x, y in PROBES
        if y != "a" and low <= y <= low + length and holds(formula, {"X": x, "Y": y})
    }
    assert solutions_of(program.run(), sorted(witnessed, key=str)) == witnessed
