"""The instruction set. `opcodes.pxd` repeats it as a C enum, so dispatch is a switch.

Only SAVE and LOAD touch permanent variables, and every variable lives on the heap, so there are
no separate X and Y forms and no unsafe variables. The operands are listed in `wam.listing`.
"""

(
    # Moving terms
    MOVE,
    SAVE,
    LOAD,
    PUT_VARIABLE,
    PUT_CONSTANT,
    PUT_LIST,
    PUT_STRUCTURE,
    # Unification
    GET_VALUE,
    GET_CONSTANT,
    GET_LIST,
    GET_LIST_VARIABLES,  # GET_LIST, UNIFY_VARIABLE, UNIFY_VARIABLE
    GET_LIST_VALUE,  # GET_LIST, UNIFY_VALUE, UNIFY_VARIABLE
    GET_STRUCTURE,
    UNIFY_VARIABLE,
    UNIFY_VALUE,
    UNIFY_CONSTANT,
    RESERVE,
    # Arithmetic and tests
    ADD,
    ADD_CONSTANT,
    APPLY,
    EVALUATE,
    COMPARE_VALUES,
    COMPARE_CONSTANT,
    COMPARE_TERMS,
    TEST_TYPE,
    # Calls
    ALLOCATE,
    DEALLOCATE,
    CALL,
    EXECUTE,
    PROCEED,
    JUMP,
    # Choices
    SWITCH,
    TRY,
    RETRY,
    TRUST,
    TRY_ELSE,
    TRUST_ELSE,
    BACKTRACK,
    GET_LEVEL,
    GET_CHOICE,
    CUT,
    SOFT_CUT,
    EXIT_CATCH,
    # Procedures written in Python
    ENTER,
    REDO,
    # Tabling
    TABLED_CALL,
    NEGATIVE_CALL,
    NEW_ANSWER,
    NEXT_ANSWER,
    EXHAUSTED,
    # Back to Python
    SUCCEED,
    HALT,
) = range(52)

# A comparison's operand is the set of orders that satisfy it.
LESS, EQUAL, GREATER = 1, 2, 4

# TEST_TYPE's operand is the set of types that satisfy it.
VARIABLE_TYPE, FLOAT_TYPE, INTEGER_TYPE, ATOM_TYPE, COMPOUND_TYPE = 1, 2, 4, 8, 16

# The first evaluable functions, which have a fast path for small integers.
PLUS, MINUS, TIMES, QUOTIENT, MODULO, MINIMUM, MAXIMUM, AND, OR, XOR, SHIFT_RIGHT, ABS, NEGATE = range(13)
