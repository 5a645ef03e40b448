from wam.access cimport area, bind, claim, deref, functor_of, pop, push
from wam.cells cimport *
from wam.machine cimport Machine
from wam.numbers cimport is_float, number_value
from wam.opcodes cimport *

cpdef Flag unify(Machine m, Cell left, Cell right) except -1
cdef Flag unify_arguments(Machine m, Cell left, Cell right) except -1
cpdef Index compare(Machine m, Cell left, Cell right) except -1
cdef Index compare_tops(Machine m, Cell left, Cell right) except -1
cpdef Index type_of(Machine m, Cell term) noexcept
cdef Flag same_functor(Machine m, Cell left, Cell right) noexcept
cdef void push_arguments(Machine m, Cell left, Cell right)
cdef Flag first_visit(object visited, Cell left, Cell right) except -1
