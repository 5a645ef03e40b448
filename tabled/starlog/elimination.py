"""Fourier-Motzkin elimination: exact reasoning about variables that occur linearly.

The comparisons here are equations and inequalities, never `=\\=`.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable

from tabled.starlog.goals import RELATIONS, Compare, Goal, Goals, HasType, variables_of, within
from tabled.starlog.intervals import EMPTY, REALS, Interval, intersection, is_empty, point
from tabled.starlog.narrowing import narrow, narrows_exactly
from tabled.starlog.patterns import Variable, divide
from tabled.starlog.polynomials import Polynomial


def normal_form(compare: Compare) -> Compare:
    """The comparison scaled, so that those which differ only by a factor become equal."""
    terms = compare.polynomial.terms
    if not compare.polynomial.degree:
        return compare
    leading = terms[min(filter(None, terms))]
    factor = -leading if leading < 0 and compare.relation != "=:=" else leading
    return compare if factor == 1 else Compare(compare.polynomial / factor, compare.relation)


def solutions(compare: Compare, variable: Variable) -> Interval:
    """The values that satisfy a linear comparison in one variable."""
    slope = compare.polynomial.terms[variable,]
    root = divide(-compare.polynomial.constant, slope)
    if compare.relation == "=:=":
        return point(root)
    closed = compare.relation == "=<"
    return Interval(high=root, high_closed=closed) if slope > 0 else Interval(low=root, low_closed=closed)


def eliminate(variable: Variable, system: list[Compare]) -> list[Compare] | None:
    """A system that holds exactly when some value of `variable` satisfies `system`.

    None if the variable is a factor of a product and no equation defines it.
    """
    for equation in system:
        if equation.relation == "=:=" and (value := equation.polynomial.root(variable)) is not None:
            return _tightest(Compare(c.polynomial.replace(variable, value), c.relation) for c in system)
    lower: list[Compare] = []
    upper: list[Compare] = []
    others = []
    for compare in system:
        slope = compare.polynomial.slope(variable)
        if slope is None:
            return None
        if slope == 0:
            others.append(compare)
        else:
            scaled = Compare(compare.polynomial / max(slope, -slope), compare.relation)
            (upper if slope > 0 else lower).append(scaled)
    # There is a value between the bounds exactly when each lower bound is below each upper bound.
    others += [
        Compare(low.polynomial + high.polynomial, "=<" if low.relation == high.relation == "=<" else "<")
        for low in lower
        for high in upper
    ]
    return _tightest(others)


def extent(variable: Variable, system: list[Compare]) -> Interval:
    """The values that `variable` takes in the solutions of a linear system."""
    while others := {v for compare in system for v in compare.polynomial.variables} - {variable}:
        # The rarest variable goes first, since elimination pairs up its occurrences.
        rarest = min(sorted(others), key=lambda v: sum((v,) in c.polynomial.terms for c in system))
        smaller = eliminate(rarest, system)
        assert smaller is not None, "the system is linear"
        system = smaller
    interval = REALS
    for compare in system:
        if compare.polynomial.degree:
            interval = intersection(interval, solutions(compare, variable))
        elif not _is_trivial(compare):
            return EMPTY
    return interval


def project(goals: Goals, visible: set[Variable]) -> Goals:
    """Goals that say the same about the `visible` variables, and mention as few others as can be."""
    system = [goal for goal in goals if isinstance(goal, Compare)]
    types = [goal for goal in goals if isinstance(goal, HasType) and goal.type == "real"]
    others: list[Goal] = [goal for goal in goals if goal not in types and not isinstance(goal, Compare)]
    staying = visible | variables_of(*others)
    while (smaller := _with_one_hidden_less(system, staying)) is not None:
        system = smaller
    return (*(goal for goal in types if goal.term in staying), *others, *system)


def _with_one_hidden_less(system: list[Compare], visible: set[Variable]) -> list[Compare] | None:
    hidden = variables_of(*system) - visible
    products = [compare for compare in system if compare.polynomial.degree > 1]
    attempts = itertools.chain(
        (_as_bounds(product, system, hidden) for product in products),
        (eliminate(variable, system) for variable in sorted(hidden, reverse=True)),
    )
    return next((smaller for smaller in attempts if smaller is not None), None)


def _as_bounds(product: Compare, system: list[Compare], hidden: set[Variable]) -> list[Compare] | None:
    """Replace `product` by bounds on its one visible variable, if the others serve only to give them."""
    own, shown = variables_of(product) & hidden, variables_of(product) - hidden
    if not own or len(shown) != 1 or not narrows_exactly(variable := shown.pop(), product.polynomial):
        return None
    box = dict.fromkeys(variables_of(product), REALS)
    others = []
    for compare in system:
        variables = compare.polynomial.variables
        is_bound = len(variables) == compare.polynomial.degree == 1
        if is_bound and variables[0] in box:
            box[variables[0]] = intersection(box[variables[0]], solutions(compare, variables[0]))
        if own.isdisjoint(variables):
            others.append(compare)
        elif not is_bound and compare is not product:
            return None
    parts = [] if any(map(is_empty, box.values())) else narrow(variable, product, box)
    return _tightest([*others, *within(Polynomial.of(variable), parts[0])]) if len(parts) == 1 else None


def reduced(compare: Compare, equations: list[Compare]) -> Compare:
    """`compare` with one variable substituted away by each of some linear equations."""
    polynomials = [compare.polynomial, *(equation.polynomial for equation in equations)]
    while len(polynomials) > 1:
        equation = polynomials.pop()
        if equation.degree and (value := equation.root(youngest := equation.variables[-1])) is not None:
            polynomials = [polynomial.replace(youngest, value) for polynomial in polynomials]
    return Compare(polynomials[0], compare.relation)


def _is_trivial(compare: Compare) -> bool:
    return not compare.polynomial.degree and RELATIONS[compare.relation](compare.polynomial.constant, 0)


def _tightest(system: Iterable[Compare]) -> list[Compare]:
    """The system without what is trivially true, and with only the tightest of parallel inequalities."""
    kept: dict[Compare | Polynomial, Compare] = {}
    for compare in map(normal_form, system):
        if _is_trivial(compare):
            continue
        if compare.relation == "=:=":
            kept[compare] = compare
            continue
        direction = Polynomial(term for term in compare.polynomial.terms.items() if term[0])
        rival = kept.get(direction, compare)
        kept[direction] = max(rival, compare, key=lambda c: (c.polynomial.constant, c.relation == "<"))
    return list(kept.values())
