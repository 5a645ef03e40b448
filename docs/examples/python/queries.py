"""A left-recursive closure, facts from Python, and three truth values."""

import tabled

engine = tabled.Engine()
engine.consult_text("""
    :- table path/2, win/1.
    path(X, Y) :- path(X, Z), edge(Z, Y).
    path(X, Y) :- edge(X, Y).
    win(X) :- edge(X, Y), tnot(win(Y)).
""")
engine.add_facts("edge", [("a", "b"), ("b", "a"), ("c", "it's")])

print(sorted(answer["Y"] for answer in engine.solve("path(X, Y)", X="a")))
print(engine.once("path(X, Y)", Y="it's"))
for position in ("a", "c", "it's"):
    print(position, engine.truth("win(X)", X=position).value)

# Output:
# ['a', 'b']
# Answer({'X': 'c'})
# a undefined
# c true
# it's false
