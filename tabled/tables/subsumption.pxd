cimport cython

from tabled.tables.fields cimport *
from tabled.tables.shapes cimport Shape, Shapes, subsumes
from tabled.tables.space cimport Policy, TableSpace
from wam.access cimport push
from wam.cells cimport *
from wam.interning cimport load
from wam.machine cimport Machine
from wam.store cimport TermStore
from wam.vector cimport Vector

@cython.final
cdef class Subsumption:
    cdef TableSpace space
    cdef dict generals, indexes
    cdef Vector instance
    cdef void register(self, TermStore store, Index table)
    cdef Shapes shapes_in(self, object owners, Index owner)
    cdef Index find_general(self, Machine m, Policy policy) except? -1
    cdef Flag is_instance(self, Machine m, Index general) except -1
    cdef void match(self, Machine m, Index general)
    cdef Index bucket_for(self, Machine m, Index general) except? -1
    cdef Index bucket(self, Index general, Shape shape) except -1
    cdef list file_new_answers(self, TermStore store, Index general)
    cdef void file_answers(self, TermStore store, Index general, Shape shape, object grown)
    cdef void file(self, Index bucket, Shape shape, object grown)
