"""Relational interval arithmetic, after Cleary's logical arithmetic, for what is not linear.

Narrowing removes values that cannot be part of a solution. It never removes a solution, and may
leave values that are not one.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import reduce
from typing import TypeAlias

from tabled.starlog.goals import Compare, Relation
from tabled.starlog.intervals import EMPTY, REALS, End, Interval, between, hull, intersection, is_empty, point
from tabled.starlog.patterns import Number, Variable, divide, exact
from tabled.starlog.polynomials import Polynomial

Box: TypeAlias = Mapping[Variable, Interval]

_POSITIVE = Interval(low=0)
_NEGATIVE = Interval(high=0)
_NOT_NEGATIVE = Interval(low=0, low_closed=True)
_ROOT_SCALE = 10**9  # An irrational square root is rounded outwards to nine decimal places.

# The values of the polynomial that satisfy a comparison.
SATISFYING: dict[Relation, Interval] = {
    "=:=": point(0),
    "<": _NEGATIVE,
    "=<": Interval(high=0, high_closed=True),
}


def image(polynomial: Polynomial, box: Box) -> Interval:
    """An interval that holds every value of `polynomial` over `box`."""
    terms = dict(polynomial.terms)
    total = point(0)
    for variable in polynomial.variables:
        if a := terms.pop((variable, variable), 0):
            # With the square completed the variable occurs once, which makes the range exact.
            shift = divide(terms.pop((variable,), 0), 2 * a)
            square = _square(_sum(box[variable], point(shift)))
            total = _sum(total, _scaled(_sum(square, point(-shift * shift)), a))
    for monomial, coefficient in terms.items():
        product = reduce(_product, (box[v] for v in monomial)) if monomial else point(1)
        total = _sum(total, _scaled(product, coefficient))
    return total


def narrow(variable: Variable, compare: Compare, box: Box) -> list[Interval]:
    """The parts of the variable's interval in which `compare` may hold."""
    rest, *coefficients = compare.polynomial.in_powers_of(variable)
    target = _sum(SATISFYING[compare.relation], image(-rest, box))
    match coefficients:
        case [b]:
            branches = _quotients(target, image(b, box))
        case [b, a] if not a.degree and not b.degree:
            shift = divide(b.constant, 2 * a.constant)
            square = _sum(_scaled(target, divide(1, a.constant)), point(shift * shift))
            branches = [_sum(root, point(-shift)) for root in _square_roots(square)]
        case _:
            branches = [REALS]
    parts = (intersection(branch, box[variable]) for branch in branches)
    return [part for part in parts if not is_empty(part)]


def narrows_exactly(variable: Variable, polynomial: Polynomial) -> bool:
    """Whether `narrow` leaves only solutions: it does if no variable has to agree with itself."""
    factors = [
        factor
        for monomial in polynomial.terms
        if len(monomial) != 1 or monomial * 2 not in polynomial.terms  # X is absorbed by X*X.
        for factor in (monomial[:1] if monomial == monomial[:1] * 2 else monomial)
    ]
    return len(factors) == len(set(factors)) and (variable, variable) not in polynomial.terms


def union(intervals: Iterable[Interval]) -> Interval:
    """The least interval that holds them all."""
    return reduce(hull, intervals, EMPTY)


def integers(interval: Interval) -> Interval:
    """The least interval that holds the integers of `interval`."""
    low, high = interval.low, interval.high
    if not isinstance(low, float):
        low = math.ceil(low) if interval.low_closed else math.floor(low) + 1
    if not isinstance(high, float):
        high = math.floor(high) if interval.high_closed else math.ceil(high) - 1
    return Interval(low, high, not isinstance(low, float), not isinstance(high, float))


def rational_root(number: Number) -> Number | None:
    """The square root of a number that is not negative, if it is rational."""
    root = divide(math.isqrt(number.numerator), math.isqrt(number.denominator))
    return root if root * root == number else None


def _sum(a: Interval, b: Interval) -> Interval:
    low, high = _add(a.low, b.low), _add(a.high, b.high)
    return Interval(low, high, a.low_closed and b.low_closed, a.high_closed and b.high_closed)


def _add(x: End, y: End) -> End:
    # Python would turn the finite operand into a float, which can overflow.
    if isinstance(x, float):
        return x
    return y if isinstance(y, float) else exact(x + y)


def _multiply(x: End, y: End) -> End:
    if not x or not y:
        return 0
    if isinstance(x, float) or isinstance(y, float):
        return math.inf if (x > 0) == (y > 0) else -math.inf
    return exact(x * y)


def _scaled(a: Interval, factor: Number) -> Interval:
    """`factor` is not zero."""
    low, high = _multiply(a.low, factor), _multiply(a.high, factor)
    if factor > 0:
        return Interval(low, high, a.low_closed, a.high_closed)
    return Interval(high, low, a.high_closed, a.low_closed)


def _product(a: Interval, b: Interval) -> Interval:
    # A corner is reached if both its ends are, or if either is a zero that is reached.
    corners = [
        (_multiply(x, y), (x_closed and (y_closed or x == 0)) or (y_closed and y == 0))
        for x, x_closed in ((a.low, a.low_closed), (a.high, a.high_closed))
        for y, y_closed in ((b.low, b.low_closed), (b.high, b.high_closed))
    ]
    first = min((value, 0 if reached else 1) for value, reached in corners)
    last = max((value, 0 if reached else -1) for value, reached in corners)
    return between(first, last)


def _square(a: Interval) -> Interval:
    halves = (intersection(a, _NEGATIVE), intersection(a, _NOT_NEGATIVE))
    return union(_product(half, half) for half in halves if not is_empty(half))


def _quotients(product: Interval, factor: Interval) -> list[Interval]:
    """Intervals that hold every x for which some value of `x * factor` is in `product`."""
    if 0 in product and 0 in factor:
        return [REALS]
    quotients = []
    for sign in (1, -1):
        half = intersection(_scaled(factor, sign), _POSITIVE)
        if not is_empty(half):
            inverse = Interval(_invert(half.high), _invert(half.low), half.high_closed, half.low_closed)
            quotients.append(_product(product, _scaled(inverse, sign)))
    return quotients


def _invert(x: End) -> End:
    if isinstance(x, float):
        return 0
    return divide(1, x) if x else math.inf


def _square_roots(square: Interval) -> list[Interval]:
    square = intersection(square, _NOT_NEGATIVE)
    if is_empty(square):
        return []
    low, low_exact = _root(square.low, 0)
    high, high_exact = _root(square.high, 1)
    roots = Interval(low, high, square.low_closed and low_exact, square.high_closed and high_exact)
    return [roots, _scaled(roots, -1)]


def _root(x: End, round_up: int) -> tuple[End, bool]:
    """A square root, and whether it is exact."""
    if isinstance(x, float):
        return x, True
    if (root := rational_root(x)) is not None:
        return root, True
    return exact(Fraction(math.isqrt(math.floor(x * _ROOT_SCALE**2)) + round_up, _ROOT_SCALE)), False
