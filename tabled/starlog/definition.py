"""A program, read and analysed: all that is known before it runs."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import attrs

from tabled.errors import PrologError
from tabled.starlog.causality import Checks
from tabled.starlog.conversion import written
from tabled.starlog.dependencies import infer_ordering
from tabled.starlog.errors import placed, starlog_error
from tabled.starlog.goals import Atom, Predicate, atoms_within, variables_of
from tabled.starlog.ordering import Key, Ordering, Timestamp
from tabled.starlog.parser import parse
from tabled.starlog.patterns import CONS, NIL, Pattern, Struct, Variable
from tabled.starlog.rules import Rule, normalise, polynomial_of

PRINTLN = "println"


@attrs.frozen
class Definition:
    facts: list[tuple[Key, Atom]]  # The ground unit clauses.
    rules: dict[Rule, Checks]
    ordering: Ordering

    @property
    def predicates(self) -> list[Predicate]:
        return list(self.ordering.timestamps)


def define(text: str, file: str) -> Definition:
    clauses, declared = _read(text, file)
    atoms = [atom for rule in clauses for atom in (rule.head, *atoms_within(*rule.goals))]
    timestamps = _timestamps(atoms, declared)
    unranked = Ordering(timestamps, dict.fromkeys(timestamps, 0), dict.fromkeys(timestamps, 0))
    rules = [rule for rule in clauses if not _is_fact(rule)]
    for rule in rules:
        with located(rule.place):
            for atom in (rule.head, *atoms_within(*rule.goals)):
                unranked.key(atom)  # Rejects a time that is written as something other than a number.
    ordering, loops = infer_ordering(timestamps, rules)
    facts = []
    for fact in filter(_is_fact, clauses):
        with located(fact.place):
            facts.append((ordering.ground_key(fact.head.name, fact.head.args), fact.head))
    return Definition(facts, {rule: Checks.of(rule, ordering, loops) for rule in rules}, ordering)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Say where the errors raised within were found."""
    try:
        yield
    except (PrologError, RecursionError) as error:
        raise placed(error, place) from None


def _is_fact(rule: Rule) -> bool:
    return not rule.goals and not variables_of(rule.head)


def _read(text: str, file: str) -> tuple[list[Rule], dict[Predicate, Timestamp]]:
    rules: list[Rule] = []
    declared: dict[Predicate, Timestamp] = {}
    line, counted = 1, 0
    for clause in parse(text, file):
        line, counted = line + text.count("\n", counted, clause.start), clause.start
        place = f"{file}:{line}"
        with located(place):
            if clause.head is None:
                predicate, timestamp = _directive(clause.body)
                if declared.setdefault(predicate, timestamp) is not timestamp:
                    raise starlog_error(f"the order of {predicate} is already declared")
            else:
                source = text[clause.start : clause.end]
                rules += [Rule(*rule, place, source) for rule in normalise(clause.head, clause.body)]
    return rules, declared


def _directive(directive: Pattern) -> tuple[Predicate, Timestamp]:
    if not isinstance(directive, Struct) or (directive.name, len(directive.args)) != ("order", 2):
        raise starlog_error("the only directive is order(Tuple, Keys), as in :- order(p(_, T), [T]).")
    pattern, keys = directive.args
    name, args = (pattern.name, pattern.args) if isinstance(pattern, Struct) else (pattern, ())
    parameters = tuple(dict.fromkeys(arg for arg in args if isinstance(arg, Variable)))
    if not isinstance(name, str) or parameters != args:
        raise starlog_error(f"expected a tuple of distinct variables, found {written(pattern)}")
    components = []
    while keys != NIL:
        if not isinstance(keys, Struct) or (keys.name, len(keys.args)) != (CONS, 2):
            raise starlog_error(f"expected a list of keys, found {written(directive.args[1])}")
        key, keys = keys.args
        component = polynomial_of(key)
        if component is None or component.degree > 1 or not set(component.variables) <= set(parameters):
            raise starlog_error(f"the key {written(key)} is not linear in the arguments of {name}")
        components.append(component)
    return Predicate(name, len(args)), Timestamp(parameters, tuple(components), declared=True)


def _timestamps(atoms: list[Atom], declared: dict[Predicate, Timestamp]) -> dict[Predicate, Timestamp]:
    """A timestamp for every predicate, in order of appearance."""
    predicates = dict.fromkeys(atom.predicate for atom in atoms)
    timestamps = {predicate: Timestamp.at(0, predicate.arity) for predicate in predicates}
    # The literature writes println(Text, Time). That is clear wherever the text cannot be a time.
    println = Predicate(PRINTLN, 2)
    if any(atom.predicate == println and isinstance(atom.args[0], str | Struct) for atom in atoms):
        timestamps[println] = Timestamp.at(1, 2)
    return timestamps | declared
