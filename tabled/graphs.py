"""Graph algorithms that do not recurse."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def strongly_connected_components(
    roots: Iterable[Node], successors: Callable[[Node], Iterable[Node]]
) -> list[list[Node]]:
    """The components reachable from the roots, each after all that it reaches (the path-based method)."""
    components = []
    place: dict[Node, int] = {}  # on `path`, or -1 once in a component
    path: list[Node] = []
    starts: list[int] = []  # where on the path each possible component starts
    pending = [(-1, iter(roots))]
    while pending:
        position, edges = pending[-1]
        for node in edges:
            if node not in place:
                place[node] = len(path)
                starts.append(len(path))
                pending.append((len(path), iter(successors(node))))
                path.append(node)
                break
            while 0 <= place[node] < (starts[-1] if starts else 0):
                starts.pop()
        else:
            pending.pop()
            if starts and starts[-1] == position:
                starts.pop()
                components.append(path[position:])
                place.update(dict.fromkeys(path[position:], -1))
                del path[position:]
    return components
