"""What the models share."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import TypeVar

K = TypeVar("K")
V = TypeVar("V")


def scatter(seed: int, bound: int) -> int:
    """As scatter/3 in common.P."""
    a = (seed * 48271 + 11) % 2147483647
    return (a * (a % 65521) + 7) % 2147483647 // 16 % bound


def scaled(usual: int, scale: float, degree: int = 1) -> int:
    """The input size that takes `scale` times the work, if the work is this power of the size."""
    return max(round(usual * float(scale ** (1 / degree))), 2)


def grouped(pairs: Iterable[tuple[K, V]]) -> defaultdict[K, set[V]]:
    groups: defaultdict[K, set[V]] = defaultdict(set)
    for key, value in pairs:
        groups[key].add(value)
    return groups


def image(keys: Iterable[K], successors: Callable[[K], Iterable[V]]) -> set[V]:
    return set[V]().union(*map(successors, keys))


def reachable(starts: Iterable[K], successors: Callable[[K], Iterable[K]]) -> set[K]:
    """The starts are included."""
    seen = set(starts)
    frontier = seen
    while frontier := image(frontier, successors) - seen:
        seen |= frontier
    return seen
