"""Which variables are still needed after each step. Jumps only go forward, so one pass back will do."""

from wam import opcodes as op
from wam.compiler.steps import LABEL, Step, Variable

NEVER_FALL_THROUGH = (op.EXECUTE, op.PROCEED, op.BACKTRACK, op.JUMP)
HARMLESS = (op.GET_LEVEL, op.GET_CHOICE, op.MOVE, op.PUT_VARIABLE, op.PUT_CONSTANT)


def analyse(steps: list[Step]) -> list[Step]:
    """Annotate the steps, and drop those whose only effect is a value that nothing reads."""
    kept = []
    live: set[Variable] = set()
    preferred: dict[Variable, int] = {}
    for step in reversed(steps):
        if step.opcode in HARMLESS and step.write not in live:
            continue
        kept.append(step)
        if step.opcode in NEVER_FALL_THROUGH:
            live = set()
        if step.opcode in (op.CALL, op.EXECUTE):
            preferred = {variable: register for register, variable in enumerate(step.reads)}
        step.preferred = preferred

        if step.target is not None or step.opcode == op.CALL:
            step.live = frozenset(live)
        if step.target is not None:
            if step.opcode == LABEL:
                step.target.live = frozenset(live)
            live |= step.target.live
        written = set() if step.write is None else {step.write}
        step.dying = frozenset(written.union(step.reads) - live)
        live -= written
        live.update(step.reads)
    return kept[::-1]
