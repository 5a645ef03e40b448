"""The constraint solver.

A store is a conjunction of constraints in solved form. Term equality, linear arithmetic and their
negations are decided exactly. Products of unknowns, `int`, `mod` and `//` are narrowed, and wait
in the store until their variables are known, so a store that holds them may have no solution.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

import attrs

from tabled.starlog import differences, elimination, narrowing
from tabled.starlog.goals import (
    FUNCTIONS,
    RELATIONS,
    Apply,
    Compare,
    Goal,
    Goals,
    HasType,
    Not,
    Unify,
    none_of,
    substitute_all,
    variables_of,
    within,
)
from tabled.starlog.intervals import REALS, Interval, intersection, is_empty, overlap, point
from tabled.starlog.patterns import (
    Bindings,
    Pattern,
    Struct,
    Variable,
    exact,
    occurrences,
    renaming,
    substitute,
)
from tabled.starlog.polynomials import Polynomial
from tabled.starlog.rewrites import by_cases, by_factors

_NARROWING_ROUNDS = 8  # Narrowing can creep towards a limit for ever.


@attrs.frozen
class _Solved:
    """A negation whose goals are already in solved form."""

    negation: Not

    def substitute(self, bindings: Bindings) -> _Solved:
        return _Solved(self.negation.substitute(bindings))


# What a step of the solver leaves to do: a disjunction of conjunctions.
_Cases: TypeAlias = Sequence[Sequence[Goal | _Solved]]
_DONE: _Cases = [[]]
_FAILED: _Cases = []


class Store:
    """A new store is empty. Only `conjoin` changes one, and it works on a copy."""

    def __init__(self) -> None:
        self.bindings: dict[Variable, Pattern] = {}  # No value mentions a bound variable.
        self.box: dict[Variable, Interval] = {}  # Every unbound variable that is known to be a number.
        self._relations: list[Compare] = []  # Comparisons that the box does not imply.
        self._delayed: list[HasType | Apply] = []
        self._disequalities: list[Not] = []  # Negations that cannot be inverted further.
        # The rest is the state of a `conjoin` in progress.
        self._negations: list[Not] = []
        self._must_wake = False
        self._must_propagate = False
        self._rounds = 0

    def conjoin(self, goals: Iterable[Goal]) -> Iterator[Store]:
        """Disjoint stores that together hold the solutions of this one and the constraints `goals`."""
        branches: list[tuple[Store, list[Goal | _Solved]]] = [(self._copy(), [*reversed([*goals])])]
        while branches:
            store, agenda = branches.pop()
            cases = store._tell(agenda.pop().substitute(store.bindings)) if agenda else store._settle()
            if cases is None:
                store._rounds = 0
                yield store
            elif cases:
                branches += [(store._copy(), [*agenda, *reversed(case)]) for case in reversed(cases[1:])]
                agenda += reversed(cases[0])
                branches.append((store, agenda))

    def admits(self, goals: Iterable[Goal]) -> bool:
        """False if `goals` are proved to have no solution in this store."""
        return any(self.conjoin(goals))

    def resolve(self, pattern: Pattern) -> Pattern:
        return substitute(pattern, self.bindings)

    def range_of(self, polynomial: Polynomial) -> Interval:
        """An interval that holds every value of a polynomial whose variables are all numbers here."""
        resolved = polynomial.substitute(self.bindings)
        assert resolved is not None
        match resolved.variables:
            case []:
                return point(resolved.constant)
            case [variable] if resolved == Polynomial.of(variable):
                return self.box[variable]
        value = Variable()
        stores = self.conjoin([Compare(resolved - Polynomial.of(value), "=:=")])
        return narrowing.union(store.range_of(Polynomial.of(value)) for store in stores)

    def answer(self, variables: Iterable[Variable]) -> Goals:
        """What the store says about `variables`. Any other variable in the answer is existential."""
        values = {variable: self.resolve(variable) for variable in sorted(variables)}
        equations = [Unify(variable, value) for variable, value in values.items() if value is not variable]
        visible = set(occurrences(values.values()))
        return elimination.project((*equations, *self._constraints()), visible)

    def _constraints(self) -> Goals:
        types = [HasType("real", variable) for variable in self.box]
        return (*types, *self._bounds(self.box), *self._relations, *self._delayed, *self._disequalities)

    def _bounds(self, variables: Iterable[Variable]) -> list[Compare]:
        return [bound for v in variables for bound in within(Polynomial.of(v), self.box[v])]

    def _copy(self) -> Store:
        store = Store()
        vars(store).update(vars(self))
        store.bindings, store.box = self.bindings.copy(), self.box.copy()
        store._relations, store._delayed = self._relations.copy(), self._delayed.copy()
        store._disequalities, store._negations = self._disequalities.copy(), self._negations.copy()
        return store

    # Adding one constraint

    def _tell(self, goal: Goal | _Solved) -> _Cases:
        match goal:
            case Compare():
                return self._compare(goal)
            case Unify(left, right):
                return self._unify(left, right)
            case HasType():
                return self._check_type(goal)
            case Apply():
                return self._apply(goal)
            case Not():
                return self._negate(goal, self._negations)
            case _Solved(negation):
                return self._invert(negation)
        raise AssertionError("an atom is not a constraint")

    def _unify(self, left: Pattern, right: Pattern) -> _Cases:
        if left == right:
            return _DONE
        # The younger variable is the one bound, so the locals of a negation never capture others.
        if isinstance(right, Variable) and not (isinstance(left, Variable) and right < left):
            left, right = right, left
        if isinstance(left, Variable):
            return _DONE if left not in occurrences([right]) and self._bind(left, right) else _FAILED
        if isinstance(left, Struct) and isinstance(right, Struct) and left.is_like(right):
            return [[Unify(a, b) for a, b in zip(left.args, right.args, strict=True)]]
        return _FAILED

    def _bind(self, variable: Variable, value: Pattern) -> bool:
        binding = {variable: value}
        for other, old in self.bindings.items():
            if isinstance(old, Variable | Struct):
                self.bindings[other] = substitute(old, binding)
        self.bindings[variable] = value
        self._must_wake = True
        interval = self.box.pop(variable, None)
        return interval is None or self._confine(value, interval)

    def _confine(self, term: Pattern, interval: Interval) -> bool:
        """Make `term` a number within `interval`. False if it cannot be one."""
        if not isinstance(term, Variable):
            return isinstance(term, int | Fraction) and term in interval
        old = self.box.get(term)
        new = interval if old is None else intersection(old, interval)
        if new == old:
            return True
        if is_empty(new):
            return False
        self.box[term] = new
        self._must_wake = self._must_propagate = True
        return self._bind(term, new.low) if not isinstance(new.low, float) and new.low == new.high else True

    def _compare(self, compare: Compare) -> _Cases:
        polynomial, relation = compare.polynomial, compare.relation
        variables = polynomial.variables
        if not variables:
            return _DONE if RELATIONS[relation](polynomial.constant, 0) else _FAILED
        if relation == "=\\=":
            return [[Compare(polynomial, "<")], [Compare(-polynomial, "<")]]
        if len(variables) == 1 and polynomial.degree == 1:
            solutions = elimination.solutions(compare, variables[0])
            return _DONE if self._confine(variables[0], solutions) else _FAILED
        for variable in variables:
            self._confine(variable, REALS)
        if (cases := by_factors(compare)) is not None:
            return cases
        compare = elimination.normal_form(compare)
        if compare not in self._relations:
            self._relations.append(compare)
            self._must_wake = self._must_propagate = True
        return _DONE

    def _check_type(self, goal: HasType) -> _Cases:
        if not self._confine(goal.term, REALS):
            return _FAILED
        if goal.type == "real":
            return _DONE
        if isinstance(goal.term, Fraction):
            return _DONE if goal.term.denominator == 1 else _FAILED
        return self._delay(goal) if isinstance(goal.term, Variable) else _DONE

    def _apply(self, goal: Apply) -> _Cases:
        if not all(self._confine(term, REALS) for term in (*goal.args, goal.result)):
            return _FAILED
        if not occurrences(goal.args):
            value = FUNCTIONS[goal.function, len(goal.args)](*goal.args)
            return _FAILED if value is None else [[Unify(goal.result, exact(value))]]
        cases = by_cases(goal)
        return self._delay(goal) if cases is None else cases

    def _delay(self, goal: HasType | Apply) -> _Cases:
        if goal not in self._delayed:
            self._delayed.append(goal)
            self._must_wake = self._must_propagate = True
        return _DONE

    # Negation

    def _negate(self, negation: Not, waiting: list[Not]) -> _Cases:
        """Invert the negation of a single goal at once if that is easy; otherwise add it to `waiting`."""
        match negation:
            case Not(_, ()):
                return _FAILED
            case Not((), (Not(inner, goals),)):
                return [substitute_all(goals, renaming(inner))]
            case Not((), (Compare() as compare,)) if variables_of(compare) <= self.box.keys():
                return [[compare.opposite()]]
            case Not((), (Unify(Variable() as left, int() | Fraction() | Variable() as right),)) if (
                left in self.box and (right in self.box or not isinstance(right, Variable))
            ):
                return [[Compare(Polynomial.of(left) - Polynomial.of(right), "=\\=")]]
        if negation not in waiting:
            waiting.append(negation)
        return _DONE

    def _solve_negation(self, negation: Not) -> _Cases:
        """Solve the negated goals, and deny each of their answers in turn."""
        outer = variables_of(negation)
        goals = substitute_all(negation.goals, renaming(negation.locals))
        context = Store()
        context.box = {variable: self.box[variable] for variable in sorted(outer & self.box.keys())}
        positive = self._copy()
        positive._negations, positive._disequalities = [], []
        known = {*context._constraints(), *self._relations, *self._delayed}
        denials = []
        for solution in context.conjoin(goals):
            answer = tuple(goal for goal in solution.answer(outer) if goal not in known)
            if not self._relations or positive.admits(answer):
                denials.append(none_of(answer, outer))
        # The other answers wait, so that the cases of this one that fail are not multiplied by theirs.
        self._negations[:0] = denials[1:]
        return self._invert(denials[0]) if denials else _DONE

    def _invert(self, negation: Not) -> _Cases:
        """not(A, B, C) is not(A), or A and not(B), or A and B and not(C)."""
        goals = negation.goals
        if negation.locals or len(goals) <= 1:
            return self._negate(negation, self._disequalities)
        return [[*goals[:index], _Solved(Not((), (goal,)))] for index, goal in enumerate(goals)]

    # Drawing consequences

    def _settle(self) -> _Cases | None:
        """The next step once every goal has been told, or None if the store is in solved form."""
        if self._must_wake:
            return self._wake()
        if self._must_propagate:
            return self._propagate()
        if self._negations:
            return self._solve_negation(self._negations.pop(0).substitute(self.bindings))
        return None

    def _wake(self) -> _Cases:
        """Look again at whatever a binding or a narrower interval may have changed."""
        self._must_wake = False
        self._negations[:0] = self._disequalities
        self._disequalities = []
        woken = [g for g in (*self._relations, *self._delayed) if not variables_of(g) <= self.box.keys()]
        self._delayed = [goal for goal in self._delayed if goal not in woken]
        relations, self._relations = self._relations, []
        for compare in relations:
            if compare not in woken:
                image = narrowing.image(compare.polynomial, self.box)
                wanted = narrowing.SATISFYING[compare.relation]
                if not overlap(image, wanted):
                    return _FAILED
                if intersection(image, wanted) != image:
                    self._relations.append(compare)
        return [woken]

    def _propagate(self) -> _Cases:
        linear = [compare for compare in self._relations if compare.polynomial.degree == 1]
        products = [compare for compare in self._relations if compare.polynomial.degree > 1]
        equations = [compare for compare in linear if compare.relation == "=:="]
        for product in products:
            simpler = elimination.reduced(product, equations)
            if simpler != product and min(simpler.polynomial.degree, len(simpler.polynomial.variables)) <= 1:
                self._relations.remove(product)
                return [[simpler]]
        if (extents := differences.extents(linear, self.box)) is None:
            variables = sorted(variables_of(*linear))
            system = linear + self._bounds(variables)
            extents = {variable: elimination.extent(variable, system) for variable in variables}
        narrowed = self._narrowed(products)
        if not self._confine_all(extents.items()):
            return _FAILED
        self._must_propagate = False  # Elimination has nothing to add to its own results.
        return _DONE if self._confine_all(narrowed) else _FAILED

    def _narrowed(self, products: list[Compare]) -> list[tuple[Variable, Interval]]:
        self._rounds += 1
        ranges = [
            (goal.term, narrowing.integers(self.box[goal.term]))
            for goal in self._delayed
            if isinstance(goal, HasType) and isinstance(goal.term, Variable)
        ]
        ranges += [
            (v, narrowing.union(narrowing.narrow(v, c, self.box)))
            for c in products
            for v in c.polynomial.variables
        ]
        return ranges if self._rounds <= _NARROWING_ROUNDS else []

    def _confine_all(self, ranges: Iterable[tuple[Variable, Interval]]) -> bool:
        return all(self._confine(self.resolve(variable), interval) for variable, interval in ranges)


def satisfiable(goals: Iterable[Goal]) -> bool:
    """False if the constraints are proved to have no solution."""
    return Store().admits(goals)
