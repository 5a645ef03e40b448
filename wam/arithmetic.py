"""Evaluating and comparing arithmetic expressions."""

import cython

from wam.errors import evaluation_error, indicator, instantiation_error, type_error
from wam.functions import FUNCTION_NUMBERS, FUNCTIONS, WrongType, compute, result_bits

if not cython.compiled:
    from wam.access import argument, deref, pop, push
    from wam.cells import (
        BOX,
        FUNCTOR,
        LIST,
        NIL,
        Cell,
        Flag,
        Index,
        fits_small,
        functor_arity,
        functor_name,
        is_ref,
        is_small,
        kind,
        small,
        tagged,
        untag,
    )
    from wam.machine import Machine
    from wam.numbers import new_number, number_value
    from wam.opcodes import (
        ABS,
        AND,
        EQUAL,
        GREATER,
        LESS,
        MAXIMUM,
        MINIMUM,
        MINUS,
        MODULO,
        NEGATE,
        OR,
        PLUS,
        QUOTIENT,
        SHIFT_RIGHT,
        TIMES,
        XOR,
    )
    from wam.terms import callable_functor, require_acyclic


def apply_small(function: Index, left: Cell, right: Cell) -> Cell:
    """The fast path for two small integers. It returns 0 where it does not apply."""
    a = untag(left)
    b = untag(right)
    if function == PLUS:
        a += b
    elif function == MINUS:
        a -= b
    elif function == TIMES:
        estimate: float = a
        if not -1e18 < estimate * b < 1e18:
            return 0
        a *= b
    elif function == QUOTIENT and a >= 0 and b > 0:
        a //= b
    elif function == MODULO and a >= 0 and b > 0:
        a %= b
    elif function == MINIMUM:
        a = min(a, b)
    elif function == MAXIMUM:
        a = max(a, b)
    elif function == AND:
        a &= b
    elif function == OR:
        a |= b
    elif function == XOR:
        a ^= b
    elif function == SHIFT_RIGHT and 0 <= b < 64:
        a >>= b
    elif function == ABS:
        a = max(a, -a)
    elif function == NEGATE:
        a = -a
    else:
        return 0
    return small(a) if fits_small(a) else 0


def apply(m: Machine, function: Index, left: Cell, right: Cell) -> Cell:
    """Apply a function to two numbers. A function of fewer arguments ignores the rest."""
    if is_small(left & right):
        result = apply_small(function, left, right)
        if result:
            return result
    name, arity, _ = FUNCTIONS[function]
    operands = [number_value(m, left), number_value(m, right)][:arity]
    if name in ("**", "^", "<<", ">>"):
        m.program.budget.require(int(max(0, min(result_bits(name, operands), 1 << 62))) // 4)
    try:
        return new_number(m, compute(function, operands))
    except WrongType as wrong:
        raise type_error(wrong.args[0], new_number(m, wrong.args[1])) from None


def is_number(term: Cell) -> Flag:
    return is_small(term) or kind(term) == BOX


def evaluate(m: Machine, expression: Cell) -> Cell:
    """The value of an expression. `m.work` holds what is left to do, and `m.row` the values so far."""
    expression = deref(m.heap.cells, expression)
    if is_number(expression):
        return expression
    m.work.size = m.row.size = 0
    steps_left = m.heap.size
    push(m.work, expression)
    while m.work.size:
        term = pop(m.work)
        if is_number(term):
            push(m.row, term)
        elif kind(term) == FUNCTOR:  # a function whose operands are ready
            arity = pop(m.work)
            right = pop(m.row) if arity > 0 else small(0)
            left = pop(m.row) if arity > 1 else right
            push(m.row, apply(m, untag(term), left, right))
        elif is_ref(term):
            raise instantiation_error()
        else:
            steps_left -= 1
            if steps_left == 0:
                require_acyclic(m, expression)
            schedule(m, term)
    return m.row.cells[0]


def schedule(m: Machine, term: Cell) -> None:
    if kind(term) == LIST and argument(m, term, 1) == NIL:  # "a" is the code of a
        push(m.work, argument(m, term, 0))
        return
    key = callable_functor(m, term)
    arity = functor_arity(key)
    function = FUNCTION_NUMBERS.get((m.symbols.names[untag(functor_name(key))], arity))
    if function is None:
        raise type_error("evaluable", indicator(key))
    push(m.work, arity)
    push(m.work, tagged(function, FUNCTOR))
    for i in range(arity - 1, -1, -1):
        push(m.work, argument(m, term, i))


def apply_to_expressions(m: Machine, function: Index, left: Cell, right: Cell) -> Cell:
    left = evaluate(m, left)
    return apply(m, function, left, evaluate(m, right))


def compare_values(m: Machine, left: Cell, right: Cell) -> Index:
    """LESS, EQUAL or GREATER, exactly, also between an integer and a float."""
    this = number_value(m, evaluate(m, left))
    that = number_value(m, evaluate(m, right))
    if this != this or that != that:  # NaN, which only Python can supply
        raise evaluation_error("undefined")
    return LESS if this < that else EQUAL if this == that else GREATER
