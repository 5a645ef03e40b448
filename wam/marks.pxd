# Inline twin of marks.py.
from wam.cells cimport Cell, Flag, Index
from wam.vector cimport Budget, Vector

cdef inline Vector new_marks(Budget budget, Index size):
    cdef Vector marks = Vector(budget)
    marks.fill((size >> 5) + 1, 0)
    return marks

cdef inline Flag is_marked(Vector marks, Index address) noexcept:
    return marks.cells[address >> 5] >> (address & 31) & 1 != 0

cdef inline Flag add_mark(Vector marks, Index address) noexcept:
    cdef Flag is_new = not is_marked(marks, address)
    marks.cells[address >> 5] |= <Cell>1 << (address & 31)
    return is_new

cdef inline Cell population(Cell bits) noexcept:
    bits -= bits >> 1 & 0x55555555
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333)
    return (bits + (bits >> 4) & 0x0F0F0F0F) * 0x01010101 >> 24 & 0xFF

cdef inline void count_marks(Vector marks) noexcept:
    cdef Cell total = 0, bits
    cdef Index i
    for i in range(marks.size):
        bits = marks.cells[i]
        marks.cells[i] = total << 32 | bits
        total += population(bits)

cdef inline Index rank(Vector marks, Index address) noexcept:
    cdef Cell word = marks.cells[address >> 5]
    return (word >> 32) + population(word & (<Cell>1 << (address & 31)) - 1)
