"""The heap garbage collector: mark, then slide.

Sliding keeps cells in order of age, which choice points, trailing and the order of variables rely
on. It runs only at a call, where the live registers are the arguments and each return address has a
live map for its frame. Nothing is allocated once cells start to move.
"""

import cython

if not cython.compiled:
    from wam.access import pop, push
    from wam.cells import (
        LIST,
        REF,
        Cell,
        Flag,
        Index,
        functor_arity,
        is_heap_pointer,
        is_ref,
        kind,
        tagged,
        untag,
    )
    from wam.continuations import live_count, live_slot
    from wam.layout import (
        CHOICE_CP,
        CHOICE_E,
        CHOICE_HEAP,
        CHOICE_SAVED,
        CHOICE_SIZE,
        CHOICE_TRAIL,
        CURRENT_TABLE,
        DELAY_LIST,
        FRAME_PARENT,
        FRAME_RETURN,
        HEAP_MARGIN,
    )
    from wam.machine import Machine
    from wam.marks import add_mark, count_marks, is_marked, new_marks, rank


def make_heap_room(m: Machine, arity: Index) -> None:
    """Collect or grow. The next collection waits until as much is built as this one had to visit."""
    if m.heap.size >= m.next_collection:
        Collector(m, arity).collect()
        visited = m.heap.size + m.frames_top() + m.choices_top()
        m.next_collection = m.heap.size + m.program.collection_gap(visited)
    m.heap.reserve(2 * HEAP_MARGIN + (m.heap.size >> 4))
    m.heap_limit = min(m.heap.capacity - HEAP_MARGIN, m.next_collection)


class Collector:
    def __init__(self, m: Machine, arity: Index) -> None:
        self.m = m
        self.arity = arity
        self.live = new_marks(m.heap.budget, m.heap.size)
        self.live_slots = new_marks(m.heap.budget, m.frames_top())
        self.visited_frames = new_marks(m.heap.budget, m.frames_top())

    def collect(self) -> None:
        self.tidy_trail(False)
        self.mark_roots()
        self.tidy_trail(True)
        count_marks(self.live)
        self.move_roots()
        self.slide()

    def tidy_trail(self, marked: Flag) -> None:
        """Drop entries for cells that backtracking discards anyway and, once marked, for dead ones."""
        m = self.m
        choices = m.choices.cells
        trail = m.trail.cells
        kept: Index = 0
        choice: Index = 0
        while choice <= m.B:
            following = choice + CHOICE_SAVED + choices[choice + CHOICE_SIZE]
            start: Index = choices[choice + CHOICE_TRAIL]
            stop: Index = m.trail.size if choice == m.B else choices[following + CHOICE_TRAIL]
            choices[choice + CHOICE_TRAIL] = kept
            for entry in range(start, stop, 2):
                if trail[entry] < choices[choice + CHOICE_HEAP] and (
                    not marked or is_marked(self.live, trail[entry])
                ):
                    trail[kept] = trail[entry]
                    trail[kept + 1] = trail[entry + 1]
                    kept += 2
            choice = following
        m.trail.size = kept

    def mark_roots(self) -> None:
        m = self.m
        m.work.size = 0
        self.mark(tagged(DELAY_LIST, REF))
        self.mark(tagged(CURRENT_TABLE, REF))
        for i in range(self.arity):
            self.mark(m.registers.cells[i])
        self.mark_continuation(m.E, m.CP)
        choices = m.choices.cells
        choice: Index = 0
        while choice <= m.B:
            self.mark_continuation(choices[choice + CHOICE_E], choices[choice + CHOICE_CP])
            for i in range(choices[choice + CHOICE_SIZE]):
                self.mark(choices[choice + CHOICE_SAVED + i])
            choice += CHOICE_SAVED + choices[choice + CHOICE_SIZE]
        for entry in range(0, m.trail.size, 2):
            if m.trail.cells[entry + 1] != tagged(m.trail.cells[entry], REF):
                self.mark(m.trail.cells[entry + 1])  # an overwritten term, not a mere unbound variable

    def mark_continuation(self, frame: Index, address: Index) -> None:
        """Continuations share frames but not live maps, so a shared frame is read once by each."""
        m = self.m
        frames = m.frames.cells
        while frame:
            for i in range(live_count(m, frame, address)):
                slot = live_slot(m, frame, address, i)
                if add_mark(self.live_slots, slot):
                    self.mark(frames[slot])
            if not add_mark(self.visited_frames, frame):
                return
            address = frames[frame + FRAME_RETURN]
            frame = frames[frame + FRAME_PARENT]

    def mark(self, term: Cell) -> None:
        work = self.m.work
        heap = self.m.heap.cells
        while True:
            address = untag(term)
            if is_ref(term):
                self.mark_cell(address)
            elif is_heap_pointer(term):
                if kind(term) == LIST:
                    self.mark_cell(address + 1)
                    self.mark_cell(address)
                elif add_mark(self.live, address - 1):
                    for i in range(functor_arity(heap[address - 1]) - 1, -1, -1):
                        self.mark_cell(address + i)
            if work.size == 0:
                return
            term = pop(work)

    def mark_cell(self, address: Index) -> None:
        if add_mark(self.live, address) and is_heap_pointer(self.m.heap.cells[address]):
            push(self.m.work, self.m.heap.cells[address])

    def moved(self, term: Cell) -> Cell:
        return tagged(rank(self.live, untag(term)), kind(term)) if is_heap_pointer(term) else term

    def move_roots(self) -> None:
        m = self.m
        for i in range(self.arity):
            m.registers.cells[i] = self.moved(m.registers.cells[i])
        for slot in range(m.frames_top()):
            if is_marked(self.live_slots, slot):
                m.frames.cells[slot] = self.moved(m.frames.cells[slot])
        choices = m.choices.cells
        choice: Index = 0
        while choice <= m.B:
            choices[choice + CHOICE_HEAP] = rank(self.live, choices[choice + CHOICE_HEAP])
            saved = choice + CHOICE_SAVED
            choice = saved + choices[choice + CHOICE_SIZE]
            for i in range(saved, choice):
                choices[i] = self.moved(choices[i])
        m.HB = choices[m.B + CHOICE_HEAP]
        for entry in range(0, m.trail.size, 2):
            m.trail.cells[entry] = rank(self.live, m.trail.cells[entry])
            m.trail.cells[entry + 1] = self.moved(m.trail.cells[entry + 1])

    def slide(self) -> None:
        heap = self.m.heap
        size: Index = 0
        address: Index = 0
        while address < heap.size:
            if is_marked(self.live, address):
                heap.cells[size] = self.moved(heap.cells[address])
                size += 1
            elif address & 31 == 0 and rank(self.live, address + 31) == size:
                address += 30  # a whole word of garbage, but for its last cell
            address += 1
        heap.size = size
