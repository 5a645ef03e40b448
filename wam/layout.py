"""Where things are in frames, choice points, clauses, the heap and the code. `layout.pxd` repeats it."""

# An environment frame: the caller's frame and return address, then FRAME_SIZE permanent variables.
FRAME_PARENT, FRAME_RETURN, FRAME_SIZE, FRAME_SLOTS = range(4)

# A choice point: where to go on failure, the registers to restore, then CHOICE_SIZE saved cells.
(
    CHOICE_PREVIOUS,
    CHOICE_ALTERNATIVE,
    CHOICE_E,
    CHOICE_CP,
    CHOICE_HEAP,
    CHOICE_TRAIL,
    CHOICE_FRAMES,  # frames below this address are kept for the alternative
    CHOICE_SIZE,
    CHOICE_SAVED,
) = range(9)

# A clause: these fields, then the stored arguments of its head, then its stored body.
(
    CLAUSE_RANK,  # its place in the order: the generation that added it, negated by asserta/1
    CLAUSE_ERASED,  # the generation that erased it, or 0
    CLAUSE_CODE,  # the address of its code, or 0 if it has not been compiled
    CLAUSE_ORIGIN,  # the number of the source that it came from, or 0
    CLAUSE_HEAD,
) = range(5)

# A cursor, saved in a choice point before the call's arguments: the clauses that remain to be tried.
CURSOR_KEYED, CURSOR_WILD, CURSOR_INDEX, CURSOR_GENERATION, CURSOR_PURPOSE, CURSOR_ARGUMENTS = range(6)
TO_CALL, TO_READ, TO_RETRACT = range(3)

# A predicate's block in the code: where a call starts, its functor, and where one under tnot/1 does, or 0.
# BLOCK_TABLING is for the evaluation strategy to use.
BLOCK_ENTRY, BLOCK_KEY, BLOCK_NEGATED, BLOCK_TABLING = range(4)

# The heap starts with the delay list and, if it is being tracked, the table that the derivation serves.
DELAY_LIST, CURRENT_TABLE = range(2)
HEAP_MARGIN = 256  # cells that are free when a clause starts
SCRATCH_SIZE = 16  # cells that a scratch vector always has room for

# Fixed code addresses; `wam.code` puts the instructions there. The word before a return address
# points at its live map: a count, then the frame slots that are still needed after the return.
FAIL, NO_MORE, DROP_CHOICE, RETRY_ANSWERS, RETRY_GENERATOR = 0, 1, 2, 4, 5
NONE_LIVE, ALL_LIVE, SOLUTION, ANSWER_RETURN, CATCH_RETURN, CUT_TO_ARGUMENT = 6, 7, 9, 11, 13, 16
