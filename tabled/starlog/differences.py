"""Difference constraints, `X - Y =< C`, which most constraints on times are.

They are the edges of a graph whose shortest paths are the tightest bounds, so Floyd and Warshall's
algorithm gives the range of every variable at once, and much sooner than elimination does.
"""

from __future__ import annotations

from typing import TypeAlias

from tabled.starlog.goals import Compare
from tabled.starlog.intervals import EMPTY, REALS, Interval, between, end, start
from tabled.starlog.narrowing import Box
from tabled.starlog.patterns import Number, Variable, exact

_Node: TypeAlias = Variable | None  # None is the number zero.
_Length: TypeAlias = tuple[Number, int]  # (C, 0) for `=< C`, and (C, -1) for `< C`.


def extents(system: list[Compare], box: Box) -> dict[Variable, Interval] | None:
    """The values that each variable takes in the solutions of `system` within `box`.

    None unless every comparison is of a difference.
    """
    paths: dict[_Node, dict[_Node, _Length]] = {None: {}}  # `paths[x][y]` bounds x - y.

    def shorten(x: _Node, y: _Node, length: _Length) -> None:
        if y not in paths[x] or length < paths[x][y]:
            paths[x][y] = length

    for compare in system:
        slopes = {slope: monomial[0] for monomial, slope in compare.polynomial.terms.items() if monomial}
        if slopes.keys() != {1, -1} or len(compare.polynomial.variables) != 2:
            return None
        x, y, constant = slopes[1], slopes[-1], compare.polynomial.constant
        paths.setdefault(x, {})
        paths.setdefault(y, {})
        shorten(x, y, (-constant, -1 if compare.relation == "<" else 0))
        if compare.relation == "=:=":
            shorten(y, x, (constant, 0))
    variables = [node for node in paths if node]
    for variable in variables:
        (low, after), (high, before) = start(box[variable]), end(box[variable])
        if not isinstance(low, float):
            shorten(None, variable, (-low, -after))
        if not isinstance(high, float):
            shorten(variable, None, (high, before))

    for via, onward in paths.items():
        for source, row in paths.items():
            if source is not via and (first := row.get(via)):
                for target, second in onward.items():
                    shorten(source, target, (first[0] + second[0], first[1] or second[1]))
    if any(row.get(node, (0, 0)) < (0, 0) for node, row in paths.items()):
        return dict.fromkeys(variables, EMPTY)
    return {v: _interval(paths[None].get(v), paths[v].get(None)) for v in variables}


def _interval(below: _Length | None, above: _Length | None) -> Interval:
    first = (exact(-below[0]), -below[1]) if below else start(REALS)
    return between(first, (exact(above[0]), above[1]) if above else end(REALS))
