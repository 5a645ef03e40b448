"""From syntax trees to rules: a head and a conjunction of goals.

A disjunction makes several rules, or several negations. Arithmetic inside a term becomes a new
variable and a constraint on it. Each variable is given to the negation that it is local to.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from fractions import Fraction

import attrs

from tabled.starlog.conversion import fold, written
from tabled.starlog.errors import starlog_error
from tabled.starlog.goals import (
    FALSE,
    FUNCTIONS,
    Apply,
    Atom,
    Compare,
    Goal,
    Goals,
    HasType,
    Not,
    Relation,
    Unify,
    substitute_all,
    variables_of,
)
from tabled.starlog.parser import COMPARISONS
from tabled.starlog.patterns import CONS, Pattern, Struct, Variable, occurrences, renaming, substitute
from tabled.starlog.polynomials import Polynomial

_MAX_BRANCHES = 4096

# These are evaluated wherever they stand. abs, min and max are evaluated only within arithmetic.
_OPERATORS = {("+", 2), ("-", 2), ("-", 1), ("*", 2), ("/", 2), ("//", 2), ("mod", 2)}

_BUILT_IN = {
    *((name, 2) for name in (*COMPARISONS, ",", ";", "not-exists", CONS)),
    *((name, 1) for name in ("not", "real", "notreal", "int")),
    *((name, 0) for name in ("true", "fail", "false", "[]")),
    *_OPERATORS,
    ("+", 3),
    ("*", 3),
}

# How `Left op Right` compares a difference with zero, and whether that difference is Right - Left.
_RELATIONS: dict[str, tuple[Relation, bool]] = {
    "is": ("=:=", False),
    "=:=": ("=:=", False),
    "=\\=": ("=\\=", False),
    "!=": ("=\\=", False),
    "<": ("<", False),
    "=<": ("=<", False),
    "<=": ("=<", False),
    ">": ("<", True),
    ">=": ("=<", True),
}


@attrs.frozen(eq=False)
class Rule:
    head: Atom
    goals: Goals
    place: str  # FILE:LINE
    text: str

    def __str__(self) -> str:
        return f"{self.place}: {' '.join(self.text.split())}"


def normalise(head: Pattern, body: Pattern) -> Iterator[tuple[Atom, Goals]]:
    """The head and the goals of each rule that a clause stands for."""
    head_goals: list[Goal] = []
    atom = _atom(head, head_goals)
    for branch in _branches(body):
        yield atom, _scoped([*branch, *head_goals], variables_of(atom))


def polynomial_of(expression: Pattern) -> Polynomial | None:
    """The polynomial that an expression spells, or None if it uses some other function."""
    goals: list[Goal] = []
    polynomial = _polynomial(expression, goals)
    return None if goals else polynomial


def _operands(formula: Pattern, connective: str) -> list[Pattern]:
    operands = []
    while isinstance(formula, Struct) and (formula.name, len(formula.args)) == (connective, 2):
        operand, formula = formula.args
        operands.append(operand)
    return [*operands, formula]


def _branches(formula: Pattern) -> list[list[Goal]]:
    """The disjunctive normal form."""
    match formula:
        case Struct(name=";", args=(_, _)):
            return [branch for operand in _operands(formula, ";") for branch in _branches(operand)]
        case Struct(name=",", args=(_, _)):
            products = itertools.product(*map(_branches, _operands(formula, ",")))
            branches = [[*itertools.chain(*parts)] for parts in itertools.islice(products, _MAX_BRANCHES + 1)]
            if len(branches) > _MAX_BRANCHES:
                raise starlog_error("too many disjunctions in one rule: give some a predicate of their own")
            return branches
        case Struct(name="not", args=(negated,)):
            return [[Not((), tuple(branch)) for branch in _branches(negated)]]
        case Struct(name="not-exists", args=(quantified, negated)):
            fresh = renaming(occurrences([quantified]))
            return [[Not((*fresh.values(),), (*b,)) for b in _branches(substitute(negated, fresh))]]
        case Struct(name="=/=" | "\\=", args=(left, right)):
            return _branches(Struct("not", (Struct("=", (left, right)),)))
        case Struct(name="notreal", args=(term,)):
            return _branches(Struct("not", (Struct("real", (term,)),)))
        case "true":
            return [[]]
        case "fail" | "false":
            return [[FALSE]]
    goals: list[Goal] = []
    goals.append(_literal(formula, goals))
    return [goals]


def _literal(formula: Pattern, goals: list[Goal]) -> Goal:
    """This and the functions below add to `goals` whatever their result depends on."""
    match formula:
        case Struct(name="=", args=(left, right)):
            return Unify(_term(left, goals), _term(right, goals))
        case Struct(name="real" | "int" as kind, args=(term,)):
            return HasType("real" if kind == "real" else "int", _term(term, goals))
        case Struct(name="+" | "*" as operator, args=(x, y, z)):
            return _comparison(Struct(operator, (x, y)), z, "=:=", goals)
        case Struct(name=name, args=(left, right)) if name in _RELATIONS:
            relation, flipped = _RELATIONS[name]
            return _comparison(*((right, left) if flipped else (left, right)), relation, goals)
    return _atom(formula, goals)


def _atom(term: Pattern, goals: list[Goal]) -> Atom:
    if not isinstance(term, str | Struct):
        raise starlog_error(f"expected a tuple, found {written(term)}")
    name, args = (term, ()) if isinstance(term, str) else (term.name, term.args)
    if (name, len(args)) in _BUILT_IN:
        raise starlog_error(f"expected a tuple, found {written(term)}, and {name}/{len(args)} is built in")
    return Atom(name, tuple(_term(arg, goals) for arg in args))


def _is_operation(term: Pattern) -> bool:
    return isinstance(term, Struct) and (term.name, len(term.args)) in _OPERATORS


def _term(term: Pattern, goals: list[Goal]) -> Pattern:
    def arguments(node: Pattern) -> Sequence[Pattern]:
        return node.args if isinstance(node, Struct) and not _is_operation(node) else ()

    def rebuild(node: Pattern, args: list[Pattern]) -> Pattern:
        if _is_operation(node):
            return _value(node, goals)
        return Struct(node.name, tuple(args)) if isinstance(node, Struct) else node

    return fold(term, arguments, rebuild)


def _value(expression: Pattern, goals: list[Goal]) -> Pattern:
    """A number or a variable that equals `expression`."""
    if isinstance(expression, Variable):
        return expression
    if not occurrences([expression]) and (constant := polynomial_of(expression)) is not None:
        return constant.constant
    value = Variable()
    goals.append(_comparison(value, expression, "=:=", goals))
    return value


def _comparison(left: Pattern, right: Pattern, relation: Relation, goals: list[Goal]) -> Compare:
    difference = _polynomial(left, goals) - _polynomial(right, goals)
    # A variable that cancels out must still be a number.
    mentioned = variables_of(*goals).union(difference.variables)
    goals += [HasType("real", v) for v in sorted(set(occurrences([left, right])) - mentioned)]
    return Compare(difference, relation)


def _polynomial(expression: Pattern, goals: list[Goal]) -> Polynomial:
    match expression:
        case int() | Fraction() | Variable():
            return Polynomial.of(expression)
        case Struct(name="-", args=(x,)):
            return -_polynomial(x, goals)
        case Struct(name="+", args=(x, y)):
            return _polynomial(x, goals) + _polynomial(y, goals)
        case Struct(name="-", args=(x, y)):
            return _polynomial(x, goals) - _polynomial(y, goals)
        case Struct(name="*", args=(x, y)):
            return _polynomial(x, goals) * _polynomial(y, goals)
        case Struct(name="/", args=(x, int() | Fraction() as y)) if y:
            return _polynomial(x, goals) / y
        case Struct(name=name, args=args) if (name, len(args)) in FUNCTIONS:
            values = tuple(_value(arg, goals) for arg in args)
            if not occurrences(values) and (constant := FUNCTIONS[name, len(args)](*values)) is not None:
                return Polynomial.of(constant)
            result = Variable()
            goals.append(Apply(name, values, result))
            return Polynomial.of(result)
    raise starlog_error(f"{written(expression)} is neither a number nor an arithmetic function")


def _scoped(goals: Sequence[Goal], outer: set[Variable]) -> Goals:
    """A variable of a negation is local to it unless it also occurs outside all negations beside it."""
    visible = outer | _unnegated_variables(goals)
    scoped = []
    for goal in goals:
        if isinstance(goal, Not):
            own = renaming(_unnegated_variables(goal.goals).union(goal.locals) - visible)
            inner = _scoped(substitute_all(goal.goals, own), visible.union(own.values()))
            used = variables_of(*inner)
            goal = Not(tuple(variable for variable in own.values() if variable in used), inner)
        scoped.append(goal)
    return tuple(scoped)


def _unnegated_variables(goals: Sequence[Goal]) -> set[Variable]:
    return variables_of(*(goal for goal in goals if not isinstance(goal, Not)))
