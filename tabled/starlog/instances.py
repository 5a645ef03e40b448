"""Instances of rules over constrained tuples, and constructive negation by inversion."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from tabled.starlog.causality import Checks, demands, describe
from tabled.starlog.database import Database, Entry, Match, extend
from tabled.starlog.errors import starlog_error
from tabled.starlog.goals import (
    Atom,
    Compare,
    Goal,
    Goals,
    Not,
    atoms_of,
    atoms_within,
    is_monotone,
    negations_of,
    none_of,
    variables_of,
    within,
)
from tabled.starlog.intervals import Bound, End, Interval, is_empty, start
from tabled.starlog.planner import plan
from tabled.starlog.store import Store

# Where an instance or a tuple begins: (era, time, 1 if just after that time else 0, ..., rank).
Position: TypeAlias = tuple[End, ...]


class OpenRule:
    """A rule, prepared for matching with constrained tuples."""

    def __init__(self, checks: Checks) -> None:
        rule, ordering = checks.rule, checks.ordering
        self.checks = checks
        self.head = rule.head
        self.key = ordering.key(rule.head)
        self.atoms = atoms_of(rule.goals)
        self.negations = negations_of(rule.goals)
        self.negated = frozenset(atom.predicate for atom in atoms_within(*self.negations))
        self.monotone = [negation for negation in self.negations if is_monotone(negation)]
        self.nested = [negation for negation in self.negations if not is_monotone(negation)]
        constraints = demands(rule.goals, ordering)
        validity = ordering.validity(rule.head)
        if not variables_of(*validity) <= variables_of(*plan(rule.goals, ()).steps):
            # The rule does not compute its time, which therefore ranges over the valid times only.
            constraints = (*validity, *constraints)
        # Disequalities split a store in two, so they wait until the atoms have bound what they can.
        self._last = [goal for goal in constraints if _is_disequality(goal)]
        self._first = list(Store().conjoin(goal for goal in constraints if not _is_disequality(goal)))

    def fire(self, database: Database, trigger: tuple[Atom, Entry] | None) -> Iterator[Store]:
        """The solutions of the positive goals in which the atom of `trigger` matches its entry."""
        others = [atom for atom in self.atoms if not trigger or atom is not trigger[0]]
        for store in self._first:
            for triggered in extend(Match(store), *trigger) if trigger else [Match(store)]:
                for match in database.join(others, triggered):
                    yield from match.store.conjoin(self._last) if self._last else [match.store]


def _is_disequality(goal: Goal) -> bool:
    return isinstance(goal, Not) or (isinstance(goal, Compare) and goal.relation == "=\\=")


class Instance(NamedTuple):
    """The head holds wherever `store` does, unless a negation is refuted there."""

    rule: OpenRule
    store: Store
    # The refutations already in the store that the solver cannot see are excluded by it.
    denied: frozenset[object] = frozenset()

    def time(self) -> Interval:
        return self.store.range_of(self.rule.key[1])

    def position(self) -> Position | None:
        """None if the instance turns out to hold at no time."""
        era, time, *rest = map(self.store.range_of, self.rule.key)
        if is_empty(time):
            return None
        if any(component.low != component.high for component in rest):
            head, rule = describe(self.rule.head, self.store), self.rule.checks.rule
            raise starlog_error(f"only the first key of an order can range, unlike in {head}\n    {rule}")
        return (era.low, *start(time), *(component.low for component in rest))

    def during(self, interval: Interval) -> list[Instance]:
        bounds = within(self.rule.key[1], interval)
        return [self._replace(store=store) for store in self.store.conjoin(bounds)] if bounds else [self]

    def without_refuted(self, negations: Sequence[Not], database: Database) -> Iterator[Instance]:
        """The parts of the instance in which nothing in `database` refutes `negations`."""
        pending = [self]
        while pending:
            piece = pending.pop()
            refutations = (
                refutation
                for negation in negations
                for refutation in _refutations(negation, piece.store, (), database)
                if refutation.identity not in piece.denied
            )
            if (refutation := next(refutations, None)) is None:
                yield piece
                continue
            for store in reversed([*piece.store.conjoin([refutation.denial])]):
                undecided = [refutation.identity] if store.admits(refutation.evidence) else []
                pending.append(Instance(self.rule, store, piece.denied.union(undecided)))


class Pending(NamedTuple):
    """An instance in Delta. They sort by position."""

    position: Position
    serial: int
    instance: Instance
    inverted_at: int | None  # How many tuples had been released when its refuted parts were removed.

    @property
    def begins(self) -> Bound:
        return self.position[1], int(self.position[2])


class _Refutation(NamedTuple):
    identity: object  # The negation and the entries that match its atoms.
    evidence: Goals  # The constraints under which they do.
    denial: Not  # The constraint that they do not refute it.


def _refutations(negation: Not, store: Store, context: Goals, database: Database) -> Iterator[_Refutation]:
    """`context` is the evidence for the negations around this one."""
    constraints = demands(negation.goals, database.ordering)
    outer = variables_of(negation)
    seen = set()
    for assumed in store.conjoin([*context, *constraints]):
        for match in database.join(atoms_of(negation.goals), Match(assumed)):
            if match.entries in seen:
                continue
            seen.add(match.entries)
            evidence = (*match.equations, *constraints)
            inner = [
                refutation.denial
                for nested in negations_of(negation.goals)
                for refutation in _refutations(nested, store, (*context, *evidence), database)
            ]
            yield _Refutation((id(negation), match.entries), evidence, none_of((*evidence, *inner), outer))
