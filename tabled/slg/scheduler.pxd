from tabled.slg.components cimport Components
from tabled.slg.consumers cimport Consumers
from tabled.slg.simplification cimport Simplifier
from tabled.tables.evaluator cimport Evaluator
from tabled.tables.fields cimport *
from wam.access cimport assign, pop, push
from wam.cells cimport *
from wam.layout cimport *
from wam.machine cimport Machine
from wam.marking cimport Marker
from wam.vector cimport Budget, Vector

cdef class SLG(Evaluator):
    cdef Consumers consumers
    cdef Index waiters
    cdef Components components
    cdef Simplifier simplifier
    cdef Vector agenda

    cdef Index resolve(self, Machine m, Index table, Index sign, Index clauses) except -1
    cdef Index suspend(self, Machine m, Index table, Index sign) except -1
    cdef void attach(self, Index entry, Index general)
    cdef inline void link(self, Index consumer, Index field, Index head) noexcept
    cdef void caught_up(self, Index consumer, Index count) noexcept
    cdef void answer_added(self, Index entry) noexcept
    cdef void completed_early(self, Index entry) noexcept
    cdef inline void wake(self, Index head) noexcept
    cdef Index exhausted(self, Machine m) except -1
    cdef inline Index resume(self, Machine m, Index consumer) except -1
    cdef inline int complete_from(self, Machine m, Index first) except -1
    cdef int pop_component(self) except -1
    cdef Flag unblock(self, Machine m, Index leader) except -1
    cdef Index next_incomplete(self, Index leader) except? -1
    cdef Flag release_waiters(self, Index table) except -1
