from wam.access cimport allocate, area, functor_of
from wam.cells cimport *
from wam.machine cimport Machine

cpdef Flag is_float(Machine m, Cell term) noexcept
cdef Cell new_float(Machine m, double value) except -1
cpdef Cell new_number(Machine m, object value) except? -1
cpdef object number_value(Machine m, Cell term)
