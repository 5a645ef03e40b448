"""The state of one query: its stacks and registers."""

from typing import TYPE_CHECKING, Any

import cython

if not cython.compiled:
    from wam.cells import NIL, USER, Cell, Index, finish, mix
    from wam.hashing import HashTable
    from wam.layout import (
        BLOCK_KEY,
        CHOICE_ALTERNATIVE,
        CHOICE_CP,
        CHOICE_E,
        CHOICE_FRAMES,
        CHOICE_HEAP,
        CHOICE_PREVIOUS,
        CHOICE_SAVED,
        CHOICE_SIZE,
        CHOICE_TRAIL,
        CURRENT_TABLE,
        FAIL,
        FRAME_PARENT,
        FRAME_RETURN,
        FRAME_SIZE,
        FRAME_SLOTS,
        HEAP_MARGIN,
        NO_MORE,
        SCRATCH_SIZE,
        SOLUTION,
    )
    from wam.probing import first_probe, make_room, occupy, value_at
    from wam.store import TermStore
    from wam.vector import Vector
if TYPE_CHECKING:
    from wam.program import Program


class Machine:
    """Registers have Warren's names. H and TR are the sizes of the heap and the trail."""

    def __init__(self, program: "Program", host: Any) -> None:
        self.program = program
        self.tabling: Any = None  # the Tabling that it is being run with
        self.host = host  # whatever the embedder wants its built-ins to see

        # Shared with the program. No register is live while another query runs.
        self.code: Vector = program.code.words
        self.registers: Vector = program.code.registers
        self.store: TermStore = program.store
        self.symbols = program.symbols
        self.procedures = program.code.procedures
        self.user_blocks: HashTable = program.user_blocks
        self.user_dynamics = program.user_dynamics

        budget = program.budget
        self.heap = Vector(budget, 2 * HEAP_MARGIN)
        self.frames = Vector(budget, 32)
        self.choices = Vector(budget, 32)
        self.trail = Vector(budget, 16)  # pairs: an address and the cell to put back there
        self.bags = Vector(budget)  # the solutions of the findall/3 calls under way
        self.iterators: list[Any] = []  # (choice point, iterator) for each open Python generator

        # Scratch space, valid only within one instruction.
        self.work = Vector(budget, SCRATCH_SIZE)  # what a walk over a term has still to visit
        self.row = Vector(budget, SCRATCH_SIZE)  # the terms being interned
        self.variables = Vector(budget, SCRATCH_SIZE)  # their variables, in order of first occurrence
        self.bindings = Vector(budget, SCRATCH_SIZE)  # what each slot of a stored term stands for

        self.E: Index = 0  # the current frame
        self.CP: Index = SOLUTION  # where to go on success
        self.B: Index = 0  # the newest choice point
        self.B0: Index = 0  # the newest choice point when this predicate was called
        self.HB: Index = 2  # heap cells below this are older than B, so changes to them are trailed

        self.guards: list[Index] = []  # see wam.cleanup
        self.guard: Index = 0

        # For backtraces: the instruction that raised an exception, the last call, and what was made of them.
        self.P: Index = FAIL
        self.last_call: Index = FAIL
        self.fault: Any = None

        self.heap_limit: Index = min(
            HEAP_MARGIN, program.collection_gap(0)
        )  # a call that finds the heap above this makes room
        self.next_collection: Index = program.collection_gap(0)
        self.fuel: Index = 0  # calls left until the next look at the clock and at signals
        self.deadline = float("inf")
        self.table_floor: Index = 0  # incomplete tables below this depth belong to an outer query

        outer: Machine | None = program.running[-1] if program.running else None
        self.heap.extend([NIL, NIL if outer is None else outer.heap.cells[CURRENT_TABLE]])
        self.frames.extend([0, FAIL, 0])
        # The oldest choice point ends the query, and its one saved cell holds the query's variables.
        self.choices.extend([0, NO_MORE, 0, SOLUTION, self.HB, 0, FRAME_SLOTS, 1, NIL])
        program.machines.add(self)

    def frames_top(self) -> Index:
        """The first address above the current frame and all that choice points protect."""
        return max(
            self.E + FRAME_SLOTS + self.frames.cells[self.E + FRAME_SIZE],
            self.choices.cells[self.B + CHOICE_FRAMES],
        )

    def choices_top(self) -> Index:
        return self.B + CHOICE_SAVED + self.choices.cells[self.B + CHOICE_SIZE]

    def push_frame(self, size: Index) -> Index:
        """Make a frame that continues with E and CP, and return the address of its first slot."""
        frame = self.frames_top()
        if frame + FRAME_SLOTS + size > self.frames.capacity:
            self.frames.size = frame
            self.frames.reserve(FRAME_SLOTS + size)
        frames = self.frames.cells
        frames[frame + FRAME_PARENT] = self.E
        frames[frame + FRAME_RETURN] = self.CP
        frames[frame + FRAME_SIZE] = size
        self.E = frame
        self.CP = FAIL  # the old CP returns into the parent, not into this frame
        return frame + FRAME_SLOTS

    def push_choice(self, alternative: Index, size: Index) -> Index:
        """Make a choice point, and return the address of the `size` cells for the caller to fill."""
        choice = self.choices_top()
        if choice + CHOICE_SAVED + size > self.choices.capacity:
            self.choices.size = choice
            self.choices.reserve(CHOICE_SAVED + size)
        protected = self.frames_top()
        choices = self.choices.cells
        choices[choice + CHOICE_PREVIOUS] = self.B
        choices[choice + CHOICE_ALTERNATIVE] = alternative
        choices[choice + CHOICE_E] = self.E
        choices[choice + CHOICE_CP] = self.CP
        choices[choice + CHOICE_HEAP] = self.HB = self.heap.size
        choices[choice + CHOICE_TRAIL] = self.trail.size
        choices[choice + CHOICE_FRAMES] = protected
        choices[choice + CHOICE_SIZE] = size
        self.B = choice
        return choice + CHOICE_SAVED

    def backtrack(self) -> Index:
        """Go back to the state at the newest choice point, and return its alternative."""
        choices = self.choices.cells
        heap = self.heap.cells
        trail = self.trail.cells
        choice = self.B
        top = self.trail.size
        bottom: Index = choices[choice + CHOICE_TRAIL]
        while top > bottom:
            top -= 2
            heap[trail[top]] = trail[top + 1]
        self.trail.size = top
        self.heap.size = self.HB
        self.E = choices[choice + CHOICE_E]
        self.CP = choices[choice + CHOICE_CP]
        return choices[choice + CHOICE_ALTERNATIVE]

    def reset(self) -> None:
        """Drop everything that has been built or left open."""
        self.B = 0
        self.HB = self.choices.cells[CHOICE_HEAP]
        self.backtrack()

    def start(self, goal: Cell, variables: Cell) -> Index:
        """Get ready to call a goal, and return the address to run from."""
        self.choices.cells[CHOICE_SAVED] = variables
        self.choices.cells[CHOICE_HEAP] = self.HB = self.heap.size
        self.registers.cells[0] = goal
        entry: Index = self.program.call_entry
        return entry

    def root(self) -> Cell:
        """The `variables` that `start` was given, wherever the collector has moved them."""
        return self.choices.cells[CHOICE_SAVED]

    def block(self, module: Cell, key: Cell) -> Index:
        """The block of the predicate that a functor names in a module."""
        if module != USER:
            block: Index = self.program.predicate(module, key).block
            return block
        code = finish(mix(0, key))
        block = value_at(self.user_blocks, first_probe(self.user_blocks, code))
        if block < 0 or self.code.cells[block + BLOCK_KEY] != key:
            block = self.program.predicate(module, key).block
            make_room(self.user_blocks)
            occupy(self.user_blocks, first_probe(self.user_blocks, code), code, block)
        return block

    def set_argument(self, index: Index, term: Cell) -> None:
        self.registers.cells[index] = term

    def argument(self, index: Index) -> Cell:
        """An argument register, for procedures in plain Python."""
        return self.registers.cells[index]

    def trim(self) -> None:
        """Give back the memory that the stacks are not using."""
        self.heap.trim(2 * (self.heap.size + HEAP_MARGIN))
        self.heap_limit = 0
        self.frames.trim(2 * self.frames_top())
        self.choices.trim(2 * self.choices_top())
        self.trail.trim(2 * self.trail.size + 16)
        self.bags.trim(2 * self.bags.size + 16)
        scratch: Vector
        for scratch in (self.work, self.row, self.variables, self.bindings):
            scratch.size = 0
            scratch.trim(SCRATCH_SIZE)
