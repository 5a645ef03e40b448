"""The collector of constants: atoms and stored terms that nothing refers to any more.

It runs at a call or between queries, and never under a built-in, which may hold cells in Python.
"""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from wam.marking import Marker

if TYPE_CHECKING:
    from wam.program import Program

SMALLEST_INTERVAL = 8 << 20  # bytes


class ConstantCollector:
    """`mark_host` shows a marker what the embedder holds, its tables above all."""

    def __init__(self, mark_host: Callable[["Program", Marker], None]) -> None:
        self.mark_host = mark_host
        self.interval = self.next_interval(0)
        self.freed = 0

    def next_interval(self, scanned: int) -> int:
        """How many bytes of new constants pay for a collection that scans this many cells."""
        return max(SMALLEST_INTERVAL, 32 * scanned)

    def note_freed(self, size: int) -> None:
        """Tables of this many bytes have gone, and the terms in them, often much larger, may have too."""
        self.freed += 16 * size

    def collect_if_due(self, program: "Program", live_registers: int) -> None:
        budget = program.budget
        # Near the memory limit, a collection comes before its work is paid for.
        interval = min(self.interval, max(budget.limit - budget.used, budget.limit // 8) // 4)
        if (
            len(program.running) <= 1
            and 8 * program.store.added + program.symbols.added + self.freed > interval
        ):
            self.collect(program, live_registers)

    def collect(self, program: "Program", live_registers: int = 0) -> None:
        budget = program.budget
        limit, budget.limit = budget.limit, sys.maxsize  # it must not stop halfway
        try:
            marker = Marker(program.store, len(program.symbols.names))
            self.mark_program(program, marker, live_registers)
            self.mark_host(program, marker)
            marker.sweep_store()
            program.symbols.release(marker.dead_atoms())
        finally:
            budget.limit = limit
        self.interval = self.next_interval(marker.scanned)
        self.freed = 0

    def mark_program(self, program: "Program", marker: Marker, live_registers: int) -> None:
        marker.scan(program.code.words, len(program.code.words))
        marker.scan(program.code.registers, live_registers)
        for m in program.machines:
            marker.scan_machine(m)
        for name, module in program.modules.items():
            for cell in (
                name,
                *module.predicates,
                *module.imports,
                *module.imports.values(),
                *module.exports,
            ):
                marker.mark(cell)
        for selection in program.selections:  # a query may still be reading an abolished predicate's
            selection.clauses.mark(marker)
