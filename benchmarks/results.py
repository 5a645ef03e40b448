"""Measurements, and the ratios and means that follow from them."""

import statistics
from collections.abc import Iterator, Sequence

from attrs import frozen

from benchmarks.measuring import Outcome

# XSB's clock counts milliseconds, so a ratio with less than this on either side would be noise.
SHORTEST_TIME = 0.001
# Allocators take memory in large steps, so a ratio or difference of less than this would be noise too.
SMALLEST_MEGABYTES = 1.0


@frozen
class Growth:
    """How many times the usual time and memory are used. None where the usual is too small to tell."""

    time: float | None
    memory: float | None


@frozen
class Row:
    workload: str
    group: str
    scale: float
    outcomes: dict[str, Outcome]
    predicted: Growth | None = None

    def speed(self, peer: str) -> float | None:
        """How many times faster than the peer tabled is."""
        if peer not in self.outcomes:
            return None
        return ratio(self.outcomes[peer].seconds, self.outcomes["tabled"].seconds, SHORTEST_TIME)

    def larger_than(self, peer: str) -> bool:
        ours, theirs = self.outcomes["tabled"].megabytes, self.outcomes[peer].megabytes
        return ours is not None and theirs is not None and ours >= theirs + SMALLEST_MEGABYTES


@frozen
class Mean:
    """The geometric mean of tabled's speed over a peer's, on the workloads of a group that both got right."""

    group: str
    peer: str
    speed: float
    counted: list[str]
    left_out: list[str]
    slower: list[str]
    larger: list[str]


def ratio(above: float | None, below: float | None, least: float) -> float | None:
    return None if above is None or below is None or min(above, below) < least else above / below


def growth(usual: Outcome, scaled: Outcome) -> Growth:
    return Growth(
        ratio(scaled.seconds, usual.seconds, SHORTEST_TIME),
        ratio(scaled.megabytes, usual.megabytes, SMALLEST_MEGABYTES),
    )


def means(rows: Sequence[Row], peers: Sequence[str]) -> Iterator[Mean]:
    for group in dict.fromkeys(row.group for row in rows):
        for peer in peers:
            tried = [row for row in rows if row.group == group and row.scale == 1 and peer in row.outcomes]
            speeds = {row.workload: speed for row in tried if (speed := row.speed(peer)) is not None}
            if speeds:
                yield Mean(
                    group,
                    peer,
                    statistics.geometric_mean(speeds.values()),
                    counted=list(speeds),
                    left_out=[row.workload for row in tried if row.workload not in speeds],
                    slower=[name for name, speed in speeds.items() if speed < 1],
                    larger=[row.workload for row in tried if row.larger_than(peer)],
                )
