cimport cython

from tabled.tables.fields cimport *
from wam.access cimport claim
from wam.cells cimport *
from wam.vector cimport Budget, Vector

@cython.final
cdef class CompletionStack:
    cdef Vector entries, leaders
    cdef Index push(self, Index table) except -1
    cdef Index height_from(self, Index entry) noexcept
    cdef Index table_at(self, Index entry, Index above) noexcept
    cdef Index leader(self) noexcept
    cdef Flag leads(self, Index entry) noexcept
    cdef void depend_on(self, Index entry) noexcept
    cdef Flag is_leader(self, Index entry) noexcept
    cdef int pop_component(self) except -1
