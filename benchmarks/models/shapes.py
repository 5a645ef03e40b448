"""Models of the workloads that check that speed does not depend on a program's shape."""

from benchmarks.jobs import Size
from benchmarks.models.common import grouped, image, reachable, scaled, scatter


def parity_atoms(scale: float) -> Size:
    n = scaled(400, scale, 2)
    links = grouped((i % n, scatter(i, n)) for i in range(1, 3 * n + 1))
    two_steps = [image(links[x], links.__getitem__) for x in range(n)]
    even = sum(len(reachable(targets, two_steps.__getitem__)) for targets in two_steps)
    return Size({400: n, 1200: 3 * n}, even, steps=6 * even, stored=2 * even)


def grid_compound(scale: float) -> Size:
    n = scaled(400, scale, 2)
    best = [0] * (n + 1)
    for x in range(1, n + 1):
        for y in range(1, n + 1):
            best[y] = max(best[y], best[y - 1]) + scatter(x * 7919 + y, 10)
    return Size({400: n}, best[n], steps=n * n, stored=n * n)


def open_answers(scale: float) -> Size:
    n = scaled(90, scale, 2)
    wirings: list[tuple[int, ...]] = [(1, 2, 0), (1, 0, 2), (0, 0, 2)]
    wires = grouped((i % n, (scatter(i, n), wirings[scatter(i + 7000, 3)])) for i in range(1, 4 * n + 1))

    def extend(flow: tuple[int, tuple[int, ...]]) -> list[tuple[int, tuple[int, ...]]]:
        node, outputs = flow
        return [(target, tuple(outputs[i] for i in wiring)) for target, wiring in wires[node]]

    flows = sum(len(reachable(wires[x], extend)) for x in range(n))
    return Size({90: n, 360: 4 * n}, flows, steps=4 * flows, stored=flows)


def collatz(scale: float) -> Size:
    n = scaled(100_000, scale)
    lengths = {1: 0}
    for start in range(1, n + 1):
        chain = [start]
        while (last := chain[-1]) not in lengths:
            chain.append(3 * last + 1 if last % 2 else last // 2)
        lengths.update((number, i) for i, number in enumerate(reversed(chain), lengths[last]))
    slow = sum(lengths[start] > 100 for start in range(1, n + 1))
    return Size({100_000: n}, slow, steps=len(lengths), stored=len(lengths))


def subset_sum(scale: float) -> Size:
    n = scaled(100, scale, 2)
    sums = {0}
    for i in range(1, n + 1):
        sums |= {total + 3 * scatter(i, 40) + 30 for total in sums}
    return Size({100: n, 3000: 30 * n}, sum(total <= 30 * n for total in sums), steps=n * n, stored=n * n)


def dyck_paths(scale: float) -> Size:
    n = scaled(130, scale, 3)
    arcs = grouped(((i % n, scatter(i + 5000, 4)), scatter(i, n)) for i in range(1, 4 * n + 1))
    balanced = [{x} for x in range(n)]
    known = 0
    while known < (known := sum(map(len, balanced))):
        for x in range(n):
            for opening in 0, 2:
                inside = image(arcs[x, opening], balanced.__getitem__)
                after = image([(y, opening + 1) for y in inside], arcs.__getitem__)
                balanced[x] |= image(after, balanced.__getitem__)
    joins = sum(len(balanced[y]) for targets in balanced for y in targets)
    return Size({130: n, 520: 4 * n}, known, steps=joins, stored=known)
