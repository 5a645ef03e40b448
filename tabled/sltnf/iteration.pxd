from tabled.tables.evaluator cimport Evaluator
from tabled.tables.fields cimport *
from wam.access cimport push
from wam.cells cimport *
from wam.layout cimport *
from wam.machine cimport Machine
from wam.vector cimport Budget, Vector

cdef class SLTNF(Evaluator):
    cdef Index round, changes, loops
    cdef Vector assumed

    cdef Index resolve(self, Machine m, Index table, Index sign, Index clauses) except -1
    cdef Flag has_run(self, Index entry) noexcept
    cdef Index expand(self, Machine m, Index entry) except -1
    cdef Index cut_loop(self, Machine m, Index table, Index sign) except -1
    cdef void attach(self, Index entry, Index general)
    cdef void answer_added(self, Index entry) noexcept
    cdef void start_round(self, Index leader) noexcept
    cdef Index exhausted(self, Machine m) except -1
    cdef Index next_to_run(self, Index leader) noexcept
    cdef Index rerun(self, Machine m, Index entry, Index leader_entry) except -1
    cdef Flag needs_another_round(self, Index leader) except -1
    cdef Flag is_doubtful(self, Index table) noexcept
    cdef void finish(self, Index first)
    cdef int complete(self, Index table) except -1
    cdef int pop_component(self) except -1
