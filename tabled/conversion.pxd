from wam.access cimport deref, functor_of, new_variable
from wam.cells cimport *
from wam.machine cimport Machine
from wam.numbers cimport new_number, number_value
from wam.terms cimport new_list, new_skeleton, require_acyclic

cpdef Cell to_cell(Machine m, object value, object variables=*) except? -1
cdef Cell open_compound(Machine m, object value, object pending) except? -1
cdef Cell atomic_cell(Machine m, object value) except? -1
cdef Cell atom_named(Machine m, object name) except -1
cdef object convert(Machine m, Cell root, object name_variable, Flag for_host)
cdef object atomic_value(Machine m, Cell term, object name_variable, Flag for_host)
