"""Exact numbers to and from decimal text."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction

from tabled.starlog.patterns import Number, exact
from tabled.syntax.numerals import format_integer


def rational(decimal: str) -> Number:
    """The number that a decimal numeral spells: 0.1 is one tenth, not the float nearest to it."""
    return exact(Fraction(Decimal(decimal)))


def numeral(number: Number) -> str:
    """A whole number without a point, a decimal if one is exact, and otherwise a quotient like 1/3."""
    numerator, denominator = number.numerator, number.denominator
    if denominator == 1:
        return format_integer(numerator)
    # The denominator divides a power of ten only if it divides this one.
    places = denominator.bit_length()
    scaled, remainder = divmod(abs(numerator) * 10**places, denominator)
    if remainder:
        return f"{format_integer(numerator)}/{format_integer(denominator)}"
    digits = format_integer(scaled).zfill(places + 1)
    return f"{'-' if numerator < 0 else ''}{digits[:-places]}.{digits[-places:].rstrip('0')}"
