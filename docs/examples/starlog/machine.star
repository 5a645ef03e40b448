% A state machine that steps for ever: traffic lights, and a count of their cycles.

:- order(next(_, _, _), []).

next(red, green, 0).
next(green, amber, 0).
next(amber, red, 1).

light(0, red, 0).
light(T + 1, New, Cycles + Done) <- light(T, Old, Cycles), next(Old, New, Done).
