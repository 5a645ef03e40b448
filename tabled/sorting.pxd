from wam.access cimport push
from wam.cells cimport *
from wam.machine cimport Machine
from wam.opcodes cimport *
from wam.unify cimport compare
from wam.vector cimport Vector

cpdef object sort_by_keys(Machine m, object items, object keys, Flag descending, Flag unique)
cdef void merge_runs(Machine m, Vector source, Vector target, Index width, Index out_of_order)
