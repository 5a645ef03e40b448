"""The code area, and the register file that is large enough for all of it."""

from wam import layout
from wam import opcodes as op
from wam.cells import Cell, Index, functor_arity
from wam.procedures import Procedure
from wam.vector import Budget, Vector

FIXED_CODE = {
    layout.FAIL: [op.BACKTRACK],
    layout.NO_MORE: [op.HALT],
    layout.DROP_CHOICE: [op.TRUST_ELSE, op.BACKTRACK],
    layout.RETRY_ANSWERS: [op.NEXT_ANSWER],
    layout.RETRY_GENERATOR: [op.EXHAUSTED],
    layout.NONE_LIVE: [0],
    layout.ALL_LIVE: [-1],
    layout.SOLUTION - 1: [layout.NONE_LIVE, op.SUCCEED],
    layout.ANSWER_RETURN - 1: [layout.ALL_LIVE, op.NEW_ANSWER],
    layout.CATCH_RETURN - 1: [layout.ALL_LIVE, op.EXIT_CATCH, op.DEALLOCATE, op.PROCEED],
    layout.CUT_TO_ARGUMENT: [op.CUT, 0, op.PROCEED],
}


class Code:
    """Code is only ever appended, so a query may go on running clauses that have been replaced."""

    def __init__(self, budget: Budget) -> None:
        self.words = Vector(budget, 1024)
        self.registers = Vector(budget, 64)
        self.procedures: list[Procedure] = []
        self.ends: dict[Index, Index] = {}  # where each run of instructions ends, by its start
        self.live_maps: dict[tuple[Index, ...], Index] = {(): layout.NONE_LIVE}
        for address, words in FIXED_CODE.items():
            start = self.words.extend(words)
            assert start == address

    def emit(self, words: list[int]) -> Index:
        start = self.words.extend(words)
        self.ends[start] = len(self.words)
        return start

    def live_map(self, slots: tuple[Index, ...]) -> Index:
        if slots not in self.live_maps:
            self.live_maps[slots] = self.words.extend([len(slots), *slots])
        return self.live_maps[slots]

    def new_block(self, entry: Index, key: Cell) -> Index:
        self.need_registers(functor_arity(key) + 1)
        return self.words.extend([entry, key, 0, 0])

    def need_registers(self, count: int) -> None:
        self.registers.reserve(count)

    def install(self, procedure: Procedure) -> Index:
        """Give a procedure its instructions, and return its entry."""
        number = len(self.procedures)
        self.procedures.append(procedure)
        procedure.entry = self.emit([op.ENTER, number])
        procedure.retry = self.emit([op.REDO, number])
        return procedure.entry
