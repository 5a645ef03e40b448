"""Tables that keep one answer for each key: the best so far.

The key is the call's other variables, which come first in an answer. A better answer overwrites the
old one if no reader has passed it, and otherwise supersedes it at the end, where all will meet it.
"""

import cython

from wam.errors import Error, out_of_memory, permission_error

if not cython.compiled:
    from tabled.tables.fields import SUPERSEDED, TABLE_COUNT, TABLE_EXTRA
    from tabled.tables.space import TableSpace
    from wam.access import bind, push, register
    from wam.cells import NIL, TRUE, Cell, Cells, Flag, Index, untag
    from wam.interning import intern_row, load
    from wam.layout import FRAME_PARENT, FRAME_SLOTS
    from wam.machine import Machine
    from wam.probing import same_row
    from wam.procedures import Procedure


def supersede(space: TableSpace, table: Index, answer: Cells) -> Flag:
    """Make this the answer for its key, and return whether that is a change.

    A few keys that have filled a sixteenth of the memory limit with old answers are taken to diverge.
    """
    rows = space.large_set(table)
    count = rows.count
    number = rows.add(answer, 0)
    values = rows.stride - rows.width
    if number < count and same_row(rows.rows.cells, rows.extra(number), answer, rows.width, values):
        return False
    if number < space.records.cells[table + TABLE_EXTRA]:
        if rows.count > 1024 * rows.table.buckets.size and 128 * rows.rows.size > space.budget.limit:
            raise out_of_memory("a table's aggregated answers keep improving, and may never converge")
        old = rows.extra(number)
        number = rows.add_again(answer, 0)
        rows.rows.cells[old + values - 1] = SUPERSEDED
    for i in range(rows.width, rows.stride):
        rows.rows.cells[number * rows.stride + i] = answer[i]
    space.records.cells[table + TABLE_COUNT] = rows.count
    return True


class Best(Procedure):
    """'$best'(-Found, -Value...): the values so far for the key that the caller's generator has."""

    def __init__(self, space: TableSpace) -> None:
        super().__init__()
        self.space = space

    def run(self, m: Machine) -> Index:
        slots = m.frames.cells[m.E + FRAME_PARENT] + FRAME_SLOTS
        rows = self.space.large_set(untag(m.frames.cells[slots]))
        m.row.size = 0
        for i in range(rows.width):
            push(m.row, m.frames.cells[slots + 1 + i])
        intern_row(m)
        number = rows.find(m.row.cells, 0)
        bind(m, register(m, 0), NIL if number < 0 else TRUE)
        if number >= 0:
            m.variables, m.bindings = m.bindings, m.variables
            for i in range(rows.stride - rows.width):
                value = load(m, rows.rows.cells[rows.extra(number) + i])
                bind(m, register(m, 1 + i), value)
        return m.CP


def undefined_in_aggregate(goal: Cell) -> Error:
    return permission_error("aggregate", "undefined_answer", goal, "it rests on a loop through negation")
