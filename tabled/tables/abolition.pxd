from tabled.tables.evaluator cimport Evaluator
from tabled.tables.fields cimport *
from tabled.tables.reclamation cimport reclaim_atoms
from tabled.tables.rows cimport RowSet
from tabled.tables.shapes cimport Shape, Shapes
from tabled.tables.space cimport Policy, TableSpace
from wam.cells cimport *
from wam.layout cimport *
from wam.machine cimport Machine
from wam.marking cimport Marker
from wam.store cimport TermStore
from wam.vector cimport Vector

cdef void free_unread(TableSpace space, object being_read)
cdef void compact(Evaluator evaluator, TermStore store)
