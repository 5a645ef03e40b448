"""Which predicates call which, and how to break the cycles among them."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

from tabled.graphs import strongly_connected_components
from wam.cells import COLON, SYSTEM, Cell, functor, functor_arity, functor_name, is_atom, is_compound
from wam.layout import CLAUSE_HEAD
from wam.predicates import Predicate
from wam.program import Program

Node = TypeVar("Node", bound=Hashable)

_TABLED_NEGATIONS = ("tnot", "sk_not", "not_exists")

# For each built-in, the positions of the arguments that it calls.
_GOAL_ARGUMENTS = {
    **{(name, 2): (0, 1) for name in (",", ";", "->", "*->", "forall")},
    **{(name, 1): (0,) for name in ("\\+", "not", "once", "ignore", *_TABLED_NEGATIONS)},
    **{(name, 3): (1,) for name in ("findall", "bagof", "setof", "aggregate_all", "tfindall", "tsetof")},
    ("findall", 4): (1,),
    ("catch", 3): (0, 2),
    ("^", 2): (1,),
}


def callees(program: Program, predicate: Predicate) -> list[tuple[Predicate, bool]]:
    """The predicates that its clauses name as goals, each with whether it is under tabled negation."""
    if predicate.selection is None:
        return []
    store, clauses = program.store, predicate.selection.clauses
    bodies = dict.fromkeys(clauses.field(clause, CLAUSE_HEAD + clauses.arity) for clause in clauses.current())
    pending: list[tuple[Cell, Cell, int, bool]] = [(body, predicate.module, 0, False) for body in bodies]
    seen = set()  # stored terms are shared, so a small one can stand for a huge tree
    found: dict[tuple[Predicate, bool], None] = {}
    while pending:
        goal, module, extra, negated = item = pending.pop()
        if item in seen or not (is_atom(goal) or is_compound(goal)):
            continue
        seen.add(item)
        key = store.functor_of(goal)
        name, parts = program.symbols.name(functor_name(key)), store.arguments(goal)
        if key == functor(COLON, 2):
            pending += [(parts[1], parts[0], extra, negated)] if is_atom(parts[0]) else []
        elif name == "call" and parts:
            pending.append((parts[0], module, extra + len(parts) - 1, negated))
        elif positions := _GOAL_ARGUMENTS.get((name, len(parts))):
            pending += [(parts[position], module, 0, name in _TABLED_NEGATIONS) for position in positions]
        elif module != SYSTEM:
            callee = program.definition(module, functor(functor_name(key), functor_arity(key) + extra))
            found[callee, negated] = None
    return list(found)


def feedback_vertex_set(graph: Mapping[Node, Iterable[Node]]) -> list[Node]:
    """Nodes without which the graph has no cycle. Edges to nodes outside it are ignored.

    The smallest such set is NP-hard to find. This one is chosen greedily, and has no node to spare.
    """
    edges = {node: [other for other in dict.fromkeys(graph[node]) if other in graph] for node in graph}
    place = {node: number for number, node in enumerate(graph)}
    needed = []
    for component in _cyclic_components(edges, list(graph)):
        chosen: list[Node] = []
        pending = [component]
        while pending:
            nodes = pending.pop()
            picked = [node for node in nodes if node in edges[node]] or [_busiest(edges, nodes, place)]
            chosen += picked
            pending += _cyclic_components(edges, list(set(nodes) - set(picked)))
        rest = set(component) - set(chosen)
        for node in reversed(chosen):
            if node in edges[node] or _cyclic_components(edges, [node, *rest]):
                needed.append(node)
            else:
                rest.add(node)
    return sorted(needed, key=place.__getitem__)


def _cyclic_components(edges: dict[Node, list[Node]], nodes: list[Node]) -> list[list[Node]]:
    """The strongly connected components, among these nodes alone, that have a cycle."""
    inside = set(nodes)
    components = strongly_connected_components(nodes, lambda node: filter(inside.__contains__, edges[node]))
    return [found for found in components if len(found) > 1 or found[0] in edges[found[0]]]


def _busiest(edges: dict[Node, list[Node]], nodes: list[Node], place: dict[Node, int]) -> Node:
    """The node that the most paths of two edges go through, or the first of several."""
    inward, outward = dict.fromkeys(nodes, 0), dict.fromkeys(nodes, 0)
    for node in nodes:
        for other in filter(inward.__contains__, edges[node]):
            outward[node] += 1
            inward[other] += 1
    return max(nodes, key=lambda node: (inward[node] * outward[node], -place[node]))
