"""Numbers to and from text.

Python refuses long decimal conversions because its own are quadratic. Splitting a number in halves
avoids both the limit and the cost, and recurses only to the logarithm of its length.
"""

from __future__ import annotations

import math
from functools import cache

# Python's limit can be set no lower than 640 digits.
_SAFE_DIGITS = 600
_SAFE_BITS = 1990


def parse_integer(digits: str, base: int = 10) -> int:
    """The value of unsigned `digits`, however many there are."""
    if len(digits) <= _SAFE_DIGITS:
        return int(digits, base)
    half = len(digits) // 2
    scale: int = base**half
    return parse_integer(digits[:-half], base) * scale + parse_integer(digits[-half:], base)


def format_integer(number: int) -> str:
    """`number` in decimal, however long it is."""
    if number.bit_length() <= _SAFE_BITS:
        return f"{number:d}"
    import decimal  # Slow to import and seldom needed.

    exact = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)

    @cache
    def power_of_two(exponent: int) -> decimal.Decimal:
        return exact.power(2, exponent)

    def convert(part: int, bits: int) -> decimal.Decimal:
        if bits <= _SAFE_BITS:
            return decimal.Decimal(part)
        half = bits // 2
        high, low = part >> half, part & ((1 << half) - 1)
        return exact.fma(convert(high, bits - half), power_of_two(half), convert(low, half))

    return str(convert(number, number.bit_length()))


def format_float(number: float) -> str:
    """The shortest text that reads back as `number`. Infinity and NaN are spelled as in SWI-Prolog."""
    if math.isnan(number):
        return "1.5NaN"
    if math.isinf(number):
        return "1.0Inf" if number > 0 else "-1.0Inf"
    text = float.__repr__(number)
    return text if "." in text else text.replace("e", ".0e")
