"""When each goal of a rule has to be looked at: the optimisations of Cleary, Utting and Clayton's
section 6.5, applied where the solver can prove that one goal dominates another.

The fourth needs no code, since `Gamma` holds only what is looked up. The fifth is in `compiler`.
"""

from __future__ import annotations

import attrs

from tabled.starlog.causality import Occurrence, is_dominated, occurrences_in, premises
from tabled.starlog.goals import (
    Atom,
    Compare,
    Not,
    atoms_of,
    atoms_within,
    is_monotone,
    negations_of,
    variables_of,
)
from tabled.starlog.ordering import Ordering, SymbolicKey, precedes
from tabled.starlog.polynomials import Polynomial
from tabled.starlog.rules import Rule
from tabled.starlog.store import Store


@attrs.frozen
class Schedule:
    triggers: list[Atom]  # The positive atoms that can be the last to arrive.
    at_lookup: list[Not]  # The negations to test when an instance is made.
    deferred: list[Not]  # The negations to test when it leaves Delta.


def schedule(rule: Rule, ordering: Ordering, *, in_order: bool) -> Schedule:
    """`in_order` says that tuples enter Gamma in the order of their keys, as they do under Ev."""
    occurrences = list(occurrences_in(rule, ordering))
    positives = [occurrence for occurrence in occurrences if not occurrence.negated]

    def is_past(occurrence: Occurrence) -> bool:
        return in_order and any(is_dominated(occurrence, other.atom, ordering) for other in positives)

    def is_future(occurrence: Occurrence) -> bool:
        key = ordering.key(occurrence.atom)
        cases = (case for p in positives for case in precedes(key, ordering.key(p.atom), or_equal=True))
        return not any(map(occurrence.allows, cases))

    at_lookup, deferred = [], []
    for negation in negations_of(rule.goals):
        within = occurrences_within(negation, occurrences)
        if all(map(is_past, within)):  # The second: all that could refute it has arrived.
            at_lookup.append(negation)
            continue
        deferred.append(negation)
        if is_monotone(negation) and not any(map(is_future, within)):  # The third: else nothing has.
            at_lookup.append(negation)
    # The first: a dominated atom never arrives last.
    triggers = [occurrence.atom for occurrence in positives if not is_past(occurrence)]
    return Schedule(triggers, at_lookup, deferred)


def occurrences_within(negation: Not, occurrences: list[Occurrence]) -> list[Occurrence]:
    atoms = list(atoms_within(negation))
    return [occurrence for occurrence in occurrences if any(occurrence.atom is atom for atom in atoms)]


def release_keys(rule: Rule, ordering: Ordering) -> list[SymbolicKey]:
    """For each negated atom, a key that comes after it and that an instance can compute.

    Pi may select the instance once nothing in Delta is earlier than any of these.
    """
    known = next(Store().conjoin(premises(rule.goals, ordering)), Store())
    numeric = {v for v in variables_of(*rule.goals) if known.resolve(v) in known.box}
    keys = []
    for occurrence in occurrences_in(rule, ordering):
        if not occurrence.negated:
            continue
        *place, rank = ordering.key(occurrence.atom)
        for goal in occurrence.local:
            if isinstance(goal, Compare) and goal.relation == "=:=":
                for local in sorted(variables_of(goal) - numeric):
                    if (value := goal.polynomial.root(local)) is not None:
                        place = [component.replace(local, value) for component in place]
        if all(numeric.issuperset(component.variables) for component in place):
            keys.append((*place, rank + Polynomial.of(1)))
        else:
            later = (atom for atom in atoms_of(rule.goals) if is_dominated(occurrence, atom, ordering))
            keys.append(ordering.key(next(later, rule.head)))
    return keys
