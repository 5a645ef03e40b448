"""catch/3, and the search for the one that takes a ball.

A catch/3 is active while its frame is in the continuation. Its choice point, the one that saved that
frame, holds the state to go back to.
"""

import sys

import cython

from wam.backtrace import Fault
from wam.errors import Sketch, Thrown, permission_error

if not cython.compiled:
    from wam.access import claim, pop_choice, push
    from wam.cells import REF, STRUCT, Cell, Flag, Index, functor, small, tagged, untag
    from wam.cleanup import cut_guarded
    from wam.copying import copy_back, copy_to
    from wam.layout import (
        CATCH_RETURN,
        CHOICE_ALTERNATIVE,
        CHOICE_E,
        CHOICE_FRAMES,
        CHOICE_PREVIOUS,
        CHOICE_SAVED,
        DROP_CHOICE,
        FAIL,
        FRAME_PARENT,
        FRAME_RETURN,
        FRAME_SLOTS,
    )
    from wam.machine import Machine
    from wam.procedures import Procedure
    from wam.tabling import Tabling
    from wam.unify import unify
    from wam.vector import Budget, Vector


class Catch(Procedure):
    def run(self, m: Machine) -> Index:
        depth: Index = m.program.tabling.depth()
        slots = m.push_frame(1)
        m.frames.cells[slots] = m.registers.cells[1]  # the catcher
        m.CP = CATCH_RETURN
        saved = m.push_choice(DROP_CHOICE, 3)
        m.choices.cells[saved] = m.registers.cells[2]  # the recovery
        m.choices.cells[saved + 1] = small(m.bags.size)
        m.choices.cells[saved + 2] = small(depth)
        entry: Index = m.program.call_entry
        return entry


class Ball:
    """A thrown term, off the heap and with a budget of its own, since memory may have run out."""

    def __init__(self, m: Machine, thrown: Thrown) -> None:
        self.cells = Vector(Budget(m.heap.budget.limit))
        budget = m.heap.budget
        limit = budget.limit
        try:
            self.draw(m, thrown.ball(), claim(self.cells, 1))
        except Thrown as failure:  # the ball is cyclic or too large, or there is no room for its atoms
            budget.limit = sys.maxsize
            self.cells.size = 1
            self.draw(m, failure.ball(), 0)
        finally:
            budget.limit = limit

    def draw(self, m: Machine, sketch: Sketch, place: Index) -> None:
        cells = self.cells
        if sketch is None:
            cells.cells[place] = tagged(place, REF)
        elif isinstance(sketch, str):
            cells.cells[place] = m.symbols[sketch]
        elif isinstance(sketch, int):
            copy_to(m, sketch, cells, place)
        else:
            name = sketch[0]
            assert isinstance(name, str)
            push(cells, functor(m.symbols[name], len(sketch) - 1))
            first = claim(cells, len(sketch) - 1)
            cells.cells[place] = tagged(first, STRUCT)
            for i in range(1, len(sketch)):
                self.draw(m, sketch[i], first + i - 1)

    def land(self, m: Machine) -> Cell:
        size = self.cells.size
        term = copy_back(m, self.cells, 0)
        self.cells.size = size
        return term


def unwind(m: Machine, tabling: Tabling, thrown: Thrown) -> Index:
    """Return where the recovery starts. If nothing catches the ball, return FAIL with it as `m.root()`."""
    m.program.running.append(m)  # cleanups may run, and must not collect what the ball holds
    try:
        return throw(m, tabling, Ball(m, thrown))
    finally:
        m.program.running.pop()


def throw(m: Machine, tabling: Tabling, ball: Ball) -> Index:
    fault = Fault(m.program, recent_addresses(m), m.frames_top() + m.choices_top())
    frame = m.E
    address = m.CP
    choice = m.B
    while frame:
        if address == CATCH_RETURN:
            own = own_choice(m, frame, choice)
            choice = own or choice
            depth = untag(m.choices.cells[own + CHOICE_SAVED + 2]) if own else 0
            if own and tabling.can_discard(m, depth, own):
                restore(m, tabling, own, depth)
                m.bags.size = untag(m.choices.cells[own + CHOICE_SAVED + 1])
                m.trim()
                if unify(m, m.frames.cells[frame + FRAME_SLOTS], ball.land(m)):
                    return recover(m)
                m.backtrack()
            elif would_catch(m, frame, ball):
                ball = Ball(m, stranded(ball.land(m)))
        address = m.frames.cells[frame + FRAME_RETURN]
        frame = m.frames.cells[frame + FRAME_PARENT]
    restore(m, tabling, 0, m.table_floor)
    m.bags.size = 0
    m.trim()
    term = ball.land(m)
    m.choices.cells[CHOICE_SAVED] = term
    m.fault = fault
    return FAIL


def recent_addresses(m: Machine) -> list[int]:
    addresses = [m.P, m.last_call, m.CP]
    frame = m.E
    while frame and len(addresses) < 32:
        addresses.append(m.frames.cells[frame + FRAME_RETURN])
        frame = m.frames.cells[frame + FRAME_PARENT]
    return addresses


def own_choice(m: Machine, frame: Index, choice: Index) -> Index:
    """A catch frame's choice point, or 0 if the frame is a copy in a resumed continuation."""
    own: Index = 0
    while choice and m.choices.cells[choice + CHOICE_FRAMES] > frame:
        if m.choices.cells[choice + CHOICE_E] == frame:
            own = choice if m.choices.cells[choice + CHOICE_ALTERNATIVE] == DROP_CHOICE else 0
        choice = m.choices.cells[choice + CHOICE_PREVIOUS]
    return own


def restore(m: Machine, tabling: Tabling, choice: Index, depth: Index) -> None:
    discarding: Flag = tabling.depth() > depth
    tabling.discard(depth)
    cut_guarded(m, choice, True)
    m.backtrack()
    if discarding:  # the recovery may need their memory
        m.host.sweep_tables()
        m.fuel = 0


def recover(m: Machine) -> Index:
    m.registers.cells[0] = m.choices.cells[m.B + CHOICE_SAVED]
    pop_choice(m)
    m.CP = m.frames.cells[m.E + FRAME_RETURN]
    m.E = m.frames.cells[m.E + FRAME_PARENT]
    entry: Index = m.program.call_entry
    return entry


def would_catch(m: Machine, frame: Index, ball: Ball) -> Flag:
    m.push_choice(DROP_CHOICE, 0)
    caught = unify(m, m.frames.cells[frame + FRAME_SLOTS], ball.land(m))
    m.backtrack()
    pop_choice(m)
    return caught


def stranded(ball: Cell) -> Thrown:
    return permission_error(
        "catch",
        "exception",
        ball,
        "this catch/3 is inside a recursion through tables, and recovering there would lose answers",
    )
