cimport cython

from wam.access cimport allocate, pop, push
from wam.cells cimport *
from wam.machine cimport Machine
from wam.numbers cimport new_number
from wam.terms cimport new_list, new_skeleton

ctypedef Py_UCS4 Character

cdef enum:
    GAVE_UP = 0, MORE = 16, SMALL_DIGITS = 17

@cython.final
cdef class FactScanner:
    cdef str text
    cdef object operators, flags
    cdef readonly Index position, line
    cdef Index at, counted
    cpdef void move_to(self, str text, Index position, Index line)
    cpdef Cell next_fact(self, Machine m) except -1
    cdef Cell scan_term(self, Machine m) except? -1
    cdef Cell scan_operand(self, Machine m) except? -1
    cdef Cell scan_name(self, Machine m, str name) except -1
    cdef object scan_quoted(self)
    cdef Cell scan_number(self, Machine m) except? -1
    cdef Cell open(self, Machine m, Cell name) except -1
    cdef Cell scan_continuation(self, Machine m) except -1
    cdef Index reduce(self, Machine m, Index following) except -1
    cdef Cell scan_punctuation(self, Machine m) except -1
    cdef inline Character peek(self, Index ahead) noexcept
    cdef Flag skip_digits(self) noexcept
    cdef Character skip_layout(self) noexcept

cdef Flag continues_name(Character character) noexcept
