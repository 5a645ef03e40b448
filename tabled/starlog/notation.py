"""Facts and constraints as text that reads back as Starlog."""

from __future__ import annotations

from collections.abc import Sequence

from tabled.starlog.conversion import written
from tabled.starlog.facts import Fact, letter
from tabled.starlog.goals import (
    Apply,
    Compare,
    Goal,
    Goals,
    HasType,
    Not,
    Unify,
    substitute_all,
    variables_of,
)
from tabled.starlog.intervals import Interval
from tabled.starlog.patterns import Pattern, Struct, Variable, occurrences
from tabled.starlog.polynomials import Polynomial

_MIRRORED = {"<": ">", "=<": ">=", "=:=": "=:=", "=\\=": "=\\="}


def with_intervals(fact: Fact) -> tuple[list[Pattern | Interval], list[str]]:
    """The arguments, with an interval for each that is only bounded, and the other constraints."""
    args: list[Pattern | Interval] = list(fact.atom.args)
    variables = occurrences(fact.atom.args)
    names = len(variables_of(fact.atom, *fact.goals))
    for position, arg in enumerate(fact.atom.args):
        if isinstance(arg, Variable) and variables.count(arg) == 1 and HasType("real", arg) in fact.goals:
            interval, others = fact.range_of(arg)
            if arg not in variables_of(*others):
                args[position], fact = interval, Fact(fact.atom, others)
    return args, _constraints(fact.goals, names)


def fact_text(fact: Fact) -> str:
    args, constraints = with_intervals(fact)
    text = atom_text(fact.atom.name, args)
    return f"{text} <- {', '.join(constraints)}" if constraints else text


def atom_text(name: str, args: Sequence[Pattern | Interval]) -> str:
    words = [str(arg) if isinstance(arg, Interval) else written(arg) for arg in args]
    return f"{written(name)}({','.join(words)})" if words else written(name)


def sides(compare: Compare) -> tuple[Pattern, str, Pattern]:
    """A comparison as left side, operator and right side, solved for its last variable that allows it."""
    polynomial = compare.polynomial
    for variable in reversed(polynomial.variables):
        if (root := polynomial.root(variable)) is not None:
            rising = polynomial.terms[variable,] > 0
            return variable, compare.relation if rising else _MIRRORED[compare.relation], expression(root)
    return expression(polynomial - Polynomial.of(polynomial.constant)), compare.relation, -polynomial.constant


def expression(polynomial: Polynomial) -> Pattern:
    """A polynomial as a term, with what is added before what is subtracted."""
    total: Pattern | None = None
    for monomial, coefficient in sorted(polynomial.terms.items(), key=lambda t: (t[1] < 0, not t[0], t[0])):
        size = coefficient if total is None else max(coefficient, -coefficient)
        product: list[Pattern] = [size, *monomial]
        if monomial and size in (1, -1):
            product[:2] = [monomial[0] if size == 1 else Struct("-", monomial[:1])]
        term, *factors = product
        for factor in factors:
            term = Struct("*", (term, factor))
        total = term if total is None else Struct("+" if coefficient > 0 else "-", (total, term))
    return 0 if total is None else total


def _constraints(goals: Goals, names: int) -> list[str]:
    """`names` is how many letters are taken."""
    arithmetic = variables_of(*(goal for goal in goals if isinstance(goal, Compare | Apply)))
    arithmetic |= variables_of(*(g for g in goals if isinstance(g, HasType) and g.type == "int"))
    implied = {HasType("real", variable) for variable in arithmetic}
    ordered = sorted(goals, key=lambda g: (sorted(variables_of(g), reverse=True), not isinstance(g, Compare)))
    return [_constraint(goal, names) for goal in ordered if goal not in implied]


def _constraint(goal: Goal, names: int) -> str:
    match goal:
        case Compare():
            left, operator, right = sides(goal)
            return f"{written(left)} {operator} {written(right)}"
        case Unify(left, right):
            return f"{written(left)} = {written(right)}"
        case HasType(kind, term):
            return f"{kind}({written(term)})"
        case Apply(function, args, result):
            return f"{written(Struct(function, args))} =:= {written(result)}"
        case Not((), (Unify(left, right),)):
            return f"{written(left)} =/= {written(right)}"
        case Not((), (HasType("real", term),)):
            return f"notreal({written(term)})"
        case Not(own, goals):
            named = {variable: letter(names + index) for index, variable in enumerate(own)}
            return f"not({', '.join(_constraints(substitute_all(goals, named), names + len(own)))})"
    raise AssertionError("an atom is not a constraint")
