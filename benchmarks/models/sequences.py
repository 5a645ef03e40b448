"""Models of the tabling workloads over tokens, states and propositions."""

import itertools
import math
from collections.abc import Iterator

from benchmarks.jobs import Size
from benchmarks.models.common import reachable, scaled, scatter


def grammar_ambiguous(scale: float) -> Size:
    n = scaled(250, scale, 3)
    return Size({249: n - 1}, n, steps=n**3, stored=n * n)


def expression_value(last: int) -> int:
    """The value of tokens 0 to `last`, as token/2 makes them."""
    total, product = 0, scatter(0, 100)
    for i in range(2, last + 1, 2):
        if scatter(i - 1, 2) == 0:
            total, product = total + product, 1
        product *= scatter(i, 100)
    return (total + product) % 1000003


def grammar_facts(scale: float) -> Size:
    last = 2 * scaled(100_000, scale)
    return Size({200_000: last, 200_001: last + 1}, expression_value(last), steps=last, stored=last)


def grammar_lists(scale: float) -> Size:
    last = 2 * scaled(1000, scale)
    return Size({2000: last}, expression_value(last), steps=last, stored=last)


def edit_distance(scale: float) -> Size:
    n = scaled(500, scale, 2)
    target = [scatter(j + 900, 4) for j in range(1, n + 1)]
    costs = list(range(n + 1))
    for i in range(1, n + 1):
        letter, above, costs = scatter(i, 4), costs, [i]
        for j, other in enumerate(target):
            costs.append(min(above[j + 1] + 1, costs[j] + 1, above[j] + (letter != other)))
    return Size({500: n}, costs[n], steps=n * n, stored=n * n)


def state_search(scale: float) -> Size:
    usual = (3, 5, 7, 8, 11)
    capacities = [scaled(capacity + 1, scale, len(usual)) - 1 for capacity in usual]

    def steps(state: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        for i, capacity in enumerate(capacities):
            yield from ((*state[:i], level, *state[i + 1 :]) for level in (0, capacity))
        for i, j in itertools.permutations(range(len(usual)), 2):
            after = list(state)
            flow = min(state[i], capacities[j] - state[j])
            after[i] -= flow
            after[j] += flow
            yield tuple(after)

    states = len(reachable([(0,) * len(usual)], steps))
    jugs = enumerate(zip(usual, capacities, strict=True))
    return Size({f"{i}, 0, {old}": f"{i}, 0, {new}" for i, (old, new) in jugs}, states, states, states)


def horn_bottom_up(scale: float) -> Size:
    n = scaled(700, scale, 2)
    return Size({700: n}, n, steps=n * (n + 1), stored=n * (n + 1))


def triangular(scale: float) -> Size:
    """The largest program with at most `scale` times 1.5 million proposition occurrences."""
    n = max((math.isqrt(8 * round(1_500_000 * scale) + 1) - 1) // 2, 2)
    return Size({1731: n}, n, steps=n * (n + 1), stored=n * (n + 1))
