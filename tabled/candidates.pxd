from wam.cells cimport *
from wam.indexing cimport ClauseIndex
from wam.interning cimport load
from wam.layout cimport *
from wam.machine cimport Machine
from wam.metacall cimport spread_arguments
from wam.selection cimport Selection
from wam.terms cimport callable_functor, new_compound, new_list

cdef object candidates(Machine m, Selection selection)
cpdef Cell candidate_clauses(Machine m, Selection selection, Cell goal) except? -1
