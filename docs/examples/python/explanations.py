"""Why an answer is true or undefined, which table is largest, and what depends on what."""

import tabled

engine = tabled.Engine()
engine.consult_text("""\
:- table win/1.
win(X) :- move(X, Y), tnot(win(Y)).
move(a, b). move(b, a).
move(b, c). move(c, d).
""")
print(engine.explain("win(c)"))
print(" -> ".join(map(str, engine.explain("win(a)").loop)))

engine.once("win(_)")
largest = engine.tables()[0]
print(largest.goal, largest.answers)
print(engine.dependencies("win(b)"))  # to_dot() gives this, or a proof, to Graphviz

# Output:
# win(c)  % <text>:2
#   move(c,d)  % <text>:4
#   tnot win(d)
# win(a) -> tnot win(b) -> win(b) -> tnot win(a)
# win(_G1) 3
# win(b) -> not win(a)
# win(b) -> not win(c)
# win(a) -> not win(b)
# win(c) -> not win(d)
