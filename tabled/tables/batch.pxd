cimport cython

from tabled.tables.fields cimport *
from tabled.tables.space cimport TableSpace
from wam.access cimport deref
from wam.cells cimport *
from wam.layout cimport *
from wam.machine cimport Machine
from wam.vector cimport Vector

@cython.final
cdef class AnswerBatch:
    cdef TableSpace space
    cdef Index table, width, count
    cdef Vector rows, template
    cdef Flag prepare(self, Machine m, Index table, Cells columns, Index start, Index count) except -1
    cdef void add(self, Cells rows, Index start, Index stride, Index count) noexcept
    cdef int deliver(self) except -1
