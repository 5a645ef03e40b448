"""The causality ordering: where each tuple stands in time.

Tuples are ordered by their keys, `(era, time, ..., rank)`. The middle of a key comes from the tuple's
arguments. The era places predicates that have no time, and the rank breaks ties between predicates.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TypeAlias, cast

import attrs

from tabled.starlog.conversion import written
from tabled.starlog.errors import starlog_error
from tabled.starlog.goals import Atom, Compare, Goal, Goals, HasType, Predicate
from tabled.starlog.notation import atom_text
from tabled.starlog.patterns import NUMBERS, Number, Pattern, Struct, Variable
from tabled.starlog.polynomials import Polynomial

Key: TypeAlias = tuple[Number, ...]
SymbolicKey: TypeAlias = tuple[Polynomial, ...]

# The eras.
BEFORE_TIME, IN_TIME, AFTER_TIME = range(3)

_INFINITY = cast("Number", math.inf)  # It is only ever compared.


@attrs.frozen(slots=False)
class Timestamp:
    """How the place of a predicate's tuples follows from their arguments. No components means no time."""

    parameters: tuple[Variable, ...]
    components: tuple[Polynomial, ...]
    declared: bool  # Time that is not declared is never negative.

    @staticmethod
    def at(position: int, arity: int) -> Timestamp:
        parameters = tuple(Variable() for _ in range(arity))
        return Timestamp(parameters, tuple(map(Polynomial.of, parameters[position : position + 1])), False)

    @cached_property
    def positions(self) -> list[int]:
        """The arguments that it reads."""
        read = {variable for component in self.components for variable in component.variables}
        return [position for position, parameter in enumerate(self.parameters) if parameter in read]

    @cached_property
    def time_position(self) -> int | None:
        """The argument that is the time itself, if one is."""
        time = self.components[:1]
        return next((p for p, v in enumerate(self.parameters) if Polynomial.of(v) in time), None)


class Ordering:
    def __init__(
        self,
        timestamps: Mapping[Predicate, Timestamp],
        eras: Mapping[Predicate, int],
        ranks: Mapping[Predicate, int],
    ) -> None:
        self.timestamps = timestamps
        self.eras = eras
        self.ranks = ranks
        self.width = max([1, *(len(timestamp.components) for timestamp in timestamps.values())])
        # For the usual predicate, whose time is its first argument: the rest of its key.
        self._suffixes: dict[tuple[str, int], Key] = {
            predicate: (*[0] * (self.width - 1), ranks[predicate])
            for predicate, timestamp in timestamps.items()
            if not timestamp.declared and timestamp.time_position == 0
        }

    def key(self, atom: Atom) -> SymbolicKey:
        timestamp = self.timestamps[atom.predicate]
        arguments = dict(zip(timestamp.parameters, atom.args, strict=True))
        middle = [component.substitute(arguments) for component in timestamp.components]
        if None in middle:
            raise starlog_error(self.complaint(atom))
        padding = [Polynomial()] * (self.width - len(middle))
        era, rank = self.eras[atom.predicate], self.ranks[atom.predicate]
        return (Polynomial.of(era), *filter(None, middle), *padding, Polynomial.of(rank))

    def ground_key(self, name: str, args: tuple[Pattern, ...]) -> Key:
        suffix = self._suffixes.get((name, len(args)))
        if suffix and isinstance(time := args[0], NUMBERS) and time >= 0:
            return (IN_TIME, time) + suffix  # noqa: RUF005 (it is twice as fast)
        atom = Atom(name, args)
        if atom.predicate not in self.timestamps:
            raise starlog_error(f"the program does not mention {atom.predicate}")
        key = tuple(component.constant for component in self.key(atom))
        if key[1] < 0 and not self.timestamps[atom.predicate].declared:
            raise starlog_error(self.complaint(atom))
        return key

    def validity(self, atom: Atom) -> list[Goal]:
        """What is true of every tuple that matches `atom`, because it has a key."""
        timestamp = self.timestamps[atom.predicate]
        goals: list[Goal] = [HasType("real", atom.args[position]) for position in timestamp.positions]
        if goals and not timestamp.declared:
            goals.append(Compare(-self.key(atom)[1], "=<"))
        return goals

    def complaint(self, atom: Atom) -> str:
        """Why `atom` has no key."""
        text = atom_text(atom.name, atom.args)
        if self.timestamps[atom.predicate].declared:
            return f"{text} has something other than a number where its order directive needs one"
        pattern = written(Struct(atom.name, tuple(Variable() for _ in atom.args)))
        return (
            f"the time of {text} is not a number from 0 up"
            f" (if {atom.predicate} has no time, declare :- order({pattern}, []).)"
        )


def limit_for(until: Number | None) -> Key:
    """A key that is greater than those of the times up to `until`, and less than all others."""
    return (AFTER_TIME + 1,) if until is None else (IN_TIME, until, _INFINITY)


def precedes(first: Sequence[Polynomial], second: Sequence[Polynomial], *, or_equal: bool) -> list[Goals]:
    """The disjoint cases in which one key is lexicographically less than another."""
    differences = []
    for a, b in zip(first, second, strict=True):
        if (difference := a - b).degree:
            differences.append(difference)
        elif difference.constant:
            or_equal = difference.constant < 0  # This decides, if the components before it tie.
            break
    if not differences:
        return [()] if or_equal else []
    ties = [Compare(difference, "=:=") for difference in differences]
    cases = [(*ties[:index], Compare(difference, "<")) for index, difference in enumerate(differences)]
    return [*cases[:-1], (*ties[:-1], Compare(differences[-1], "=<" if or_equal else "<"))]
