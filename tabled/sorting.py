"""Sorting terms by the standard order."""

import cython

from wam import clock

if not cython.compiled:
    from wam.access import push
    from wam.cells import Flag, Index
    from wam.machine import Machine
    from wam.opcodes import EQUAL, GREATER, LESS
    from wam.unify import compare
    from wam.vector import Vector


def sort_by_keys(m: Machine, items: object, keys: object, descending: Flag, unique: Flag) -> object:
    """The list of `items` in the order of their `keys`. With `unique`, only the first of equals stays.

    It is a stable, bottom-up merge sort of pairs: a key, and the position of its item.
    """
    assert isinstance(items, list)
    assert isinstance(keys, list)
    size: Index = 2 * len(keys)
    source: Vector = Vector(m.program.budget, size + 2)
    target: Vector = Vector(m.program.budget, size + 2)
    i: Index
    for i in range(len(keys)):
        push(source, keys[i])
        push(source, i)
    width: Index = 2
    while width < size:
        merge_runs(m, source, target, width, LESS if descending else GREATER)
        source, target = target, source
        width *= 2
    kept = []
    for i in range(0, size, 2):
        if not unique or i == 0 or compare(m, source.cells[i - 2], source.cells[i]) != EQUAL:
            kept.append(items[source.cells[i + 1]])
    return kept


def merge_runs(m: Machine, source: Vector, target: Vector, width: Index, out_of_order: Index) -> None:
    """Merge each two neighbouring runs of `width` cells."""
    target.size = 0
    while target.size < source.size:
        left: Index = target.size
        middle: Index = min(left + width, source.size)
        right: Index = middle
        end: Index = min(middle + width, source.size)
        while target.size < end:
            taken: Index
            if left == middle or (
                right < end and compare(m, source.cells[left], source.cells[right]) == out_of_order
            ):
                taken = right
                right += 2
            else:
                taken = left
                left += 2
            push(target, source.cells[taken])
            push(target, source.cells[taken + 1])
            if target.size & 0xFFF == 0:
                clock.poll(m.deadline)
