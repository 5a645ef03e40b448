cimport cython

from tabled.tables.fields cimport *
from tabled.tables.rows cimport RowSet
from wam.access cimport claim
from wam.cells cimport *
from wam.interning cimport load
from wam.machine cimport Machine
from wam.probing cimport same_row
from wam.terms cimport new_skeleton
from wam.vector cimport Budget, Vector

@cython.final
cdef class Policy:
    cdef readonly Index number, arity
    cdef readonly Cell module, key
    cdef RowSet calls
    cdef readonly Flag open_calls
    cdef public Flag existential
    cdef public Index values
    cdef public tuple order

@cython.final
cdef class TableSpace:
    cdef Budget budget
    cdef Vector records, arena
    cdef Index unused, garbage
    cdef list large
    cdef readonly list policies
    cpdef Policy policy_of(self, Index table)
    cpdef Cell flags(self, Index table) noexcept
    cdef Index find(self, Machine m, Policy policy) noexcept
    cdef Index lookup(self, Machine m, Policy policy) except -1
    cdef inline Index new_table(self, Index width, Cell call) except -1
    cdef Index add(self, Index table, Cells row, Index at) except -1
    cdef void enlarge(self, Index table, Index values)
    cdef RowSet large_set(self, Index table)
    cdef Cells answer_cells(self, Index table) except NULL
    cdef Index answer_start(self, Index table, Index number) noexcept
    cdef int complete(self, Index table) except -1
    cdef void drop_superseded(self, Index table)
    cdef void move_to_arena(self, Index table, Vector arena)
    cdef void forget(self, Index table)
    cdef Index call_start(self, Index table) except -1
    cdef void load_call(self, Machine m, Index table)
    cdef Cell goal(self, Machine m, Index table) except -1
    cpdef Cell goal_of(self, Machine m, Index table) except -1
    cpdef Index count(self, Index table) noexcept
    cdef Index atom_count(self, Index table) noexcept
    cpdef Index bytes(self, Index table) except -1
