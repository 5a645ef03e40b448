% Transitive closure without time. Every `reach` tuple is as early as every other, which is
% causal because nothing is negated.

:- order(road(_, _), []).
:- order(reach(_, _), []).

road(ely, york).
road(york, hull).
road(hull, ely).
road(hull, bath).

reach(X, Y) <- road(X, Y).
reach(X, Z) <- reach(X, Y), reach(Y, Z).
