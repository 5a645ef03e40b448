% A variable keeps the value it was set to until the moment it is set again.

set(1, a, v).
set(3, a, w).

val(T, Name, Value) <-
    set(Since, Name, Value), Since =< T,
    not(set(Again, Name, _), Since < Again, Again =< T).
