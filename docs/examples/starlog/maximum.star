% The greatest input so far.     starlog maximum.star --input maximum.input

record(T, N) <- input(T, N), not(best(T, M), M >= N).

% The record that stands when an input arrives. A record that has been beaten is garbage.
best(T, M) <- input(T, _), record(Set, M), Set < T, not(record(Later, _), Set < Later, Later < T).

println(T, max(T, N)) <- record(T, N).
