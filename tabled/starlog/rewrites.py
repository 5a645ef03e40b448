"""Rewrites of a constraint into disjoint cases that the solver can do more with.

Each takes a constraint whose variables are known to be numbers, and gives None if it does not apply.
"""

from __future__ import annotations

from fractions import Fraction

from tabled.starlog.goals import RELATIONS, Apply, Compare, Goal, Unify
from tabled.starlog.narrowing import rational_root
from tabled.starlog.patterns import Pattern, Variable, divide
from tabled.starlog.polynomials import Polynomial


def by_cases(goal: Apply) -> list[list[Goal]] | None:
    """A function that is piecewise polynomial, piece by piece."""
    result = _polynomial(goal.result)

    def equals(value: Polynomial) -> Compare:
        return Compare(result - value, "=:=")

    match goal.function, *map(_polynomial, goal.args):
        case "/", Polynomial() as x, Polynomial() as y:
            return [[Compare(result * y - x, "=:="), Compare(y, "=\\=")]]
        case "abs", Polynomial() as x:
            return [[Compare(x, "<"), equals(-x)], [Compare(-x, "=<"), equals(x)]]
        case "min", Polynomial() as x, Polynomial() as y:
            return [[Compare(x - y, "<"), equals(x)], [Compare(y - x, "=<"), equals(y)]]
        case "max", Polynomial() as x, Polynomial() as y:
            return [[Compare(x - y, "<"), equals(y)], [Compare(y - x, "=<"), equals(x)]]
    return None


def by_factors(compare: Compare) -> list[list[Goal]] | None:
    """An equation between two variables, or a quadratic in one whose roots are not irrational."""
    polynomial = compare.polynomial
    match polynomial.variables:
        case [x, y] if compare.relation == "=:=" and polynomial.root(y) == Polynomial.of(x):
            return [[Unify(x, y)]]
        case [x] if polynomial.degree == 2:
            return _quadratic(compare, x)
    return None


def _quadratic(compare: Compare, x: Variable) -> list[list[Goal]] | None:
    c, b, a = (coefficient.constant for coefficient in compare.polynomial.in_powers_of(x))
    discriminant = b * b - 4 * a * c
    if discriminant < 0:
        return [[]] if RELATIONS[compare.relation](a, 0) else []
    root = rational_root(discriminant)
    if root is None:
        return None
    low, high = sorted(divide(-b + sign * root, 2 * a) for sign in (1, -1))
    past_low, past_high = Polynomial.of(x) - Polynomial.of(low), Polynomial.of(x) - Polynomial.of(high)
    if compare.relation == "=:=":
        return [[Unify(x, value)] for value in dict.fromkeys((low, high))]
    if a > 0:
        return [[Compare(-past_low, compare.relation), Compare(past_high, compare.relation)]]
    if low == high and compare.relation == "=<":
        return [[]]
    return [[Compare(past_low, compare.relation)], [Compare(-past_high, compare.relation)]]


def _polynomial(term: Pattern) -> Polynomial:
    assert isinstance(term, int | Fraction | Variable)
    return Polynomial.of(term)
