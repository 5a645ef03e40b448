"""Models of the workloads that use no tables."""

import functools
import math
from collections.abc import Iterator

from benchmarks.jobs import Size
from benchmarks.models.common import scaled, scatter


def plain_nrev(scale: float) -> Size:
    n = scaled(20_000, scale)
    return Size({19_999: n - 1}, 30, steps=n, stored=1)


@functools.cache
def tak(x: int, y: int, z: int) -> tuple[int, int]:
    """The value, and the number of calls that it takes without a memo."""
    if x <= y:
        return z, 1
    values, calls = zip(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y), strict=True)
    value, last_calls = tak(*values)
    return value, 1 + sum(calls) + last_calls


def plain_tak(scale: float) -> Size:
    wanted = scale * tak(24, 16, 8)[1]
    candidates = [(8 + span, 8 + span // 2, 8) for span in range(2, 30)]
    x, y, z = min(candidates, key=lambda arguments: abs(math.log(tak(*arguments)[1] / wanted)))
    return Size({24: x, 16: y, 8: z}, *tak(x, y, z), stored=x - z)


def plain_queens(scale: float) -> Size:
    n = max(10 + round(math.log(scale, 5.5)), 4)
    boards, tries = [(0, 0, 0)], 0  # the columns and the two sets of diagonals under attack
    for row in range(n):
        tries += len(boards) * (n - row) * (row + 1)
        boards = [
            (columns | bit, (left | bit) << 1, (right | bit) >> 1)
            for columns, left, right in boards
            for bit in (1 << column for column in range(n))
            if not bit & (columns | left | right)
        ]
    return Size({"1, 2, 3, 4, 5, 6, 7, 8, 9, 10": str(list(range(1, n + 1)))[1:-1]}, len(boards), tries, n)


def plain_database(scale: float) -> Size:
    n = scaled(200_000, scale)
    candidates, steps = set(range(2, n + 1)), n
    for prime in range(2, math.isqrt(n) + 1):
        if prime in candidates:
            multiples = range(prime * prime, n + 1, prime)
            candidates.difference_update(multiples)
            steps += len(multiples)
    return Size({200_000: n, 447: math.isqrt(n)}, len(candidates), steps, stored=n)


def consult(scale: float) -> Size:
    n = scaled(500_000, scale)
    return Size({}, n, steps=n, stored=n)


def fact_lines(scale: float) -> Iterator[str]:
    for i in range(consult(scale).result):
        yield f"fact({i},city{scatter(i, 1000)},{scatter(i + 1, 100_000)}).\n"


def rows(scale: float) -> Size:
    n = scaled(1_000_000, scale)
    return Size({1_000_000: n}, n, steps=n, stored=n)
