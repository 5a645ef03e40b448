"""The evaluable functors, as functions on Python numbers."""

import math
import operator
import time
from collections.abc import Callable
from typing import Any

from wam.errors import evaluation_error, out_of_memory

Number = int | float

# Multiplying cannot be interrupted, and beyond this size (ten million digits) it takes minutes.
MAX_PRODUCT_BITS = 1 << 25


class WrongType(Exception):
    """An operand has the wrong type: `args` is the expected type and the operand."""


def on_integers(function: Callable[..., int]) -> Callable[..., int]:
    def checked(*operands: Number) -> int:
        for operand in operands:
            if not isinstance(operand, int):
                raise WrongType("integer", operand)
        return function(*operands)

    return checked


def require_tractable(bits: float) -> None:
    if bits > MAX_PRODUCT_BITS:
        raise out_of_memory(f"a product or power may have at most {MAX_PRODUCT_BITS:,} bits")


def multiply(left: Number, right: Number) -> Number:
    if isinstance(left, int) and isinstance(right, int):
        require_tractable(left.bit_length() + right.bit_length())
    return left * right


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
        require_tractable(result_bits("**", [base, exponent]))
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


def round_half_up(value: Number) -> int:
    """ISO's floor(X + 1/2), without the rounding error of the sum."""
    whole = math.floor(value)
    return whole + 1 if value - whole >= 0.5 else whole


def arctangent(y: Number, x: Number) -> float:
    if x == y == 0:
        raise evaluation_error("undefined")
    return math.atan2(y, x)


def most_significant_bit(value: int) -> int:
    if value <= 0:
        raise evaluation_error("undefined")
    return value.bit_length() - 1


def least_significant_bit(value: int) -> int:
    return most_significant_bit(value & -value if value > 0 else 0)


def random_below(limit: int) -> int:
    import random  # seldom needed

    return random.randrange(limit)


def random_fraction() -> float:
    """Strictly between 0 and 1."""
    return (1 + random_below((1 << 53) - 1)) / (1 << 53)


# A function's position is its number in the code. The first ones are named in `wam.opcodes`.
FUNCTIONS: list[tuple[str, int, Callable[..., Any]]] = [
    ("+", 2, operator.add),
    ("-", 2, operator.sub),
    ("*", 2, multiply),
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
    ("round", 1, round_half_up),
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
    ("cot", 1, lambda value: 1 / math.tan(value)),
    ("acot", 1, lambda value: math.atan(1 / value) if value else math.pi / 2),
    ("lgamma", 1, math.lgamma),
    ("erf", 1, math.erf),
    ("trunc", 1, math.trunc),
    ("succ", 1, on_integers(lambda value: value + 1)),
    ("lcm", 2, on_integers(math.lcm)),
    ("lsb", 1, on_integers(least_significant_bit)),
    ("popcount", 1, on_integers(int.bit_count)),
    ("random", 1, on_integers(random_below)),
    ("random_float", 0, random_fraction),
    ("realtime", 0, lambda: int(time.time())),
    ("max_integer", 0, lambda: (1 << 63) - 1),
    ("min_integer", 0, lambda: -(1 << 63)),
    ("inf", 0, lambda: math.inf),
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
    """Apply a function. It may pass an infinity on, but to make one, or NaN, is an evaluation error."""
    try:
        result: Number = FUNCTIONS[number][2](*operands)
    except ZeroDivisionError:
        raise evaluation_error("zero_divisor") from None
    except OverflowError:
        raise evaluation_error("float_overflow") from None
    except ValueError:
        raise evaluation_error("undefined") from None
    if isinstance(result, float) and not math.isfinite(result):
        if math.isnan(result):
            raise evaluation_error("undefined")
        if operands and math.inf not in map(abs, operands):
            raise evaluation_error("float_overflow")
    return result
