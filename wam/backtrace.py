"""Where in the program an exception arose."""

import bisect
from collections import Counter
from typing import TYPE_CHECKING

from attrs import frozen

from wam.predicates import Predicate

if TYPE_CHECKING:
    from wam.program import Program

DEEP = 100_000  # cells of frames and choice points


@frozen
class Fault:
    """`addresses` are those of the failing instruction, the last call, and the nearest returns."""

    program: "Program"
    addresses: list[int]
    stack_size: int

    @property
    def clauses(self) -> list[tuple[Predicate, int]]:
        """The predicate and origin of each clause that was running, the innermost first."""
        owners = self.program.clause_owners
        starts = sorted(owners)

        def owner(address: int) -> tuple[Predicate, int] | None:
            position = bisect.bisect(starts, address) - 1
            inside = position >= 0 and address < self.program.code.ends[starts[position]]
            return owners[starts[position]] if inside else None

        instruction, caller, *returns = map(owner, self.addresses)
        return [clause for clause in (instruction or caller, *returns) if clause is not None]

    @property
    def overflowing(self) -> Predicate | None:
        """The predicate that has most of the newest frames, if the stacks are deep."""
        counts = Counter(predicate for predicate, _ in self.clauses).most_common(1)
        return counts[0][0] if counts and self.stack_size > DEEP else None
