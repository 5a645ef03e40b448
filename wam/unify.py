"""Unification and the standard order of terms.

Both walk two terms together. A walk that takes more steps than the heap has cells has met a cycle
or heavy sharing, and from then on visits each pair once.
"""

import cython

if not cython.compiled:
    from wam.access import area, bind, claim, deref, functor_of, pop, push
    from wam.cells import (
        BOX,
        Cell,
        Flag,
        Index,
        functor_arity,
        functor_name,
        has_arguments,
        is_atom,
        is_constant,
        is_ref,
        is_small,
        kind,
        untag,
    )
    from wam.machine import Machine
    from wam.numbers import is_float, number_value
    from wam.opcodes import (
        ATOM_TYPE,
        COMPOUND_TYPE,
        EQUAL,
        FLOAT_TYPE,
        GREATER,
        INTEGER_TYPE,
        LESS,
        VARIABLE_TYPE,
    )


def unify(m: Machine, left: Cell, right: Cell) -> Flag:
    m.work.size = 0
    steps: Index = 0
    visited: set[object] | None = None
    while True:
        left = deref(m.heap.cells, left)
        right = deref(m.heap.cells, right)
        if left == right:
            pass
        elif is_ref(left) and (not is_ref(right) or right < left):  # the younger variable is bound
            bind(m, left, right)
        elif is_ref(right):
            bind(m, right, left)
        elif is_constant(left & right) or not same_functor(m, left, right):
            return False
        else:
            steps += 1
            if steps > m.heap.size and visited is None:
                visited = set()
            if (visited is None or first_visit(visited, left, right)) and not unify_arguments(m, left, right):
                return False
        if m.work.size == 0:
            return True
        right = pop(m.work)
        left = pop(m.work)


def unify_arguments(m: Machine, left: Cell, right: Cell) -> Flag:
    """Settle each pair with a constant against a constant or variable, and stack the others."""
    heap = m.heap.cells
    these = area(m, left)
    those = area(m, right)
    for i in range(functor_arity(functor_of(m, left)) - 1, -1, -1):
        this = deref(heap, these[untag(left) + i])
        that = deref(heap, those[untag(right) + i])
        if is_constant(this & that):
            if this != that:
                return False
        elif is_constant(this) and is_ref(that):
            bind(m, that, this)
        elif is_constant(that) and is_ref(this):
            bind(m, this, that)
        else:
            push(m.work, this)
            push(m.work, that)
    return True


def compare(m: Machine, left: Cell, right: Cell) -> Index:
    """LESS, EQUAL or GREATER."""
    m.work.size = 0
    steps: Index = 0
    visited: set[object] | None = None
    while True:
        left = deref(m.heap.cells, left)
        right = deref(m.heap.cells, right)
        if left != right:
            order = compare_tops(m, left, right)
            if order != EQUAL:
                return order
            steps += 1
            if steps > m.heap.size and visited is None:
                visited = set()
            if visited is None or first_visit(visited, left, right):
                push_arguments(m, left, right)
        if m.work.size == 0:
            return EQUAL
        right = pop(m.work)
        left = pop(m.work)


def compare_tops(m: Machine, left: Cell, right: Cell) -> Index:
    """Order two different cells. EQUAL leaves the decision to their arguments."""
    if is_small(left & right):
        return LESS if left < right else GREATER
    left_type = type_of(m, left)
    right_type = type_of(m, right)
    if left_type != right_type:
        return LESS if left_type < right_type else GREATER
    if left_type == COMPOUND_TYPE:
        left = functor_of(m, left)
        right = functor_of(m, right)
        if left == right:
            return EQUAL
        if functor_arity(left) != functor_arity(right):
            return LESS if functor_arity(left) < functor_arity(right) else GREATER
        left = functor_name(left)
        right = functor_name(right)
    if is_atom(left):
        names = m.symbols.names
        return LESS if names[untag(left)] < names[untag(right)] else GREATER
    if has_arguments(left) or has_arguments(right):
        this, that = number_value(m, left), number_value(m, right)
        if (this != this) != (that != that):  # NaN comes before other floats
            return LESS if this != this else GREATER
        return LESS if this < that else GREATER if this > that else EQUAL
    return LESS if left < right else GREATER


def type_of(m: Machine, term: Cell) -> Index:
    """The type of a dereferenced term. Types are numbered in their standard order."""
    if is_ref(term):
        return VARIABLE_TYPE
    if is_atom(term):
        return ATOM_TYPE
    if kind(term) == BOX:
        return FLOAT_TYPE if is_float(m, term) else INTEGER_TYPE
    return COMPOUND_TYPE if has_arguments(term) else INTEGER_TYPE


def same_functor(m: Machine, left: Cell, right: Cell) -> Flag:
    return kind(left) == kind(right) and has_arguments(left) and functor_of(m, left) == functor_of(m, right)


def push_arguments(m: Machine, left: Cell, right: Cell) -> None:
    """Stack the pairs of arguments, the first on top, so that a list needs constant room."""
    arity = functor_arity(functor_of(m, left))
    top = claim(m.work, 2 * arity) + 2 * arity
    for i in range(arity):
        m.work.cells[top - 2 * i - 2] = area(m, left)[untag(left) + i]
        m.work.cells[top - 2 * i - 1] = area(m, right)[untag(right) + i]


def first_visit(visited: object, left: Cell, right: Cell) -> Flag:
    assert isinstance(visited, set)
    size = len(visited)
    visited.add((left, right))
    return len(visited) > size
