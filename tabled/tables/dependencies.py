"""Incremental tabling: who has used what, and what an update makes stale.

The graph's leaves are calls to incremental dynamic predicates. A table joins it when it uses a leaf, or
a table that is or may come to be in it. A stale table is evaluated again when it is next called.
"""

import cython

from wam.errors import permission_error

if not cython.compiled:
    from tabled.tables.fields import BUCKET, COMPLETE, FITS, STALE, TABLE_FLAGS, TABLE_STATUS, WILD
    from tabled.tables.rows import RowSet
    from tabled.tables.shapes import Shape, Shapes
    from tabled.tables.space import TableSpace
    from wam.access import push
    from wam.cells import NIL, Flag, Index, untag
    from wam.clauses import Observer
    from wam.interning import intern_row
    from wam.layout import CURRENT_TABLE
    from wam.machine import Machine
    from wam.marking import Marker
    from wam.store import TermStore
    from wam.vector import Vector


class Node:
    def __init__(self, table: Index) -> None:
        self.table = table  # -1 for a leaf
        self.users: set[Node] = set()
        self.sources: list[Node] = []


class Dependencies:
    def __init__(self, space: TableSpace) -> None:
        self.space = space
        self.tracking: Flag = False  # until something is declared incremental, nothing is recorded
        self.nodes: dict[int, Node] = {}

    def node(self, table: Index) -> Node:
        node: Node | None = self.nodes.get(table)
        if node is None:
            node = self.nodes[table] = Node(table)
        return node

    def note_use(self, m: Machine, table: Index) -> None:
        if m.heap.cells[CURRENT_TABLE] == NIL or self.space.flags(table) & BUCKET:
            return
        if self.space.records.cells[table + TABLE_STATUS] != COMPLETE or table in self.nodes:
            self.link(m, self.node(table))

    def link(self, m: Machine, source: Node) -> None:
        user = self.node(untag(m.heap.cells[CURRENT_TABLE]))
        if user not in source.users:
            source.users.add(user)
            user.sources.append(source)

    def affected(self, changed: object) -> set[Node]:
        """The nodes that use these, directly or not."""
        assert isinstance(changed, list)
        reached: set[Node] = set()
        while changed:
            node: Node = changed.pop()
            changed += node.users - reached
            reached |= node.users
        return reached

    def require_complete(self, nodes: set[Node]) -> None:
        node: Node
        for node in nodes:
            if self.space.records.cells[node.table + TABLE_STATUS] != COMPLETE:
                raise permission_error(
                    "invalidate", "tables", "incomplete", "one that is still being computed depends on this"
                )

    def invalidate(self, nodes: set[Node]) -> None:
        node: Node
        source: Node
        for node in nodes:
            self.space.records.cells[node.table + TABLE_FLAGS] |= STALE
            for source in node.sources:
                source.users.discard(node)
            node.sources = []
            del self.nodes[node.table]

    def affected_by_table(self, table: Index) -> set[Node]:
        """A table's node and all that use it: none of them hears of updates once the table has gone."""
        if table not in self.nodes:
            return set()
        return self.affected([self.nodes[table]]) | {self.nodes[table]}


class Leaves(Observer):
    """The calls that tables have made to one incremental dynamic predicate, by shape and key."""

    def __init__(self, dependencies: Dependencies, store: TermStore, arity: Index) -> None:
        self.dependencies = dependencies
        self.store = store
        self.arity = arity
        self.shapes = Shapes(store.terms.budget)
        self.nodes: dict[Shape, list[Node]] = {}  # by key number

    def reading(self, m: Machine) -> None:
        if m.heap.cells[CURRENT_TABLE] == NIL:
            return
        m.row.size = 0
        for i in range(self.arity):
            push(m.row, m.registers.cells[i])
        intern_row(m)
        shape = self.shapes.of(self.store, m.row.cells, 0, self.arity)
        number = shape.keys.add(shape.key.cells, 0)
        nodes = self.nodes.setdefault(shape, [])
        while len(nodes) <= number:
            nodes.append(Node(-1))
        self.dependencies.link(m, nodes[number])

    def changing(self, row: Vector, start: Index) -> None:
        changed = []
        shape: Shape
        for shape, nodes in self.nodes.items():
            fit = shape.project(self.store, row.cells, start, self.arity)
            if fit == WILD:
                changed += nodes
            elif fit == FITS and 0 <= shape.keys.find(shape.key.cells, 0) < len(nodes):
                changed.append(nodes[shape.keys.find(shape.key.cells, 0)])
        if changed:
            affected = self.dependencies.affected(changed)
            self.dependencies.require_complete(affected)
            self.dependencies.invalidate(affected)

    def mark(self, marker: Marker) -> None:
        """Keys that no table uses any more are dropped here, so that they do not pile up."""
        shape: Shape
        node: Node
        for shape, nodes in self.nodes.items():
            keys = RowSet(shape.key.budget, shape.keys.width, 1)
            used = []
            for number, node in enumerate(nodes):
                if node.users:
                    keys.add(shape.keys.rows.cells, number * keys.stride)
                    used.append(node)
            shape.keys = keys
            nodes[:] = used
            marker.scan(keys.rows, keys.rows.size)
