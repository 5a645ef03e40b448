"""The completion stack: the incomplete tables, in the order of their first calls."""

import cython

if not cython.compiled:
    from tabled.tables.fields import ENTRY_FIELDS, ENTRY_TABLE, LEADER_ENTRY, LEADER_FIELDS
    from wam.access import claim
    from wam.cells import Flag, Index
    from wam.vector import Budget, Vector


class CompletionStack:
    """The entries from one leader up to the next form a component: they are completed together.

    This is the path-based search for strongly connected components. Every table starts as a leader,
    and a call to an incomplete table merges all newer components into that table's.
    """

    def __init__(self, budget: Budget) -> None:
        self.entries = Vector(budget, ENTRY_FIELDS)
        self.leaders = Vector(budget, LEADER_FIELDS)

    def push(self, table: Index) -> Index:
        """Add a table as a component of its own, and return its entry. Other fields start at 0."""
        if self.leaders.size + LEADER_FIELDS > self.leaders.capacity:  # first, so that both grow or neither
            self.leaders.reserve(LEADER_FIELDS)
        entry = claim(self.entries, ENTRY_FIELDS)
        leader = claim(self.leaders, LEADER_FIELDS)
        for field in range(ENTRY_FIELDS):
            self.entries.cells[entry + field] = 0
        self.entries.cells[entry + ENTRY_TABLE] = table
        self.leaders.cells[leader + LEADER_ENTRY] = entry
        return entry

    def height_from(self, entry: Index) -> Index:
        """How many entries there are from this one up."""
        return (self.entries.size - entry) // ENTRY_FIELDS

    def table_at(self, entry: Index, above: Index) -> Index:
        return self.entries.cells[entry + above * ENTRY_FIELDS + ENTRY_TABLE]

    def leader(self) -> Index:
        """Where the newest leader's record is."""
        return self.leaders.size - LEADER_FIELDS

    def leads(self, entry: Index) -> Flag:
        return self.leaders.cells[self.leader() + LEADER_ENTRY] == entry

    def depend_on(self, entry: Index) -> None:
        while self.leaders.cells[self.leader() + LEADER_ENTRY] > entry:
            self.leaders.size -= LEADER_FIELDS

    def is_leader(self, entry: Index) -> Flag:
        leader = self.leader()
        while self.leaders.cells[leader + LEADER_ENTRY] > entry:
            leader -= LEADER_FIELDS
        return self.leaders.cells[leader + LEADER_ENTRY] == entry

    def pop_component(self) -> None:
        self.entries.size = self.leaders.cells[self.leader() + LEADER_ENTRY]
        self.leaders.size -= LEADER_FIELDS
        if self.entries.size == 0:
            self.entries.trim(1024)
            self.leaders.trim(1024)
