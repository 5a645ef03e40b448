"""Continuations as data: what is left to do, up to the generator that will take the answer.

A continuation is a chain of (frame, return address) pairs. Captured, it is a row of terms: for
each frame from the outermost in, its return address, its size and its live slots.
"""

import cython

if not cython.compiled:
    from wam.access import pop, push
    from wam.cells import Cells, Index, small, untag
    from wam.interning import load
    from wam.layout import ALL_LIVE, ANSWER_RETURN, FRAME_PARENT, FRAME_RETURN, FRAME_SIZE, FRAME_SLOTS
    from wam.machine import Machine


def live_count(m: Machine, frame: Index, address: Index) -> Index:
    """How many of a frame's slots are needed after a return to `address`."""
    live_map: Index = m.code.cells[address - 1]
    return m.frames.cells[frame + FRAME_SIZE] if live_map == ALL_LIVE else m.code.cells[live_map]


def live_slot(m: Machine, frame: Index, address: Index, i: Index) -> Index:
    """Where the i-th of them is on the frame stack."""
    live_map: Index = m.code.cells[address - 1]
    return frame + FRAME_SLOTS + (i if live_map == ALL_LIVE else m.code.cells[live_map + 1 + i])


def capture(m: Machine) -> Index:
    """Append the current continuation to `m.row`, and return its generator's frame, or 0 if none."""
    frames = m.frames.cells
    frame = m.E
    address = m.CP
    m.work.size = 0
    while True:
        if frame == 0:
            return 0
        push(m.work, frame)
        push(m.work, address)
        if address == ANSWER_RETURN:
            break
        address = frames[frame + FRAME_RETURN]
        frame = frames[frame + FRAME_PARENT]

    generator = frame
    while m.work.size:
        address = pop(m.work)
        frame = pop(m.work)
        push(m.row, small(address))
        push(m.row, small(frames[frame + FRAME_SIZE]))
        for i in range(live_count(m, frame, address)):
            push(m.row, frames[live_slot(m, frame, address, i)])
    return generator


def reinstate(m: Machine, row: Cells, start: Index, stop: Index) -> None:
    """Rebuild the interned continuation in `row[start:stop]` on top of the current one."""
    while start < stop:
        address = untag(row[start])
        m.push_frame(untag(row[start + 1]))
        m.CP = address
        count = live_count(m, m.E, address)
        for i in range(count):
            term = load(m, row[start + 2 + i])
            m.frames.cells[live_slot(m, m.E, address, i)] = term
        start += 2 + count
