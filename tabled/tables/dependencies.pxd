cimport cython

from tabled.tables.fields cimport *
from tabled.tables.rows cimport RowSet
from tabled.tables.shapes cimport Shape, Shapes
from tabled.tables.space cimport TableSpace
from wam.access cimport push
from wam.cells cimport *
from wam.clauses cimport Observer
from wam.interning cimport intern_row
from wam.layout cimport *
from wam.machine cimport Machine
from wam.marking cimport Marker
from wam.store cimport TermStore
from wam.vector cimport Vector

@cython.final
cdef class Node:
    cdef Index table
    cdef set users
    cdef list sources

@cython.final
cdef class Dependencies:
    cdef TableSpace space
    cdef public Flag tracking
    cdef dict nodes
    cdef Node node(self, Index table)
    cdef void note_use(self, Machine m, Index table)
    cdef void link(self, Machine m, Node source)

cdef class Leaves(Observer):
    cdef Dependencies dependencies
    cdef TermStore store
    cdef Index arity
    cdef Shapes shapes
    cdef dict nodes
    cdef void reading(self, Machine m)
    cdef void changing(self, Vector row, Index start)
