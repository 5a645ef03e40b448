"""Call subsumption's two indexes: of the general calls, and of a general table's answers."""

import cython

if not cython.compiled:
    from tabled.tables.fields import (
        BUCKET,
        COMPLETE,
        FITS,
        NEW,
        STALE,
        TABLE_CALL,
        TABLE_EXTRA,
        TABLE_FLAGS,
        TABLE_STATUS,
        TABLE_WIDTH,
        WILD,
    )
    from tabled.tables.shapes import Shape, Shapes, subsumes
    from tabled.tables.space import Policy, TableSpace
    from wam.access import push
    from wam.cells import Flag, Index, small
    from wam.interning import load
    from wam.machine import Machine
    from wam.store import TermStore
    from wam.vector import Vector


class Subsumption:
    """Answers are indexed on demand, by the shape of each subsumed call.

    The answers with one key form a *bucket*, which is itself a table. So a subsumed call is an ordinary
    consumer, and a new answer wakes only those of its own buckets.
    """

    def __init__(self, space: TableSpace) -> None:
        self.space = space
        self.generals: dict[int, Shapes] = {}  # by policy; a key leads to a chain of tables
        self.indexes: dict[int, Shapes] = {}  # by general table; a key leads to a bucket
        self.instance = Vector(space.budget)  # the stored terms for the variables of the general call

    def register(self, store: TermStore, table: Index) -> None:
        """Let a table with variables serve the instances of its call."""
        policy = self.space.policy_of(table)
        shapes = self.shapes_in(self.generals, policy.number)
        shape = shapes.of(store, policy.calls.rows.cells, self.space.call_start(table), policy.arity)
        head = shape.keys.extra(shape.keys.add(shape.key.cells, 0))
        self.space.records.cells[table + TABLE_EXTRA] = shape.keys.rows.cells[head]
        shape.keys.rows.cells[head] = table

    def shapes_in(self, owners: object, owner: Index) -> Shapes:
        assert isinstance(owners, dict)
        shapes: Shapes | None = owners.get(owner)
        if shapes is None:
            shapes = owners[owner] = Shapes(self.space.budget)
        return shapes

    def find_general(self, m: Machine, policy: Policy) -> Index:
        """A table whose call subsumes the one in `m.row`, a complete one if there is any; or -1."""
        records = self.space.records.cells
        found: Index = -1
        shape: Shape
        for shape in self.shapes_in(self.generals, policy.number).all:
            if shape.project(m.store, m.row.cells, 0, policy.arity) != FITS:
                continue
            number = shape.keys.find(shape.key.cells, 0)
            table: Index = -1 if number < 0 else shape.keys.rows.cells[shape.keys.extra(number)]
            while table >= 0:
                status: Index = records[table + TABLE_STATUS]
                if status != NEW and not self.space.flags(table) & STALE and self.is_instance(m, table):
                    if status == COMPLETE:
                        return table
                    found = table
                table = records[table + TABLE_EXTRA]
        return found

    def is_instance(self, m: Machine, general: Index) -> Flag:
        policy = self.space.policy_of(general)
        return subsumes(
            m, policy.calls.rows.cells, self.space.call_start(general), policy.arity, self.instance
        )

    def match(self, m: Machine, general: Index) -> None:
        """Replace `m.variables`, those of the call in `m.row`, by the terms that answers must unify with."""
        self.is_instance(m, general)
        m.variables, m.bindings = m.bindings, m.variables
        m.variables.size = 0
        for i in range(self.instance.size):
            push(m.variables, load(m, self.instance.cells[i]))

    def bucket_for(self, m: Machine, general: Index) -> Index:
        """The bucket for the call just matched, or -1 if the table is complete and has nothing for it."""
        shapes = self.shapes_in(self.indexes, general)
        shape = shapes.of(m.store, self.instance.cells, 0, self.instance.size)
        if shape.filed < self.space.count(general):
            self.file_answers(m.store, general, shape, None)
            shape.project(m.store, self.instance.cells, 0, self.instance.size)
        complete: Flag = self.space.records.cells[general + TABLE_STATUS] == COMPLETE
        if complete and not shape.wild.size and shape.keys.find(shape.key.cells, 0) < 0:
            return -1
        return self.bucket(general, shape)

    def bucket(self, general: Index, shape: Shape) -> Index:
        """The bucket for a shape's current key. A new one starts with the wild answers."""
        head = shape.keys.extra(shape.keys.add(shape.key.cells, 0))
        if shape.keys.rows.cells[head] < 0:
            bucket = self.space.new_table(1, self.space.records.cells[general + TABLE_CALL])
            self.space.records.cells[bucket + TABLE_FLAGS] = BUCKET
            self.space.records.cells[bucket + TABLE_EXTRA] = general
            for i in range(shape.wild.size):
                self.space.add(bucket, shape.wild.cells, i)
            shape.keys.rows.cells[head] = bucket
        return shape.keys.rows.cells[head]

    def file_new_answers(self, store: TermStore, general: Index) -> list[int]:
        """Bring a table's indexes up to date, and return the buckets on the stack that have grown."""
        grown: list[int] = []
        shapes: Shapes | None = self.indexes.get(general)
        shape: Shape
        if shapes is not None:
            for shape in shapes.all:
                self.file_answers(store, general, shape, grown)
        return grown

    def file_answers(self, store: TermStore, general: Index, shape: Shape, grown: object) -> None:
        space = self.space
        width: Index = space.records.cells[general + TABLE_WIDTH]
        while shape.filed < space.count(general):
            fit = shape.project(
                store, space.answer_cells(general), space.answer_start(general, shape.filed), width
            )
            if fit == FITS:
                self.file(self.bucket(general, shape), shape, grown)
            elif fit == WILD:
                for number in range(shape.keys.count):
                    if shape.keys.rows.cells[shape.keys.extra(number)] >= 0:
                        self.file(shape.keys.rows.cells[shape.keys.extra(number)], shape, grown)
                push(shape.wild, small(shape.filed))
            shape.filed += 1

    def file(self, bucket: Index, shape: Shape, grown: object) -> None:
        shape.pending.size = 0
        push(shape.pending, small(shape.filed))
        self.space.add(bucket, shape.pending.cells, 0)
        if isinstance(grown, list) and self.space.records.cells[bucket + TABLE_STATUS] >= 0:
            grown.append(bucket)
