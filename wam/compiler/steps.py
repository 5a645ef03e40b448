"""Instructions before registers are allocated."""

from attrs import define, field

# A variable of the clause has its slot number. The compiler's own are negative.
Variable = int

# Steps that are not instructions.
LABEL = -1  # where `target` is
SPILL = -2  # save what is live at `target`, so that the branches to come agree on the frame


@define(eq=False)
class Label:
    live: frozenset[Variable] = frozenset()
    alternative: bool = False  # reached by backtracking, when no register holds anything
    address: int = 0


@define
class Step:
    """The operands are assembled in the order of these fields. A call's `reads` are its arguments."""

    opcode: int
    write: Variable | None = None
    reads: list[Variable] = field(factory=list)
    literals: list[int] = field(factory=list)
    target: Label | None = None

    # Set by the liveness analysis.
    dying: frozenset[Variable] = frozenset()  # operands that are not needed afterwards
    live: frozenset[Variable] | None = None  # all that is needed afterwards, for calls and branches
    preferred: dict[Variable, int] = field(factory=dict)  # where the next call wants each argument
