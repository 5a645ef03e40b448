from wam.access cimport claim, pop_choice, push
from wam.cells cimport *
from wam.cleanup cimport cut_guarded
from wam.copying cimport copy_back, copy_to
from wam.layout cimport *
from wam.machine cimport Machine
from wam.procedures cimport Procedure
from wam.tabling cimport Tabling
from wam.unify cimport unify
from wam.vector cimport Budget, Vector

cdef class Catch(Procedure):
    cpdef Index run(self, Machine m) except -1

cdef class Ball:
    cdef Vector cells
    cdef void draw(self, Machine m, object sketch, Index place)
    cdef Cell land(self, Machine m) except? -1

cpdef Index unwind(Machine m, Tabling tabling, object thrown) except -1
cdef Index throw(Machine m, Tabling tabling, Ball ball) except -1
cdef Index own_choice(Machine m, Index frame, Index choice) noexcept
cdef int restore(Machine m, Tabling tabling, Index choice, Index depth) except -1
cdef Index recover(Machine m) except -1
cdef Flag would_catch(Machine m, Index frame, Ball ball) except -1
