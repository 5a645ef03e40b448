from wam.access cimport argument, functor_of
from wam.cells cimport *
from wam.copying cimport copy_term
from wam.machine cimport Machine
from wam.numbers cimport new_number
from wam.opcodes cimport *
from wam.terms cimport new_compound, new_list, new_skeleton
from wam.unify cimport compare, unify

cdef void _require_name(Cell name, Index arity)
