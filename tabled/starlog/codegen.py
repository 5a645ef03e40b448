"""Compiling planned goals to Python functions.

A conjunction becomes nested loops over indexes, with a `continue` for each test. For example, with
`row` matching `ask(T, K)`, the goals `set(U, K, V), U < T` become:

    _, t, k = row
    for _, u, _, v in set_by_key.get(k, ()):
        if not u < t: continue

No text from the program reaches the source: names are numbered and constants are passed in.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence

from tabled.starlog.causality import premises
from tabled.starlog.gamma import Gamma
from tabled.starlog.goals import (
    FUNCTIONS,
    Apply,
    Atom,
    Compare,
    Goal,
    Goals,
    HasType,
    Not,
    Unify,
    variables_of,
)
from tabled.starlog.ordering import Ordering
from tabled.starlog.patterns import NUMBERS, Pattern, Struct, Variable, divide, is_ground, occurrences
from tabled.starlog.planner import bound_positions, plan
from tabled.starlog.polynomials import Polynomial

MAX_LOOPS = 18  # Python allows twenty nested blocks.

_OPERATORS = {"=:=": "==", "=\\=": "!=", "<": "<", "=<": "<="}


class Function:
    """A function being written. What is emitted next runs once for each solution of the goals so far."""

    def __init__(self, gamma: Gamma, ordering: Ordering, parameters: Sequence[Variable]) -> None:
        self._gamma = gamma
        self._ordering = ordering
        self._lines = [f"def function({', '.join(map(_name, parameters))}):"]
        self._loops = 0
        self._constants: dict[str, object] = {"Struct": Struct, "NUMBERS": NUMBERS, "divide": divide}
        self._context: Goals = ()
        self._newest_first = False
        self.bound = set(parameters)
        self.numeric: set[Variable] = set()  # The bound variables that are known to be numbers.

    def compile(self) -> Callable[..., bool]:
        namespace = dict(self._constants)
        exec("\n".join([*self._lines, "    return False"]), namespace)
        function = namespace["function"]
        assert callable(function)
        return function

    def emit(self, statement: str) -> None:
        self._lines.append("    " * (self._loops + 1) + statement)

    def require(self, condition: str) -> None:
        self.emit(f"if not {condition}: {'continue' if self._loops else 'return False'}")

    # Expressions

    def constant(self, value: object) -> str:
        if type(value) is int and value.bit_length() < 64:
            return str(value)
        name = f"c{len(self._constants)}"
        self._constants[name] = value
        return name

    def call(self, function: object, *arguments: str) -> str:
        return f"{self.constant(function)}({', '.join(arguments)})"

    def term(self, pattern: Pattern) -> str:
        if isinstance(pattern, Variable):
            return _name(pattern)
        if isinstance(pattern, Struct) and not pattern.ground:
            # A statement for each level, because Python limits how deeply brackets nest.
            args, value = self.terms(pattern.args), _name(Variable())
            self.emit(f"{value} = Struct({self.constant(pattern.name)}, {args})")
            return value
        return self.constant(pattern)

    def terms(self, patterns: Iterable[Pattern]) -> str:
        return _tuple(map(self.term, patterns))

    def row(self, atom: Atom) -> str:
        return self.terms([self._gamma.numbers[atom.predicate], *atom.args])

    def key(self, components: Iterable[Polynomial]) -> str:
        return _tuple(map(self._sum, components))

    def exists(self, *alternatives: Goals) -> tuple[Callable[..., bool], list[Variable]]:
        """A function that tells whether any of the conjunctions has a solution, and its parameters."""
        parameters = sorted(self.bound & variables_of(*(goal for goals in alternatives for goal in goals)))
        tests = []
        for goals in alternatives:
            inner = Function(self._gamma, self._ordering, parameters)
            inner.numeric, inner._context = self.numeric & inner.bound, self._context
            inner._newest_first = True  # What refutes an old value is usually the latest one.
            inner.assume(goals)
            inner.solve(goals)
            inner.emit("return True")
            tests.append(inner.compile())
        return tests[0] if len(tests) == 1 else lambda *args: any(test(*args) for test in tests), parameters

    def test(self, goals: Goals) -> str:
        function, parameters = self.exists(goals)
        return self.call(function, *map(_name, parameters))

    def _sum(self, polynomial: Polynomial) -> str:
        products = []
        for monomial, coefficient in polynomial.terms.items():
            factors = [] if monomial and abs(coefficient) == 1 else [self.constant(abs(coefficient))]
            products += ["+" if coefficient > 0 else "-", " * ".join([*factors, *map(_name, monomial)])]
        return " ".join(products).removeprefix("+ ") or "0"

    # Goals

    def match_row(self, atom: Atom, row: Variable) -> None:
        """Match `atom` with the tuple in `row`."""
        self._unpack(atom, f"{{}} = {_name(row)}", [])

    def unpack_numbers(self, variables: Sequence[Variable], numbers: Variable) -> None:
        self.emit(f"{self.terms(variables)} = {_name(numbers)}")
        self.bound.update(variables)
        self.numeric.update(variables)

    def assume(self, goals: Goals) -> None:
        """Let the planner rely on `goals`, which will all be tested sooner or later."""
        comparisons = [goal for goal in goals if isinstance(goal, Compare)]
        self._context = (*self._context, *premises(goals, self._ordering), *comparisons)

    def solve(self, goals: Goals) -> None:
        steps, stuck = plan(goals, self.bound, self._context)
        assert not stuck, "only ground rules are compiled"
        for goal in steps:
            self._step(goal)

    def _step(self, goal: Goal) -> None:
        match goal:
            case Atom():
                self._look_up(goal)
            case Compare():
                self._compare(goal)
            case Unify(left, right):
                known, other = (left, right) if self.bound.issuperset(occurrences([left])) else (right, left)
                self._match(other, self.term(known))
            case HasType(kind, term):
                self._require_numbers([term])
                if kind == "int":
                    self.require(f"({self.term(term)}).denominator == 1")
            case Apply(name, args, result):
                self._require_numbers(args)
                value = _name(Variable())
                self.emit(f"{value} = {self.call(FUNCTIONS[name, len(args)], *map(self.term, args))}")
                self.require(f"{value} is not None")
                self._match(result, value)
                self.numeric.update(occurrences([result]))
            case Not(_, goals):
                self.require(f"not {self.test(goals)}")

    def _look_up(self, atom: Atom) -> None:
        relation = self._gamma.relation(atom.predicate)
        positions = bound_positions(atom, self.bound)
        if len(positions) == len(atom.args):
            self.require(f"{self.row(atom)} in {self.constant(relation.rows)}")
            self._note_timestamp(atom)
            return
        rows = self.constant(relation.index(positions) if positions else relation.rows)
        if positions:
            values = [self.term(atom.args[position]) for position in positions]
            rows += f".get({values[0] if len(values) == 1 else _tuple(values)}, ())"
        self._unpack(atom, f"for {{}} in {f'reversed({rows})' if self._newest_first else rows}:", positions)

    def _unpack(self, atom: Atom, statement: str, matched: list[int]) -> None:
        """Emit `statement` with targets for the columns of a row, and match those not yet `matched`."""
        targets, unmatched = ["_"], []
        for position, arg in enumerate(atom.args):
            if position in matched:
                targets.append("_")
            elif isinstance(arg, Variable) and arg not in self.bound:
                targets.append(_name(arg))
                self.bound.add(arg)
            else:
                targets.append(_name(Variable()))
                unmatched.append((arg, targets[-1]))
        self.emit(statement.format(_tuple(targets)))
        self._loops += statement.endswith(":")
        for arg, value in unmatched:
            self._match(arg, value)
        self._note_timestamp(atom)

    def _note_timestamp(self, atom: Atom) -> None:
        positions = self._ordering.timestamps[atom.predicate].positions
        self.numeric.update(occurrences(atom.args[position] for position in positions))

    def _match(self, pattern: Pattern, value: str) -> None:
        if isinstance(pattern, Variable) and pattern not in self.bound:
            self.emit(f"{_name(pattern)} = {value}")
            self.bound.add(pattern)
        elif isinstance(pattern, Struct) and not is_ground(pattern):
            self.require(f"type({value}) is Struct")
            self.require(f"({value}).name == {self.constant(pattern.name)}")
            self.require(f"len(({value}).args) == {len(pattern.args)}")
            parts = [_name(Variable()) for _ in pattern.args]
            self.emit(f"{_tuple(parts)} = ({value}).args")
            for arg, part in zip(pattern.args, parts, strict=True):
                self._match(arg, part)
        else:
            self.require(f"{value} == {self.term(pattern)}")

    def _require_numbers(self, terms: Iterable[Pattern]) -> None:
        for term in terms:
            if not isinstance(term, NUMBERS) and term not in self.numeric:
                self.require(f"type({self.term(term)}) in NUMBERS")
                if isinstance(term, Variable):
                    self.numeric.add(term)

    def _compare(self, compare: Compare) -> None:
        # Whole coefficients keep the arithmetic in integers, where it is fast.
        scale = math.lcm(*(coefficient.denominator for coefficient in compare.polynomial.terms.values()))
        polynomial = compare.polynomial * Polynomial.of(scale)
        self._require_numbers(variable for variable in polynomial.variables if variable in self.bound)
        if unknown := set(polynomial.variables) - self.bound:
            self._isolate(unknown.pop(), polynomial)
            return
        left = Polynomial(term for term in polynomial.terms.items() if term[1] > 0)
        self.require(f"{self._sum(left)} {_OPERATORS[compare.relation]} {self._sum(left - polynomial)}")

    def _isolate(self, unknown: Variable, polynomial: Polynomial) -> None:
        rest, factor = polynomial.in_powers_of(unknown)
        if factor.degree:
            self.require(f"{self._sum(factor)} != 0")  # The plan proved that some other goal then fails.
        if factor.degree or abs(factor.constant) != 1:
            self._match(unknown, f"divide({self._sum(-rest)}, {self._sum(factor)})")
        else:
            self._match(unknown, self._sum(-rest * factor))
        self.numeric.add(unknown)


def _name(variable: Variable) -> str:
    return f"v{variable.serial}"


def _tuple(expressions: Iterable[str]) -> str:
    return f"({''.join(f'{expression}, ' for expression in expressions)})"
