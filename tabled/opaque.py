"""Python objects as Prolog constants."""

import itertools
import sys
from typing import Any, Self

# Only the order of these numbers matters, so engines can share them.
_serial_numbers = itertools.count()

# The bytes that an object counts for. A large one hastens a collection, but its memory is the host's.
LEAST_SIZE, MOST_SIZE = 256, 1 << 16


class Opaque(str):
    """The name of an atom that stands for a Python object, so that the machine needs no new type.

    It equals no plain `str`, so text cannot forge it, and its own text tells only the object's class.
    Hashable objects of one class are the same constant if they are equal; others, if they are identical.
    In the standard order it follows every plain atom, and those made before it.
    """

    value: Any
    key: object
    number: int
    size: int

    def __new__(cls, value: object) -> Self:
        self = super().__new__(cls, f"<{type(value).__name__}>")
        self.value = value
        self.number = next(_serial_numbers)
        self.size = LEAST_SIZE
        try:
            self.size += min(sys.getsizeof(value), MOST_SIZE)
            hash(value)
            self.key = type(value), value
        except Exception:
            self.key = id(value)
        return self

    def __sizeof__(self) -> int:
        return self.size

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        try:
            return isinstance(other, Opaque) and self.key == other.key
        except Exception:  # such as pandas.NA in a tuple, whose comparisons have no truth value
            return False

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __lt__(self, other: str) -> bool:
        return isinstance(other, Opaque) and self.number < other.number

    def __le__(self, other: str) -> bool:
        return self == other or self < other

    def __gt__(self, other: str) -> bool:
        return not self <= other

    def __ge__(self, other: str) -> bool:
        return not self < other

    def __reduce__(self) -> tuple[type["Opaque"], tuple[object]]:
        return Opaque, (self.value,)
