cimport cython

from wam.access cimport pop, push
from wam.cells cimport *
from wam.continuations cimport live_count, live_slot
from wam.layout cimport *
from wam.machine cimport Machine
from wam.marks cimport add_mark, count_marks, is_marked, new_marks, rank
from wam.vector cimport Vector

cdef void make_heap_room(Machine m, Index arity)

@cython.final
cdef class Collector:
    cdef Machine m
    cdef Index arity
    cdef Vector live, live_slots, visited_frames
    cdef void collect(self)
    cdef void tidy_trail(self, Flag marked) noexcept
    cdef void mark_roots(self)
    cdef void mark_continuation(self, Index frame, Index address)
    cdef void mark(self, Cell term)
    cdef inline int mark_cell(self, Index address) except -1
    cdef inline Cell moved(self, Cell term) noexcept
    cdef void move_roots(self) noexcept
    cdef void slide(self) noexcept
