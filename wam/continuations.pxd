from wam.access cimport pop, push
from wam.cells cimport *
from wam.interning cimport load
from wam.layout cimport *
from wam.machine cimport Machine

cdef Index live_count(Machine m, Index frame, Index address) noexcept
cdef Index live_slot(Machine m, Index frame, Index address, Index i) noexcept
cdef Index capture(Machine m) except -1
cdef int reinstate(Machine m, Cells row, Index start, Index stop) except -1
