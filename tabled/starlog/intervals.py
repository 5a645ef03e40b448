"""Intervals of real numbers with rational ends, each end open or closed."""

from __future__ import annotations

import math
from typing import TypeAlias

import attrs

from tabled.starlog.numerals import numeral
from tabled.starlog.patterns import Number

End: TypeAlias = Number | float  # The only floats are the two infinities.

# A place on the line: (x, 0) is x itself, (x, 1) is just after x and (x, -1) is just before it.
# Ordinary tuple comparison then orders open and closed ends correctly.
Bound: TypeAlias = tuple[End, int]


@attrs.frozen
class Interval:
    """The numbers from `low` to `high`. An infinite end is `math.inf` or its negative, and is open."""

    low: End = -math.inf
    high: End = math.inf
    low_closed: bool = False
    high_closed: bool = False

    def __contains__(self, number: End) -> bool:
        return start(self) <= (number, 0) <= end(self)

    def __str__(self) -> str:
        low = "-inf" if isinstance(self.low, float) else numeral(self.low)
        high = "+inf" if isinstance(self.high, float) else numeral(self.high)
        return f"{'[' if self.low_closed else '('}{low},{high}{']' if self.high_closed else ')'}"


REALS = Interval()
EMPTY = Interval(0, 0)


def point(number: Number) -> Interval:
    return Interval(number, number, True, True)


def start(interval: Interval) -> Bound:
    return interval.low, 0 if interval.low_closed else 1


def end(interval: Interval) -> Bound:
    return interval.high, 0 if interval.high_closed else -1


def between(first: Bound, last: Bound) -> Interval:
    return Interval(first[0], last[0], first[1] == 0, last[1] == 0)


def before(first: Bound) -> Interval:
    """Everything earlier than an interval that starts at `first`."""
    return Interval(high=first[0], high_closed=first[1] == 1)


def since(first: Bound) -> Interval:
    return Interval(low=first[0], low_closed=first[1] == 0)


def just_after(interval: Interval) -> Bound:
    """The start of an interval that follows this one with neither gap nor overlap."""
    return interval.high, 1 if interval.high_closed else 0


def is_empty(interval: Interval) -> bool:
    return start(interval) > end(interval)


def overlap(a: Interval, b: Interval) -> bool:
    return start(a) <= end(b) and start(b) <= end(a)


def intersection(a: Interval, b: Interval) -> Interval:
    return between(max(start(a), start(b)), min(end(a), end(b)))


def hull(a: Interval, b: Interval) -> Interval:
    """The least interval that holds both."""
    if is_empty(a) or is_empty(b):
        return b if is_empty(a) else a
    return between(min(start(a), start(b)), max(end(a), end(b)))
