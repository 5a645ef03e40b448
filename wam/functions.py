"""The evaluable functors, as functions on Python numbers."""

import math
import operator
import time
from collections.abc import Callable
from typing import Any

from wam.errors import evaluation_error

Number = int | float


class WrongType(Exception):
    """An operand has the wrong type: `args` is the expected type and the operand."""


def on_integers(function: Callable[..., int]) -> Callable[..., int]:
    def checked(*operands: Number) -> int:
        for operand in operands:
            if not isinstance(operand, int):
                raise WrongType("integer", operand)
        return function(*operands)

    return checked


def quotient(dividend: int, divisor: int) -> int:
    """Integer division, toward zero."""
    size = abs(dividend) // abs(divisor)
    return size if (dividend < 0) == (divisor < 0) else -size


def remainder(dividend: int, divisor: int) -> int:
    return dividend - divisor * quotient(dividend, divisor)


def divide(dividend: Number, divisor: Number) -> float:
    if dividend == divisor == 0 and isinstance(dividend + divisor, float):
        raise evaluation_error("undefined")
    return dividend / divisor


def shift_left(value: int, count: int) -> int:
    return value << count if count >= 0 else value >> -count


def shift_right(value: int, count: int) -> int:
    return shift_left(value, -count)


def float_power(base: Number, exponent: Number) -> float:
    if base == 0 and exponent < 0:
        raise ZeroDivisionError
    return math.pow(base, exponent)


def power(base: Number, exponent: Number) -> Number:
    """`**`: exact when the result is an integer."""
    if isinstance(base, int) and isinstance(exponent, int) and exponent >= 0:
        return int(base**exponent)
    return float_power(base, exponent)


def integer_power(base: Number, exponent: Number) -> Number:
    """`^`: an integer whenever both operands are."""
    if isinstance(base, int) and isinstance(exponent, int) and exponent < 0 and base != 0:
        if abs(base) != 1:
            raise WrongType("float", base)
        exponent = -exponent
    return power(base, exponent)


def sign(value: Number) -> Number:
    return value if value == 0 else type(value)(1 if value > 0 else -1)


def round_half_away(value: Number) -> int:
    whole = math.trunc(value)
    return whole + int(sign(value)) if abs(value - whole) >= 0.5 else whole


def arctangent(y: Number, x: Number) -> float:
    if x == y == 0:
        raise evaluation_error("undefined")
    return math.atan2(y, x)


def most_significant_bit(value: int) -> int:
    if value <= 0:
        raise evaluation_error("undefined")
    return value.bit_length() - 1


# A function's position is its number in the code. The first ones are named in `wam.opcodes`.
FUNCTIONS: list[tuple[str, int, Callable[..., Any]]] = [
    ("+", 2, operator.add),
    ("-", 2, operator.sub),
    ("*", 2, operator.mul),
    ("//", 2, on_integers(quotient)),
    ("mod", 2, on_integers(operator.mod)),
    ("min", 2, min),
    ("max", 2, max),
    ("/\\", 2, on_integers(operator.and_)),
    ("\\/", 2, on_integers(operator.or_)),
    ("xor", 2, on_integers(operator.xor)),
    (">>", 2, on_integers(shift_right)),
    ("abs", 1, abs),
    ("-", 1, operator.neg),
    ("+", 1, operator.pos),
    ("\\", 1, on_integers(operator.invert)),
    ("/", 2, divide),
    ("rem", 2, on_integers(remainder)),
    ("div", 2, on_integers(operator.floordiv)),
    ("<<", 2, on_integers(shift_left)),
    ("><", 2, on_integers(operator.xor)),
    ("gcd", 2, on_integers(math.gcd)),
    ("msb", 1, on_integers(most_significant_bit)),
    ("**", 2, power),
    ("^", 2, integer_power),
    ("sign", 1, sign),
    ("float", 1, float),
    ("integer", 1, round_half_away),
    ("round", 1, round_half_away),
    ("truncate", 1, math.trunc),
    ("floor", 1, math.floor),
    ("ceiling", 1, math.ceil),
    ("float_integer_part", 1, lambda value: math.modf(value)[1]),
    ("float_fractional_part", 1, lambda value: math.modf(value)[0]),
    ("atan2", 2, arctangent),
    ("atan", 2, arctangent),
    ("copysign", 2, math.copysign),
    ("log", 2, lambda base, value: math.log(value) / math.log(base)),
    *((name, 1, getattr(math, name)) for name in ("sqrt", "exp", "log", "log2", "log10")),
    *((name, 1, getattr(math, name)) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")),
    *((name, 1, getattr(math, name)) for name in ("asin", "acos", "atan", "asinh", "acosh", "atanh")),
    ("pi", 0, lambda: math.pi),
    ("e", 0, lambda: math.e),
    ("epsilon", 0, lambda: math.ulp(1.0)),
    ("cputime", 0, time.process_time),
]
FUNCTION_NUMBERS = {(name, arity): number for number, (name, arity, _) in enumerate(FUNCTIONS)}


def result_bits(name: str, operands: list[Number]) -> float:
    """Roughly how large an integer result can be, for the functions that can make a huge one."""
    match name, operands:
        case (("**" | "^"), [int(base), int(exponent)]) if abs(base) > 1:
            return math.log2(abs(base)) * max(0, min(exponent, 1 << 64))
        case (("<<" | ">>"), [int(value), int(count)]) if value:
            return count if name == "<<" else -count
    return 0


def compute(number: int, operands: list[Number]) -> Number:
    """Apply a function. Floats stay finite: anything else is an evaluation error."""
    try:
        result: Number = FUNCTIONS[number][2](*operands)
    except ZeroDivisionError:
        raise evaluation_error("zero_divisor") from None
    except OverflowError:
        raise evaluation_error("float_overflow") from None
    except ValueError:
        raise evaluation_error("undefined") from None
    if isinstance(result, float) and not math.isfinite(result):
        raise evaluation_error("float_overflow")
    return result
