"""Polynomials with rational coefficients: the normal form of all arithmetic."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import TypeAlias

from tabled.starlog.patterns import Bindings, Number, Variable, divide, exact

Monomial: TypeAlias = tuple[Variable, ...]  # The factors, oldest first. The constant term has none.


class Polynomial:
    """An immutable sum of monomials. No coefficient in `terms` is zero."""

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[Monomial, Number]] = ()) -> None:
        sums: dict[Monomial, Number] = {}
        for monomial, coefficient in terms:
            sums[monomial] = sums[monomial] + coefficient if monomial in sums else coefficient
        self.terms = {monomial: exact(total) for monomial, total in sums.items() if total}

    @staticmethod
    def of(value: Number | Variable) -> Polynomial:
        return Polynomial([((value,), 1) if isinstance(value, Variable) else ((), value)])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polynomial) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __repr__(self) -> str:
        return f"Polynomial({list(self.terms.items())})"

    def __add__(self, other: Polynomial) -> Polynomial:
        return Polynomial([*self.terms.items(), *other.terms.items()])

    def __neg__(self) -> Polynomial:
        return Polynomial((monomial, -coefficient) for monomial, coefficient in self.terms.items())

    def __sub__(self, other: Polynomial) -> Polynomial:
        return self + -other

    def __mul__(self, other: Polynomial) -> Polynomial:
        return Polynomial(
            (tuple(sorted(left + right)), a * b)
            for left, a in self.terms.items()
            for right, b in other.terms.items()
        )

    def __truediv__(self, divisor: Number) -> Polynomial:
        if divisor == 1:
            return self
        return Polynomial((monomial, divide(c, divisor)) for monomial, c in self.terms.items())

    @property
    def constant(self) -> Number:
        return self.terms.get((), 0)

    @property
    def degree(self) -> int:
        return max(map(len, self.terms), default=0)

    @property
    def variables(self) -> list[Variable]:
        """Its variables, oldest first."""
        return sorted({variable for monomial in self.terms for variable in monomial})

    def in_powers_of(self, variable: Variable) -> list[Polynomial]:
        """The coefficients of `variable` to the power 0, 1 and so on, up to the highest."""
        powers: list[list[tuple[Monomial, Number]]] = [[]]
        for monomial, coefficient in self.terms.items():
            power = monomial.count(variable)
            powers += [[] for _ in range(power + 1 - len(powers))]
            powers[power].append((tuple(v for v in monomial if v is not variable), coefficient))
        return [Polynomial(terms) for terms in powers]

    def slope(self, variable: Variable) -> Number | None:
        """The coefficient of `variable`, or None if it is a factor of some product."""
        if any(len(monomial) > 1 and variable in monomial for monomial in self.terms):
            return None
        return self.terms.get((variable,), 0)

    def root(self, variable: Variable) -> Polynomial | None:
        """The value of `variable` that makes the polynomial zero, if that value is a polynomial."""
        slope = self.slope(variable)
        if not slope:
            return None
        return Polynomial(term for term in self.terms.items() if term[0] != (variable,)) / -slope

    def replace(self, variable: Variable, value: Polynomial) -> Polynomial:
        if not any(variable in monomial for monomial in self.terms):
            return self
        *lower, result = self.in_powers_of(variable)
        for coefficient in reversed(lower):
            result = result * value + coefficient
        return result

    def substitute(self, bindings: Bindings) -> Polynomial | None:
        """The polynomial under `bindings`, or None if one of its variables is bound to a non-number."""
        terms = []
        for monomial, coefficient in self.terms.items():
            factors = []
            for variable in monomial:
                value = bindings.get(variable, variable)
                if isinstance(value, Variable):
                    factors.append(value)
                elif isinstance(value, int | Fraction):
                    coefficient *= value
                else:
                    return None
            terms.append((tuple(sorted(factors)), coefficient))
        return Polynomial(terms)
