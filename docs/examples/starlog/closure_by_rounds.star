% Transitive closure in which every tuple comes strictly after its causes. Time counts roads:
% `hops(N, X, Y)` says that the shortest way from X to Y has N of them.

:- order(road(_, _), []).
:- order(reach(_, _), []).   % It depends on timed tuples, so it comes after them all.

road(ely, york).
road(york, hull).
road(hull, ely).
road(hull, bath).

hops(1, X, Y) <- road(X, Y).
hops(N + 1, X, Z) <- hops(N, X, Y), road(Y, Z), not(hops(Fewer, X, Z), Fewer =< N).

reach(X, Y) <- hops(_, X, Y).
