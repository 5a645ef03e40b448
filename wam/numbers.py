"""Numbers to and from cells. A number has one form: an integer that fits a cell is never boxed."""

import cython

if not cython.compiled:
    from wam.access import allocate, area, functor_of
    from wam.cells import (
        BOX,
        FLOAT_BOX,
        INTEGER_BOX,
        Cell,
        Flag,
        Index,
        bits_to_float,
        fits_small,
        float_to_bits,
        functor,
        functor_arity,
        is_small,
        kind,
        small,
        tagged,
        untag,
    )
    from wam.machine import Machine


def is_float(m: Machine, term: Cell) -> Flag:
    return kind(term) == BOX and functor_of(m, term) == functor(FLOAT_BOX, 2)


def new_float(m: Machine, value: float) -> Cell:
    bits = float_to_bits(value)
    box = allocate(m, 3)
    m.heap.cells[box] = functor(FLOAT_BOX, 2)
    m.heap.cells[box + 1] = small(bits >> 32)
    m.heap.cells[box + 2] = small(bits - (bits >> 32 << 32))
    return tagged(box + 1, BOX)


def new_number(m: Machine, value: object) -> Cell:
    if isinstance(value, float):
        return new_float(m, value)
    assert isinstance(value, int)
    length: Index = value.bit_length()
    if length <= 60 and fits_small(value):
        return small(value)
    # Two's complement, seven bytes to a cell, the lowest first.
    limbs = length // 56 + 1
    box = allocate(m, limbs + 1)
    data: bytes = value.to_bytes(7 * limbs, "little", signed=True)
    m.heap.cells[box] = functor(INTEGER_BOX, limbs)
    for i in range(limbs):
        limb: Cell = 0
        for j in range(6, -1, -1):
            byte: Cell = data[7 * i + j]
            limb = limb << 8 | byte
        m.heap.cells[box + 1 + i] = small(limb)
    return tagged(box + 1, BOX)


def number_value(m: Machine, term: Cell) -> int | float:
    if is_small(term):
        return untag(term)
    cells = area(m, term)
    first = untag(term)
    if is_float(m, term):
        return bits_to_float(untag(cells[first]) << 32 | untag(cells[first + 1]))
    data = bytearray(7 * functor_arity(cells[first - 1]))
    for i in range(len(data)):
        data[i] = untag(cells[first + i // 7]) >> 8 * (i % 7) & 255
    return int.from_bytes(data, "little", signed=True)
