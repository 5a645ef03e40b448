from wam.access cimport argument, deref, pop, push
from wam.cells cimport *
from wam.machine cimport Machine
from wam.numbers cimport new_number, number_value
from wam.opcodes cimport *
from wam.terms cimport callable_functor, require_acyclic

cdef Cell apply_small(Index function, Cell left, Cell right) noexcept
cdef Cell apply(Machine m, Index function, Cell left, Cell right) except? -1
cdef Flag is_number(Cell term) noexcept
cpdef Cell evaluate(Machine m, Cell expression) except? -1
cdef void schedule(Machine m, Cell term)
cdef Cell apply_to_expressions(Machine m, Index function, Cell left, Cell right) except? -1
cdef Index compare_values(Machine m, Cell left, Cell right) except -1
