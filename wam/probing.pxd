# Inline twin of probing.py.
from wam.cells cimport Cell, Cells, Flag, Index, LANES, finish, is_constant, mix, untag
from wam.hashing cimport HashTable

cdef inline Cell hash_row(Cells cells, Index start, Index width) noexcept:
    cdef Cell code = 0
    cdef Index i
    for i in range(start, start + width):
        code = mix(code, cells[i])
    return finish(code)

cdef inline Cell hash_key(Cells cells, Index start, Index width) noexcept:
    cdef Cell code = 0
    cdef Cell lane = 0
    cdef Cell lanes = LANES
    cdef Index i
    for i in range(start, start + width):
        code = mix(code, cells[i] & ~lanes if is_constant(cells[i]) else cells[i])
        if is_constant(cells[i]):
            lane |= cells[i] & lanes
            lanes = 0
    return finish(code) ^ untag(lane)

cdef inline Flag same_row(Cells these, Index here, Cells those, Index there, Index width) noexcept:
    cdef Index i
    for i in range(width):
        if these[here + i] != those[there + i]:
            return False
    return True

cdef inline int make_room(HashTable table) except -1:
    if table.room == 0:
        table.grow()
    return 0

cdef inline Index next_probe(HashTable table, Cell code, Index at) noexcept:
    cdef Cell bucket
    while True:
        at = at + table.step & table.mask
        bucket = table.buckets.cells[at]
        if bucket == 0 or bucket >> 32 == code:
            return at

cdef inline Index first_probe(HashTable table, Cell code) noexcept:
    return next_probe(table, code, code - table.step)

cdef inline Flag is_vacant(HashTable table, Index at) noexcept:
    return table.buckets.cells[at] == 0

cdef inline Index value_at(HashTable table, Index at) noexcept:
    return (table.buckets.cells[at] & 0xFFFFFFFFLL) - 1

cdef inline void occupy(HashTable table, Index at, Cell code, Index value) noexcept:
    table.room -= is_vacant(table, at)
    table.buckets.cells[at] = code << 32 | value + 1
