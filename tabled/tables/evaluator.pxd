from tabled.tables.answers cimport Answers
from tabled.tables.batch cimport AnswerBatch
from tabled.tables.completion cimport CompletionStack
from tabled.tables.dependencies cimport Dependencies
from tabled.tables.fields cimport *
from tabled.tables.space cimport Policy, TableSpace
from tabled.tables.subsumption cimport Subsumption
from wam.access cimport assign, pop_choice, push
from wam.cells cimport *
from wam.cleanup cimport cut_guarded
from wam.continuations cimport capture
from wam.interning cimport intern_row, intern_terms
from wam.layout cimport *
from wam.machine cimport Machine
from wam.marking cimport Marker
from wam.tabling cimport Tabling
from wam.terms cimport new_compound
from wam.vector cimport Budget

cdef class Evaluator(Tabling):
    cdef readonly Answers answers
    cdef readonly TableSpace space
    cdef readonly Dependencies dependencies
    cdef AnswerBatch batch
    cdef Subsumption subsumption
    cdef CompletionStack stack

    cdef Index resolve(self, Machine m, Index table, Index sign, Index clauses) except -1
    cdef void answer_added(self, Index entry) noexcept
    cdef void completed_early(self, Index entry) noexcept
    cdef void caught_up(self, Index consumer, Index count) noexcept
    cdef int pop_component(self) except -1
    cdef inline Index status(self, Index table) noexcept
    cdef Index call(self, Machine m, Index predicate, Index arity, Index clauses) except -1
    cdef Index negative_call(self, Machine m, Index predicate, Index arity, Index clauses) except -1
    cdef void attach(self, Index entry, Index general)
    cdef inline Index table_for(self, Machine m, Index block, Index sign) except -1
    cdef inline int intern_call(self, Machine m, Policy policy, Index sign) except -1
    cdef inline Index use(self, Machine m, Index table, Index sign, Index clauses) except -1
    cdef int require_own(self, Machine m, Index table) except -1
    cdef Index begin(self, Index table) except -1
    cdef int push_generator(self, Machine m, Index entry, Index sign) except -1
    cdef Index run_clauses(self, Machine m, Index entry, Index clauses) except -1
    cdef Index pop_generator(self, Machine m) except -1
    cdef inline Index use_complete(self, Machine m, Index table, Index sign) except -1
    cdef Index new_answer(self, Machine m) except -1
    cdef inline int announce(self, Machine m, Index table) except -1
    cdef Flag takes_rows(self, Machine m, Cells columns, Index start, Index count) except -1
    cdef int new_row(self, Machine m, Cells row, Index start) except -1
    cdef int flush(self, Machine m) except -1
    cdef Index pass_on(self, Machine m, Index reader, Index table, Index number) except -1
    cdef Index next_answer(self, Machine m) except -1
    cdef Index depend_on(self, Machine m, Index table) except -1
    cpdef Index depth(self) except -1
    cpdef Flag can_discard(self, Machine m, Index depth, Index choice) except -1
    cpdef void discard(self, Index depth)
