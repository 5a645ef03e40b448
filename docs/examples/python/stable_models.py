"""The ways to settle what the well-founded model leaves undefined. Needs the clingo extra."""

import tabled

engine = tabled.Engine()
engine.consult_text("""
    :- table invited/1, blocked/1.
    invited(X) :- friend(X), tnot(blocked(X)).
    blocked(X) :- ( feud(X, Y) ; feud(Y, X) ), invited(Y).
    friend(ada). friend(bo). friend(cy).
    feud(bo, cy).
""")
parties = [
    sorted(goal.args[0] for goal in model if goal.name == "invited")
    for model in engine.stable_models("invited(X)")
]
print(sorted(parties))

# Output:
# [['ada', 'bo'], ['ada', 'cy']]
