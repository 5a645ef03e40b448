cimport cython

from tabled.slg.consumers cimport Consumers
from tabled.tables.completion cimport CompletionStack
from tabled.tables.fields cimport *
from tabled.tables.space cimport TableSpace
from wam.access cimport pop, push
from wam.cells cimport *
from wam.vector cimport Vector

@cython.final
cdef class Components:
    cdef TableSpace space
    cdef CompletionStack stack
    cdef Consumers consumers
    cdef Index base, finished, first_size
    cdef Vector path, starts, pending, found
    cdef void search(self, Index root)
    cdef void open(self, Index entry)
    cdef void close(self)
    cdef Flag in_first(self, Index table) noexcept
    cdef Flag has_dependency(self, Index entry) noexcept
