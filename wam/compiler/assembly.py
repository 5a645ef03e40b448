"""From steps to code: registers, frame slots, live maps and heap checks.

A variable stays in a register until a call or a choice point, and is saved only if it is needed
after one. So a path through a clause that needs no frame makes none.
"""

from collections import defaultdict
from collections.abc import Iterable

from attrs import define, field

from wam import opcodes as op
from wam.cells import Index, functor_arity
from wam.code import Code
from wam.compiler.steps import LABEL, SPILL, Label, Step, Variable
from wam.layout import HEAP_MARGIN


@define
class State:
    """What is known at one point of one path through the clause."""

    registers: dict[Variable, int]
    saved: set[Variable] = field(factory=set)
    has_frame: bool = False
    room: int = HEAP_MARGIN  # heap cells that are sure to be free

    def only(self, live: frozenset[Variable]) -> "State":
        registers = {variable: x for variable, x in self.registers.items() if variable in live}
        return State(registers, set(self.saved), self.has_frame, self.room)

    def meet(self, other: "State") -> "State":
        assert self.has_frame == other.has_frame
        registers = dict(self.registers.items() & other.registers.items())
        return State(registers, self.saved & other.saved, self.has_frame, min(self.room, other.room))


class Assembler:
    def __init__(self, code: Code, parameters: list[Variable], steps: list[Step]) -> None:
        self.code = code
        self.steps = steps
        self.words: list[int | Label] = []
        self.frame_sizes: list[int] = []  # where ALLOCATE's operands are in `words`
        self.last_list: int | None = None  # where the last GET_LIST is
        self.labels: list[Label] = []
        self.slots: dict[Variable, int] = {}
        self.arrivals: defaultdict[Label, list[State]] = defaultdict(list)
        # Registers below this are kept for arguments.
        calls = (step for step in steps if step.opcode in (op.CALL, op.EXECUTE))
        self.first_temporary = self.register_count = max([len(parameters), *(len(c.reads) for c in calls)])
        self.reachable = True
        used = frozenset(variable for step in steps for variable in step.reads)
        self.enter(State({variable: x for x, variable in enumerate(parameters)}).only(used))

    def assemble(self) -> Index:
        for step in self.steps:
            if step.opcode == LABEL:
                self.place(step)
            elif self.reachable:
                self.translate(step)
        for position in self.frame_sizes:
            self.words[position] = len(self.slots)
        for label in self.labels:
            label.address += len(self.code.words)
        self.code.need_registers(self.register_count)
        return self.code.emit([word.address if isinstance(word, Label) else word for word in self.words])

    def enter(self, state: State) -> None:
        self.state = state
        self.taken = set(state.registers.values())
        temporaries = range(self.register_count - 1, self.first_temporary - 1, -1)
        self.spare = [x for x in temporaries if x not in self.taken]

    def translate(self, step: Step) -> None:
        match step.opcode:
            case op.CALL | op.EXECUTE:
                self.call(step)
            case op.PROCEED:
                self.deallocate()
                self.words.append(op.PROCEED)
            case _ if step.opcode == SPILL:
                assert step.target is not None
                self.save(step.target.live)
            case _:
                self.instruction(step)
        self.reachable = step.opcode not in (op.EXECUTE, op.PROCEED, op.BACKTRACK, op.JUMP)

    def instruction(self, step: Step) -> None:
        if step.opcode == op.PUT_VARIABLE:  # it makes its own check
            self.state.room = max(0, self.state.room - 1)
        self.reserve(heap_need(step))
        reads = [self.read(variable, step) for variable in step.reads]
        if step.target is not None:
            if step.opcode == op.TRY_ELSE:
                self.save(step.target.live)
            self.arrivals[step.target].append(self.state.only(step.target.live))
        for variable in step.dying - {step.write}:
            self.release(variable)
        write = [] if step.write is None else [self.assign(step.write, step)]
        if step.write is not None and step.write in step.dying:
            self.release(step.write)
        if not (step.opcode == op.MOVE and write == reads):
            self.words += [step.opcode, *write, *reads, *step.literals]
            self.merge(step.opcode)
        if step.target is not None and step.live is not None:
            self.words.append(step.target)
            self.enter(self.state.only(step.live))

    def merge(self, opcode: int) -> None:
        """Make one instruction of the commonest three, if the last one has completed them."""
        start = self.last_list
        if opcode == op.GET_LIST:
            self.last_list = len(self.words) - 2
        elif opcode == op.UNIFY_VARIABLE and start is not None and start + 6 == len(self.words):
            _, subject, first, head, _, tail = self.words[start:]
            if first in (op.UNIFY_VARIABLE, op.UNIFY_VALUE):
                merged = op.GET_LIST_VALUE if first == op.UNIFY_VALUE else op.GET_LIST_VARIABLES
                self.words[start:] = [merged, subject, head, tail]
                self.last_list = None

    def place(self, step: Step) -> None:
        label = step.target
        assert label is not None
        states = self.arrivals[label] + ([self.state.only(label.live)] if self.reachable else [])
        self.reachable = bool(states)
        if not states:
            return
        state = states[0]
        for other in states[1:]:
            state = state.meet(other)
        if label.alternative:
            self.words.append(self.live_map(label.live))
            state.registers, state.room = {}, 0
        label.address = len(self.words)
        self.labels.append(label)
        self.enter(state)

    def call(self, step: Step) -> None:
        if step.live is not None:
            self.save(step.live)
        self.pass_arguments(step.reads)
        if step.live is None:
            self.deallocate()
            self.words += [op.EXECUTE, *step.literals]
        else:
            self.words += [op.CALL, *step.literals, self.live_map(step.live)]
            self.enter(State({}, self.state.saved, has_frame=True, room=0))

    def pass_arguments(self, arguments: list[Variable]) -> None:
        """Move all at once: never overwrite a register that another move has yet to read."""
        registers = self.state.registers
        moves = {x: registers[v] for x, v in enumerate(arguments) if registers.get(v, x) != x}
        while moves:
            sources = set(moves.values())
            ready = [x for x in moves if x not in sources]
            for x in ready:
                self.words += [op.MOVE, x, moves.pop(x)]
            if not ready:  # only cycles are left, and they are all among the argument registers
                x, scratch = next(iter(moves)), self.temporary()
                self.words += [op.MOVE, scratch, x]
                moves = {to: scratch if source == x else source for to, source in moves.items()}
        for x, variable in enumerate(arguments):
            if variable not in registers:
                self.words += [op.LOAD, x, self.slots[variable]]

    def save(self, variables: Iterable[Variable]) -> None:
        if not self.state.has_frame:
            self.state.has_frame = True
            self.words += [op.ALLOCATE, 0]
            self.frame_sizes.append(len(self.words) - 1)
        for variable in sorted(set(variables) - self.state.saved):
            slot = self.slots.setdefault(variable, len(self.slots))
            self.words += [op.SAVE, self.state.registers[variable], slot]
            self.state.saved.add(variable)

    def deallocate(self) -> None:
        if self.state.has_frame:
            self.words.append(op.DEALLOCATE)

    def live_map(self, live: frozenset[Variable]) -> Index:
        return self.code.live_map(tuple(sorted(self.slots[variable] for variable in live)))

    def reserve(self, cells: int) -> None:
        if cells > self.state.room:
            self.words += [op.RESERVE, cells]
            self.state.room = cells + HEAP_MARGIN
        self.state.room -= cells

    def read(self, variable: Variable, step: Step) -> int:
        if variable not in self.state.registers:
            self.words += [op.LOAD, self.assign(variable, step), self.slots[variable]]
        return self.state.registers[variable]

    def assign(self, variable: Variable, step: Step) -> int:
        x = step.preferred.get(variable)
        if x is None or x in self.taken:
            x = self.temporary()
        self.taken.add(x)
        self.state.registers[variable] = x
        return x

    def temporary(self) -> int:
        if self.spare:
            return self.spare.pop()
        self.register_count += 1
        return self.register_count - 1

    def release(self, variable: Variable) -> None:
        x = self.state.registers.pop(variable)
        self.taken.remove(x)
        if x >= self.first_temporary:
            self.spare.append(x)


def heap_need(step: Step) -> int:
    """The cells that a step, and the UNIFY steps after it, may add to the heap without a check."""
    match step.opcode:
        case op.PUT_LIST | op.GET_LIST:
            return 2
        case op.PUT_STRUCTURE | op.GET_STRUCTURE:
            return 1 + functor_arity(step.literals[0])
    return 0
