"""Choosing the paths to index, from the keys of a sample of the clauses."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

Path = tuple[int, ...]
Keys = Mapping[Path, Sequence[int]]  # for each path, each sampled clause's key there; -1 if wild

SAMPLE_SIZE = 64
MOST_INDEXES = 12  # for one predicate


def sample(count: int) -> Sequence[int]:
    """Clause numbers, scattered so as not to fall in step with a pattern in the data."""
    if count <= SAMPLE_SIZE:
        return range(count)
    return list({i * 2654435761 % count for i in range(SAMPLE_SIZE)})


def cost(keys: Keys, paths: Sequence[Path]) -> float:
    """The share of the other clauses that a call must try, if it is like a clause of the sample."""
    rows = list(zip(*(keys[path] for path in paths), strict=True))
    if not rows:
        return 1
    chains = Counter(row for row in rows if -1 not in row)
    keyed = chains.total()
    rivals = sum(size * (size - 1) for size in chains.values()) / max(keyed, 1)
    return (len(rows) - keyed + rivals) / len(rows)


def choose_paths(keys: Keys, existing: Collection[tuple[Path, ...]]) -> tuple[Path, ...]:
    """Take every path that does no harm, the best first: a sample cannot show that one does no good."""
    chosen: list[Path] = []
    for path in sorted(keys, key=lambda path: cost(keys, [path])):
        if -1 in keys[path] and cost(keys, [*chosen, path]) >= cost(keys, chosen):
            continue
        chosen.append(path)
    paths = tuple(sorted(chosen))
    if paths in existing or len(existing) < MOST_INDEXES:
        return paths
    return min(
        (paths for paths in existing if keys.keys() >= set(paths)), key=lambda paths: cost(keys, paths)
    )
