# Inline twin of cells.py.
from cpython cimport array
from cpython.buffer cimport PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

# Cell is not the type of Index, so the C compiler knows that storing a cell changes no size or register.
cdef extern from *:
    ctypedef int64_t Cell "long long"

ctypedef Py_ssize_t Index
ctypedef bint Flag
ctypedef Cell* Cells

cdef enum:
    REF, STRUCT, LIST, BOX, SLOT, BARRIER, FUNCTOR
    CONSTANT = 8, ATOM = 12, INT = 15
    NIL = 12, DOT = 28, TRUE = 44, BANG = 60, COMMA = 76, SEMICOLON = 92, ARROW = 108
    SOFT_ARROW = 124, BAR = 140, COLON = 156, CALL_ATOM = 172, FLOAT_BOX = 188, INTEGER_BOX = 204
    NECK = 220, USER = 236, SYSTEM = 252
    LANES = 112

cdef inline Cell tagged(Cell value, Cell tag) noexcept:
    return <Cell>(<uint64_t>value << 4) | tag

cdef inline Cell untag(Cell cell) noexcept:
    return cell >> 4

cdef inline Cell kind(Cell cell) noexcept:
    return cell & 7

cdef inline Cell small(Cell value) noexcept:
    return tagged(value, INT)

cdef inline Flag fits_small(Cell value) noexcept:
    return -(<Cell>1 << 59) <= value < <Cell>1 << 59

cdef inline Flag is_ref(Cell cell) noexcept:
    return cell & 15 == REF

cdef inline Flag is_slot(Cell cell) noexcept:
    return cell & 15 == SLOT

cdef inline Flag is_barrier(Cell cell) noexcept:
    return cell & 15 == BARRIER

cdef inline Flag is_atom(Cell cell) noexcept:
    return cell & 15 == ATOM

cdef inline Flag is_small(Cell cell) noexcept:
    return cell & 15 == INT

cdef inline Flag is_constant(Cell cell) noexcept:
    return cell & CONSTANT != 0

cdef inline Flag is_compound(Cell cell) noexcept:
    return STRUCT <= cell & 7 <= LIST

cdef inline Flag has_arguments(Cell cell) noexcept:
    return STRUCT <= cell & 7 <= BOX

cdef inline Flag is_heap_pointer(Cell cell) noexcept:
    return cell & 15 <= BOX

cdef inline Cell functor(Cell name, Index arity) noexcept:
    return <Cell>arity << 36 | name & ~15 | FUNCTOR

cdef inline Cell functor_name(Cell cell) noexcept:
    return cell & 0xFFFFFFFF0LL | ATOM

cdef inline Index functor_arity(Cell cell) noexcept:
    return cell >> 36

cdef inline Cell mix(Cell code, Cell cell) noexcept:
    return <Cell>(<uint64_t>(code ^ cell) * 0x9E3779B97F4A7C15ULL)

cdef inline Cell finish(Cell code) noexcept:
    return <Cell>(<uint64_t>mix(code, <Cell>(<uint64_t>code >> 32)) >> 33)

cdef inline Cell float_to_bits(double value) noexcept:
    cdef Cell bits = 0
    memcpy(&bits, &value, 8)
    return bits

cdef inline double bits_to_float(Cell bits) noexcept:
    cdef double value = 0
    memcpy(&value, &bits, 8)
    return value

cdef inline Cells view(array.array storage) noexcept:
    return <Cells>storage.data.as_voidptr

cdef inline Cells view_of_mapping(object mapping) except NULL:
    cdef Py_buffer buffer
    PyObject_GetBuffer(mapping, &buffer, PyBUF_WRITABLE)
    cdef Cells cells = <Cells>buffer.buf
    PyBuffer_Release(&buffer)
    return cells

cdef inline object resized(array.array storage, Index size):
    array.resize(storage, size)
    return storage
