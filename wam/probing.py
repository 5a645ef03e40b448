"""Probing a `HashTable`. `probing.pxd` holds the inlined C form of each name.

at = first_probe(table, code)
while not is_vacant(table, at):
    ...value_at(table, at) may be the one...
    at = next_probe(table, code, at)
occupy(table, at, code, value)
"""

from wam.cells import LANES, Cell, Cells, Flag, Index, finish, is_constant, mix, untag
from wam.hashing import HashTable


def hash_row(cells: Cells, start: Index, width: Index) -> Cell:
    code = 0
    for i in range(start, start + width):
        code = mix(code, cells[i])
    return finish(code)


def hash_key(cells: Cells, start: Index, width: Index) -> Cell:
    """A code that keeps neighbours in one cache line: rows that differ a little in their first constant.

    Programs often count through their keys, and a lone lookup has nothing to overlap its miss with.
    """
    code = 0
    lane = 0
    lanes = LANES
    for i in range(start, start + width):
        code = mix(code, cells[i] & ~lanes if is_constant(cells[i]) else cells[i])
        if is_constant(cells[i]):
            lane |= cells[i] & lanes
            lanes = 0
    return finish(code) ^ untag(lane)


def same_row(these: Cells, here: Index, those: Cells, there: Index, width: Index) -> Flag:
    return these[here : here + width] == those[there : there + width]


def make_room(table: HashTable) -> None:
    """Call this before a probe that may end in `occupy`."""
    if table.room == 0:
        table.grow()


def next_probe(table: HashTable, code: Cell, at: Index) -> Index:
    """The next bucket that is vacant or has this code."""
    while True:
        at = at + table.step & table.mask
        bucket = table.buckets.cells[at]
        if bucket == 0 or bucket >> 32 == code:
            return at


def first_probe(table: HashTable, code: Cell) -> Index:
    return next_probe(table, code, code - table.step)


def is_vacant(table: HashTable, at: Index) -> Flag:
    return table.buckets.cells[at] == 0


def value_at(table: HashTable, at: Index) -> Index:
    """The bucket's number, or -1 if it is vacant."""
    return (table.buckets.cells[at] & 0xFFFFFFFF) - 1


def occupy(table: HashTable, at: Index, code: Cell, value: Index) -> None:
    table.room -= is_vacant(table, at)
    table.buckets.cells[at] = code << 32 | value + 1
