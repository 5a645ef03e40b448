"""Ground, unconditional answers on their way into one table.

They are looked up many at a time, so that their cache misses overlap. And when a derivation ends with
a call to facts or to a table, a template turns each row straight into an answer, with no binding,
choice point or return in between.
"""

import cython

if not cython.compiled:
    from tabled.tables.fields import BATCH_SIZE, TABLE_ANSWERS, TABLE_COUNT, TABLE_WIDTH
    from tabled.tables.space import TableSpace
    from wam.access import deref
    from wam.cells import SLOT, Cell, Cells, Flag, Index, is_constant, tagged, untag
    from wam.layout import FRAME_SLOTS
    from wam.machine import Machine
    from wam.vector import Vector


class AnswerBatch:
    def __init__(self, space: TableSpace) -> None:
        self.space = space
        self.table: Index = -1
        self.width: Index = 0
        self.count: Index = 0
        self.rows = Vector(space.budget)
        self.template = Vector(space.budget)  # for each cell of an answer, a constant or a column's SLOT

    def prepare(self, m: Machine, table: Index, columns: Cells, start: Index, count: Index) -> Flag:
        """Make the template for the generator's frame, given the terms that each row will be bound to.

        This fails unless all that is not ground in the frame is among those terms.
        """
        width: Index = self.space.records.cells[table + TABLE_WIDTH]
        if self.template.capacity < width or self.rows.capacity < BATCH_SIZE * width:
            self.template.reserve(width)
            self.rows.reserve(BATCH_SIZE * width)
        self.table = table
        self.width = width
        heap = m.heap.cells
        for i in range(width):
            term = deref(heap, m.frames.cells[m.E + FRAME_SLOTS + 1 + i])
            if not is_constant(term):
                column: Index = 0
                while column < count and deref(heap, columns[start + column]) != term:
                    column += 1
                if column == count:
                    return False
                term = tagged(column, SLOT)
            self.template.cells[i] = term
        return True

    def add(self, rows: Cells, start: Index, stride: Index, count: Index) -> None:
        """Add the answers for some rows of constants. There must be room."""
        width = self.width
        answers = self.rows.cells
        first = self.count * width
        for i in range(width):
            cell: Cell = self.template.cells[i]
            for number in range(count):
                answers[first + number * width + i] = (
                    cell if is_constant(cell) else rows[start + number * stride + untag(cell)]
                )
        self.count += count

    def deliver(self) -> None:
        """If memory runs out halfway the batch stays, since adding an answer twice does no harm."""
        space = self.space
        done: Index = 0
        while done < self.count and space.records.cells[self.table + TABLE_ANSWERS] >= 0:
            space.add(self.table, self.rows.cells, done * self.width)
            done += 1
        if done < self.count:
            large = space.large_set(self.table)
            large.reserve(self.count - done)
            large.add_all(self.rows.cells, done * self.width, self.count - done)
            space.records.cells[self.table + TABLE_COUNT] = large.count
        self.count = 0
