from wam.access cimport bind, deref, pop_choice, register
from wam.cells cimport *
from wam.clauses cimport Clauses
from wam.indexing cimport ClauseIndex
from wam.interning cimport load
from wam.layout cimport *
from wam.machine cimport Machine
from wam.modes cimport Modes
from wam.procedures cimport Procedure
from wam.tabling cimport Tabling
from wam.unify cimport unify

cdef class Selection(Procedure):
    cdef readonly Clauses clauses
    cdef readonly Cell module, key
    cdef Modes modes
    cdef Index tolerated
    cpdef Index run(self, Machine m) except -1
    cdef inline Index select(self, Machine m, Index purpose) except -1
    cpdef Index redo(self, Machine m) except -1
    cdef Flag pass_on(self, Machine m, ClauseIndex index, Index clause) except -1
    cdef inline Index width(self, Index purpose) noexcept
    cdef inline Index earlier(self, Index keyed, Index wild) noexcept
    cdef inline Index use(self, Machine m, Index clause, Index purpose) except -1
    cpdef void tidy(self, object machines)
