"""Sets of addresses, for the collectors. `marks.pxd` holds the inlined C form of each name.

Each cell of the vector has 32 bits of the set and, once counted, the number of earlier members.
"""

from wam.cells import Cell, Flag, Index
from wam.vector import Budget, Vector


def new_marks(budget: Budget, size: Index) -> Vector:
    marks = Vector(budget)
    marks.fill((size >> 5) + 1, 0)
    return marks


def is_marked(marks: Vector, address: Index) -> Flag:
    return marks.cells[address >> 5] >> (address & 31) & 1 != 0


def add_mark(marks: Vector, address: Index) -> Flag:
    """Return whether the address is new."""
    is_new = not is_marked(marks, address)
    marks.cells[address >> 5] |= 1 << (address & 31)
    return is_new


def population(bits: Cell) -> Cell:
    return bits.bit_count()


def count_marks(marks: Vector) -> None:
    total = 0
    for i in range(marks.size):
        bits = marks.cells[i]
        marks.cells[i] = total << 32 | bits
        total += population(bits)


def rank(marks: Vector, address: Index) -> Index:
    """After `count_marks`, how many members are below an address."""
    word = marks.cells[address >> 5]
    return (word >> 32) + population(word & (1 << (address & 31)) - 1)
