"""The smallest steps of the machine. `access.pxd` holds the inlined C form of each name."""

from wam.cells import DOT, LIST, REF, Cell, Cells, Index, functor, is_constant, is_ref, kind, tagged, untag
from wam.layout import CHOICE_HEAP, CHOICE_PREVIOUS, HEAP_MARGIN
from wam.machine import Machine
from wam.vector import Vector


def push(vector: Vector, cell: Cell) -> None:
    if vector.size == vector.capacity:
        vector.reserve(1)
    vector.cells[vector.size] = cell
    vector.size += 1


def pop(vector: Vector) -> Cell:
    vector.size -= 1
    return vector.cells[vector.size]


def claim(vector: Vector, size: Index) -> Index:
    """Append `size` cells for the caller to fill, and return where they start."""
    if size > vector.capacity - vector.size:
        vector.reserve(size)
    vector.size += size
    return vector.size - size


def allocate(m: Machine, size: Index) -> Index:
    """Claim heap cells, leaving the margin free. The heap may move, but no term changes address."""
    start = claim(m.heap, size + HEAP_MARGIN)
    m.heap.size -= HEAP_MARGIN
    return start


def new_variable(m: Machine) -> Cell:
    address = allocate(m, 1)
    m.heap.cells[address] = tagged(address, REF)
    return tagged(address, REF)


def deref(heap: Cells, cell: Cell) -> Cell:
    while is_ref(cell):
        target = heap[untag(cell)]
        if target == cell:
            break
        cell = target
    return cell


def area(m: Machine, term: Cell) -> Cells:
    """The array that a term's arguments are in."""
    return m.store.terms.cells if is_constant(term) else m.heap.cells


def functor_of(m: Machine, term: Cell) -> Cell:
    return functor(DOT, 2) if kind(term) == LIST else area(m, term)[untag(term) - 1]


def argument(m: Machine, term: Cell, index: Index) -> Cell:
    """An argument, counted from 0 and dereferenced."""
    return deref(m.heap.cells, area(m, term)[untag(term) + index])


def register(m: Machine, index: Index) -> Cell:
    return deref(m.heap.cells, m.registers.cells[index])


def assign(m: Machine, address: Index, cell: Cell) -> None:
    """Change a heap cell until backtracking."""
    if address < m.HB:
        top = claim(m.trail, 2)
        m.trail.cells[top] = address
        m.trail.cells[top + 1] = m.heap.cells[address]
    m.heap.cells[address] = cell


def bind(m: Machine, variable: Cell, cell: Cell) -> None:
    assign(m, untag(variable), cell)


def cut(m: Machine, choice: Index) -> None:
    m.B = choice
    m.HB = m.choices.cells[choice + CHOICE_HEAP]


def pop_choice(m: Machine) -> None:
    cut(m, m.choices.cells[m.B + CHOICE_PREVIOUS])
