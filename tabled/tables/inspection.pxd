from tabled.tables.evaluator cimport Evaluator
from tabled.tables.fields cimport *
from tabled.tables.space cimport Policy
from wam.access cimport argument, claim, pop_choice, push
from wam.cells cimport *
from wam.interning cimport intern_row, load
from wam.layout cimport *
from wam.machine cimport Machine
from wam.unify cimport unify

cdef void intern_goal(Machine m, Policy policy, Cell goal)
cpdef Index variant_table(Evaluator evaluator, Machine m, Policy policy, Cell goal) except? -1
cdef Flag is_visible(Evaluator evaluator, Index table) noexcept
