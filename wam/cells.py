"""Tagged 64-bit cells: a value in the high 60 bits and a tag in the low four.

    REF      the heap address of a variable, which is unbound if it points at itself
    STRUCT   the address of the first argument; the functor is in the cell before
    LIST     the address of the head; the tail follows
    BOX      a float or big integer, laid out as a structure of small integers
    SLOT     a numbered variable, in a stored term
    BARRIER  a place on one of the machine's stacks, such as the target of a cut
    FUNCTOR  a name and an arity
    ATOM     a position in the symbol table
    INT      a small integer

The CONSTANT bit is set in atoms, small integers and pointers to interned ground terms. A
constant means the same in every query, and two constants unify only if they are the same cell.

`cells.pxd` holds the inlined C form of each name.
"""

import struct
from array import array
from typing import TYPE_CHECKING, Any, cast

Cell = int
Index = int
Flag = bool
if TYPE_CHECKING:
    Cells = array[int]
else:
    Cells = array

REF, STRUCT, LIST, BOX, SLOT, BARRIER, FUNCTOR = range(7)
CONSTANT, ATOM, INT = 8, 12, 15

# The atoms that every symbol table starts with.
NIL, DOT, TRUE, BANG, COMMA, SEMICOLON, ARROW, SOFT_ARROW = range(ATOM, 128 + ATOM, 16)
BAR, COLON, CALL_ATOM, FLOAT_BOX, INTEGER_BOX, NECK, USER, SYSTEM = range(128 + ATOM, 256 + ATOM, 16)


def tagged(value: Cell, tag: Cell) -> Cell:
    return value << 4 | tag


def untag(cell: Cell) -> Cell:
    """The address, number or integer that a cell holds."""
    return cell >> 4


def kind(cell: Cell) -> Cell:
    """STRUCT, LIST or BOX for such a pointer, interned or not."""
    return cell & 7


def small(value: Cell) -> Cell:
    return value << 4 | INT


def fits_small(value: Cell) -> Flag:
    return -(1 << 59) <= value < 1 << 59


def is_ref(cell: Cell) -> Flag:
    return cell & 15 == REF


def is_slot(cell: Cell) -> Flag:
    return cell & 15 == SLOT


def is_barrier(cell: Cell) -> Flag:
    return cell & 15 == BARRIER


def is_atom(cell: Cell) -> Flag:
    return cell & 15 == ATOM


def is_small(cell: Cell) -> Flag:
    return cell & 15 == INT


def is_constant(cell: Cell) -> Flag:
    return cell & CONSTANT != 0


def is_compound(cell: Cell) -> Flag:
    return STRUCT <= cell & 7 <= LIST


def has_arguments(cell: Cell) -> Flag:
    """True of compound terms and of boxes, which most code need not tell apart."""
    return STRUCT <= cell & 7 <= BOX


def is_heap_pointer(cell: Cell) -> Flag:
    return cell & 15 <= BOX


def functor(name: Cell, arity: Index) -> Cell:
    return arity << 36 | name & ~15 | FUNCTOR


def functor_name(cell: Cell) -> Cell:
    return cell & 0xFFFFFFFF0 | ATOM


def functor_arity(cell: Cell) -> Index:
    return cell >> 36


# The bits of a constant that `hash_key` does not scatter: the lowest three of its value.
LANES = 7 << 4


def mix(code: Cell, cell: Cell) -> Cell:
    """Fold a cell into a hash code, wrapping round as C does."""
    return ((code ^ cell) * 0x9E3779B97F4A7C15 + (1 << 63) & (1 << 64) - 1) - (1 << 63)


def finish(code: Cell) -> Cell:
    """The 31 bits for a hash table. Without this last round, consecutive integers would cluster."""
    return mix(code, code >> 32 & 0xFFFFFFFF) >> 33 & 0x7FFFFFFF


def float_to_bits(value: float) -> Cell:
    return int.from_bytes(struct.pack("<d", value), "little", signed=True)


def bits_to_float(bits: Cell) -> float:
    return float(struct.unpack("<d", bits.to_bytes(8, "little", signed=True))[0])


def view(storage: Cells) -> Cells:
    """Compiled, a raw pointer into `storage`: take it again after every resize."""
    return storage


def view_of_mapping(mapping: Any) -> Cells:
    """Likewise for any other writable buffer."""
    return cast(Cells, memoryview(mapping).cast("q"))


def resized(storage: Cells, size: Index) -> Cells:
    """Like realloc. Here new cells hold rubbish and old views break, so that misuse shows."""
    moved = storage[:size] + array("q", [0x5555555555555550]) * (size - len(storage))
    del storage[:]
    return moved
