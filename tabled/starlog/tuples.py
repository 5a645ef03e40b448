"""The tuples of a model, as the caller sees them."""

from __future__ import annotations

from fractions import Fraction

from tabled.starlog.conversion import as_prolog, to_value
from tabled.starlog.facts import Fact
from tabled.starlog.goals import Atom, Goals
from tabled.starlog.intervals import Interval
from tabled.starlog.notation import atom_text, fact_text, with_intervals
from tabled.starlog.patterns import Pattern, exact
from tabled.terms import Value


class Tuple:
    """An immutable tuple of a model. Its `str()` is the line that the `starlog` command prints."""

    __slots__ = ("_args", "_goals", "_name")

    def __init__(self, name: str, args: tuple[Pattern, ...], goals: Goals = ()) -> None:
        self._name = name
        self._args = args
        self._goals = goals

    @property
    def name(self) -> str:
        return self._name

    @property
    def args(self) -> tuple[Value | Fraction | Interval, ...]:
        """An argument that ranges freely is an `Interval`; one that `constraints` describe is a `Var`."""
        return tuple(map(_argument, with_intervals(fact_of(self))[0] if self._goals else self._args))

    @property
    def constraints(self) -> tuple[str, ...]:
        """The constraints that are left over, as text."""
        return tuple(with_intervals(fact_of(self))[1])

    def __eq__(self, other: object) -> bool:
        return str(self) == str(other) if isinstance(other, Tuple) else NotImplemented

    def __hash__(self) -> int:
        return hash(str(self))

    def __str__(self) -> str:
        return fact_text(fact_of(self)) if self._goals else atom_text(self._name, self._args)

    def __repr__(self) -> str:
        return f"<Tuple {self}>"


def fact_of(item: Tuple) -> Fact:
    return Fact(Atom(item._name, item._args), item._goals)


def _argument(arg: Pattern | Interval) -> Value | Fraction | Interval:
    if isinstance(arg, int | Interval):
        return arg
    return exact(arg) if isinstance(arg, Fraction) else to_value(arg, as_prolog)
