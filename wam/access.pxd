# Inline twin of access.py.
from wam.cells cimport DOT, LIST, REF, Cell, Cells, Index, functor, is_constant, is_ref, kind, tagged, untag
from wam.layout cimport CHOICE_HEAP, CHOICE_PREVIOUS, HEAP_MARGIN
from wam.machine cimport Machine
from wam.vector cimport Vector

cdef inline int push(Vector vector, Cell cell) except -1:
    if vector.size == vector.capacity:
        vector.reserve(1)
    vector.cells[vector.size] = cell
    vector.size += 1
    return 0

cdef inline Cell pop(Vector vector) noexcept:
    vector.size -= 1
    return vector.cells[vector.size]

cdef inline Index claim(Vector vector, Index size) except -1:
    if size > vector.capacity - vector.size:
        vector.reserve(size)
    vector.size += size
    return vector.size - size

cdef inline Index allocate(Machine m, Index size) except -1:
    cdef Index start = m.heap.size
    if size + HEAP_MARGIN > m.heap.capacity - start:
        m.heap.reserve(size + HEAP_MARGIN)
    m.heap.size = start + size
    return start

cdef inline Cell new_variable(Machine m) except -1:
    cdef Index address = allocate(m, 1)
    m.heap.cells[address] = tagged(address, REF)
    return tagged(address, REF)

cdef inline Cell deref(Cells heap, Cell cell) noexcept:
    cdef Cell target
    while is_ref(cell):
        target = heap[untag(cell)]
        if target == cell:
            break
        cell = target
    return cell

cdef inline Cells area(Machine m, Cell term) noexcept:
    return m.store.terms.cells if is_constant(term) else m.heap.cells

cdef inline Cell functor_of(Machine m, Cell term) noexcept:
    return functor(DOT, 2) if kind(term) == LIST else area(m, term)[untag(term) - 1]

cdef inline Cell argument(Machine m, Cell term, Index index) noexcept:
    return deref(m.heap.cells, area(m, term)[untag(term) + index])

cdef inline Cell register(Machine m, Index index) noexcept:
    return deref(m.heap.cells, m.registers.cells[index])

cdef inline int assign(Machine m, Index address, Cell cell) except -1:
    cdef Index top
    if address < m.HB:
        top = m.trail.size
        if top + 2 > m.trail.capacity:
            m.trail.reserve(2)
        m.trail.cells[top] = address
        m.trail.cells[top + 1] = m.heap.cells[address]
        m.trail.size = top + 2
    m.heap.cells[address] = cell
    return 0

cdef inline int bind(Machine m, Cell variable, Cell cell) except -1:
    return assign(m, untag(variable), cell)

cdef inline void cut(Machine m, Index choice) noexcept:
    m.B = choice
    m.HB = m.choices.cells[choice + CHOICE_HEAP]

cdef inline void pop_choice(Machine m) noexcept:
    cut(m, m.choices.cells[m.B + CHOICE_PREVIOUS])
