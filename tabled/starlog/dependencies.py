"""Inferring eras and ranks from the dependency graph."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from tabled.starlog.causality import Occurrence, occurrences_in
from tabled.starlog.goals import Compare, Predicate, atoms_within, variables_of
from tabled.starlog.ordering import AFTER_TIME, BEFORE_TIME, IN_TIME, Ordering, Timestamp, precedes
from tabled.starlog.rules import Rule

# For each predicate, those it depends on directly, each with a rule that negates it if there is one.
Graph: TypeAlias = dict[Predicate, dict[Predicate, Rule | None]]


class _Tie(NamedTuple):
    """A dependency that may take no time, and so constrains the ranks."""

    doubt: int  # How likely it is that the dependency does take time, for reasons that lie in the data.
    rule: Rule
    occurrence: Occurrence


def dependency_graph(predicates: Iterable[Predicate], rules: Sequence[Rule]) -> Graph:
    graph: Graph = {predicate: {} for predicate in predicates}
    for rule in rules:
        graph[rule.head.predicate].update({atom.predicate: None for atom in atoms_within(*rule.goals)})
    return graph


def sources(predicate: Predicate, graph: Graph) -> frozenset[Predicate]:
    """`predicate` and all that it depends on."""
    found, pending = {predicate}, [predicate]
    while pending:
        new = graph[pending.pop()].keys() - found
        found |= new
        pending += new
    return frozenset(found)


def infer_ordering(
    timestamps: Mapping[Predicate, Timestamp], rules: Sequence[Rule]
) -> tuple[Ordering, dict[tuple[Predicate, Predicate], Rule]]:
    """The ordering, and the dependencies (head, body) that it could not honour, each with the rule
    whose negation they would put on a loop."""
    dependencies = dependency_graph(timestamps, rules)
    timed = {predicate for predicate, timestamp in timestamps.items() if timestamp.components}
    eras = {
        p: IN_TIME if p in timed else AFTER_TIME if sources(p, dependencies) & timed else BEFORE_TIME
        for p in timestamps
    }
    unranked = Ordering(timestamps, eras, dict.fromkeys(timestamps, 0))

    # Ranks cannot order a loop through negation, so some dependency on it has to take time. We take
    # that to be the most doubtful one, and the causality checks report any instance that disagrees.
    graph: Graph = {predicate: {} for predicate in timestamps}
    loops = {}
    ties = [tie for rule in rules for tie in _ties(rule, unranked)]
    for _, rule, occurrence in sorted(ties, key=lambda tie: (tie.doubt, not tie.occurrence.negated)):
        head, body = rule.head.predicate, occurrence.atom.predicate
        negating = rule if occurrence.negated else None
        if culprit := _negation_on_path(body, head, negating, graph):
            loops[head, body] = culprit
        else:
            graph[head][body] = negating or graph[head].get(body)

    # Predicates on a loop have the same sources, and each has more than anything it is above.
    reach = {predicate: sources(predicate, graph) for predicate in timestamps}
    components = {found: rank for rank, found in enumerate(sorted(dict.fromkeys(reach.values()), key=len))}
    return Ordering(timestamps, eras, {p: components[found] for p, found in reach.items()}), loops


def _ties(rule: Rule, unranked: Ordering) -> Iterator[_Tie]:
    head = unranked.key(rule.head)
    for occurrence in occurrences_in(rule, unranked):
        body = unranked.key(occurrence.atom)
        if not occurrence.allows(Compare(a - b, "=:=") for a, b in zip(head, body, strict=True)):
            continue
        if not any(map(occurrence.allows, precedes(body, head, or_equal=False))):
            yield _Tie(0, rule, occurrence)
            continue
        # `U =< T` means to allow a tie. `T is U + Delay` probably does not.
        times = {variable for component in (*head, *body) for variable in component.variables}
        equations = [g for g in occurrence.context if isinstance(g, Compare) and g.relation == "=:="]
        yield _Tie(2 if times & variables_of(*equations) else 1, rule, occurrence)


def _negation_on_path(first: Predicate, last: Predicate, negating: Rule | None, graph: Graph) -> Rule | None:
    """If `first` depends on `last`, then `negating` or else a rule that negates on some such path."""
    seen = set()
    pending = [(first, negating)]
    while pending:
        predicate, rule = pending.pop()
        if predicate == last and rule:
            return rule
        if (predicate, rule is None) not in seen:
            seen.add((predicate, rule is None))
            pending += [(source, rule or edge) for source, edge in graph[predicate].items()]
    return None
