"""The open-addressing hash table under interned terms, clause indexes and answer sets."""

import cython

if not cython.compiled:
    from wam.cells import LANES, Cell, Flag, Index, untag
    from wam.vector import Budget, Vector


class HashTable:
    """Maps 31-bit hash codes to numbers below 2**32 - 1, by linear probing.

    A bucket is 0 when empty, and otherwise holds the code and the number, so growing needs no keys.
    Its users probe with the inlined helpers in `wam.probing`, and compare their own keys.
    """

    def __init__(self, budget: Budget, for_keys: Flag = False) -> None:
        # `hash_key` fills buckets in runs. An odd step that clears a run keeps those from piling up.
        self.step: Index = untag(LANES) + 2 if for_keys else 1
        self.buckets = Vector(budget)
        self.buckets.size = 4
        self.clear(0)

    def clear(self, count: Index) -> None:
        """Empty the table, and shrink it if it is much too large for `count` entries."""
        size = self.buckets.size
        while size > 4 * count + 64:
            size >>= 1
        self.buckets.fill(size, 0)
        self.buckets.trim(size)
        self.mask = size - 1
        self.room = 5 * size >> 3  # how many more buckets may be taken before growing

    def grow(self) -> None:
        old = self.buckets
        size = 2 * old.size
        buckets = Vector(old.budget, size)
        buckets.fill(size, 0)
        for i in range(old.size):
            bucket: Cell = old.cells[i]
            if bucket:
                at: Index = bucket >> 32 & size - 1
                while buckets.cells[at]:
                    at = at + self.step & size - 1
                buckets.cells[at] = bucket
        self.buckets = buckets
        self.mask = size - 1
        self.room += (5 * size >> 3) - (5 * old.size >> 3)
