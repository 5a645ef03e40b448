"""Growing arrays of cells, and the memory limit that they share."""

import contextlib
import mmap
import sys
from array import array

import cython

from wam.errors import out_of_memory

if not cython.compiled:
    from wam.cells import Cell, Cells, Index, resized, view, view_of_mapping

COMPILED: bool = cython.compiled
HUGE_PAGES: bool = cython.compiled and hasattr(mmap, "MADV_HUGEPAGE")
LARGE = 1 << 19  # cells


class Budget:
    """The bytes that one engine's vectors may take together."""

    def __init__(self, limit: Index = sys.maxsize) -> None:
        self.limit = limit
        self.used: Index = 0

    def require(self, size: Index) -> None:
        if size > self.limit - self.used:
            raise out_of_memory(f"the memory limit is {self.limit:,} bytes")


class Vector:
    """`cells[:size]` is in use and the rest is uninitialised. Growing invalidates `cells`."""

    def __init__(self, budget: Budget, capacity: Index = 4) -> None:
        self.budget = budget
        self.storage = array("q")
        self.mapping: mmap.mmap | None = None  # in place of `storage`, once it has been large
        self.size: Index = 0
        self.capacity: Index = 0
        self.resize(capacity)

    def __del__(self) -> None:
        self.budget.used -= 8 * self.capacity

    def resize(self, capacity: Index) -> None:
        if capacity > self.capacity:
            self.budget.require(8 * (capacity - self.capacity))
        if self.mapping is None and not (capacity >= LARGE and HUGE_PAGES):
            self.storage = resized(self.storage, capacity)
            self.cells: Cells = view(self.storage)
        else:
            self.remap(capacity)
        self.budget.used += 8 * (capacity - self.capacity)
        self.capacity = capacity

    def remap(self, capacity: Index) -> None:
        """Huge pages spare a large vector most of its page faults and TLB misses."""
        try:
            if self.mapping is not None:
                self.mapping.resize(8 * capacity)
            else:
                mapping = mmap.mmap(-1, 8 * capacity, flags=mmap.MAP_PRIVATE)
                with contextlib.suppress(OSError):  # a kernel without them
                    mapping.madvise(mmap.MADV_HUGEPAGE)
                mapping.write(self.storage)
                self.mapping = mapping
                self.storage = array("q")
        except OSError:
            raise MemoryError from None
        self.cells = view_of_mapping(self.mapping)

    def reserve(self, extra: Index) -> None:
        """Make room for `extra` more cells: by doubling, or by less when near the limit."""
        if extra > self.capacity - self.size:
            spare: Index = (self.budget.limit - self.budget.used) >> 4
            self.resize(max(self.size + extra, self.capacity + min(self.capacity, spare)))

    def trim(self, keep: Index) -> None:
        """Give back the room beyond `keep` cells."""
        if keep < self.capacity:
            self.resize(keep)

    def fill(self, size: Index, cell: Cell) -> None:
        """Become `size` copies of a cell."""
        self.reserve(size - self.size)
        self.size = size
        for i in range(size):
            self.cells[i] = cell

    def extend(self, cells: object) -> Index:
        """Append a list of cells, and return where it starts."""
        assert isinstance(cells, list)
        start = self.size
        self.reserve(len(cells))
        for i in range(len(cells)):
            self.cells[start + i] = cells[i]
        self.size += len(cells)
        return start

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: Index) -> Cell:
        if not 0 <= index < self.size:
            raise IndexError(index)
        return self.cells[index]

    def __setitem__(self, index: Index, cell: Cell) -> None:
        if not 0 <= index < self.size:
            raise IndexError(index)
        self.cells[index] = cell
