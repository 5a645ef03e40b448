"""Models of the tabling workloads over graphs."""

import heapq
import math
from collections import Counter, defaultdict

from benchmarks.jobs import Size
from benchmarks.models.common import grouped, image, reachable, scaled, scatter


def cycle(nodes: int) -> list[tuple[int, int]]:
    return [(i, (i + 1) % nodes) for i in range(nodes)]


def long_cycle(scale: float) -> list[tuple[int, int]]:
    return cycle(scaled(1000, scale, 2))


def short_cycle(scale: float) -> list[tuple[int, int]]:
    return cycle(scaled(150, scale, 3))


def random_graph(scale: float) -> list[tuple[int, int]]:
    n = scaled(700, scale, 2)
    return [(i % n, scatter(i, n)) for i in range(1, 10 * n + 1)]


def tc_left(scale: float) -> Size:
    n = len(long_cycle(scale))
    return Size({999: n - 1, 1000: n}, n * n, steps=n * n, stored=n * n)


def tc_right(scale: float) -> Size:
    n = len(long_cycle(scale))
    return Size({999: n - 1, 1000: n}, n, steps=n * n, stored=n * n)


def tc_double(scale: float) -> Size:
    n = len(short_cycle(scale))
    return Size({149: n - 1, 150: n}, n * n, steps=n**3, stored=n * n)


def tc_random(scale: float) -> Size:
    edges = random_graph(scale)
    successors = grouped(edges)
    paths = sum(len(reachable(targets, successors.__getitem__)) for targets in successors.values())
    return Size({7000: len(edges), 700: len(successors)}, paths, steps=10 * paths, stored=paths)


def same_generation(scale: float) -> Size:
    n = 120 * scaled(30, scale)
    up = [(x, (x // 120 - 1) * 120 + scatter(seed, 120)) for x in range(120, n) for seed in (x, x + 5000)]
    parents, children = grouped(up), grouped((parent, x) for x, parent in up)
    same: list[set[int]] = []
    for x in range(n):
        same.append({x} | image(image(parents[x], same.__getitem__), children.__getitem__))
    pairs = sum(map(len, same))
    return Size({3599: n - 1}, pairs, steps=4 * pairs, stored=pairs)


def points_to(scale: float) -> Size:
    n, addresses, copies, accesses = (scaled(usual, scale, 3) for usual in (1500, 300, 1300, 250))

    def pairs(base: int, count: int) -> list[tuple[int, int]]:
        return [(scatter(base + i, n), scatter(base + i + 50000, n)) for i in range(1, count + 1)]

    points = grouped(pairs(0, addresses))
    holds: defaultdict[int, set[int]] = defaultdict(set)
    known = -1
    while known < (known := sum(map(len, [*points.values(), *holds.values()]))):
        for v, w in pairs(1000, copies):
            points[v] |= points[w]
        for v, w in pairs(10000, accesses):
            points[v] |= image(points[w], holds.__getitem__)
        for v, w in pairs(20000, accesses):
            for g in points[v]:
                holds[g] |= points[w]
    # Variant tabling calls holds/2 on each pair of objects that are loaded from, and each call suspends
    # once for each store.
    loaded = image((w for _, w in pairs(10000, accesses)), points.__getitem__)
    calls = len(loaded) ** 2 * accesses + n
    edits: dict[int | str, int | str] = {1500: n, 300: addresses, 1300: copies, 250: accesses}
    return Size(edits, sum(map(len, points.values())), steps=calls, stored=calls)


def win_chain(scale: float) -> Size:
    n = scaled(100_000, scale)
    return Size({99_999: n - 1, 100_000: n}, n // 2, steps=n, stored=n)


def win_random(scale: float) -> Size:
    """Retrograde analysis: a position is lost once all its moves lead to won positions."""
    n = scaled(30_000, scale)
    offset = scaled(100_000, scale)  # if the two ends shared seeds, nearly every position would be drawn
    moves = {(scatter(i, n), scatter(i + offset, n)) for i in range(1, 3 * n + 1)}
    sources = grouped((y, x) for x, y in moves)
    hopes = Counter(x for x, _ in moves)
    lost = [x for x in range(n) if not hopes[x]]
    won: set[int] = set()
    for position in lost:
        for winner in sources[position] - won:
            won.add(winner)
            hopes.subtract(sources[winner])
            lost += [x for x in sources[winner] if not hopes[x]]
    return Size({90_000: 3 * n, 30_000: n, 29_999: n - 1, 100_000: offset}, n - len(lost), steps=n, stored=n)


def shortest_path(scale: float) -> Size:
    """Dijkstra's algorithm, over paths of at least one edge."""
    n = scaled(20_000, scale)
    edges = grouped((i % n, (scatter(i + 200_000, 100), scatter(i, n))) for i in range(1, 5 * n + 1))
    distances: dict[int, int] = {}
    queue = sorted(edges[0])
    while queue:
        distance, node = heapq.heappop(queue)
        if node not in distances:
            distances[node] = distance
            for weight, target in edges[node]:
                heapq.heappush(queue, (distance + weight, target))
    return Size({100_000: 5 * n, 20_000: n}, sum(distances.values()), round(n * math.log2(n)), stored=n)
