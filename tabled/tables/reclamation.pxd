from tabled.tables.conditions cimport Conditions, stack_literals
from tabled.tables.fields cimport *
from tabled.tables.rows cimport RowSet
from tabled.tables.space cimport TableSpace
from wam.access cimport pop, push
from wam.cells cimport *
from wam.machine cimport Machine
from wam.store cimport TermStore
from wam.vector cimport Vector

cdef void reclaim_atoms(Conditions conditions, TableSpace space, TermStore store, object machines)
cdef Vector mark_atoms(Conditions conditions, TermStore store, Vector pending)
cdef void free_unmarked(Conditions conditions)
