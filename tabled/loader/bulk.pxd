from tabled.syntax.ground cimport FactScanner
from wam.cells cimport *
from wam.clauses cimport Clauses
from wam.database cimport intern_clause
from wam.machine cimport Machine
from wam.terms cimport callable_functor

cpdef Cell add_run(Machine m, FactScanner scanner, Cell fact, Clauses clauses, Index first_origin) except -1
