"""Running rules that the host does not trust."""

import tabled

RULES = """
    allowed(User) :- role(User, admin).
    allowed(mallory) :- atom_concat(ha, lt, Goal), call(Goal).
    allowed(eve) :- allowed(eve).
"""

engine = tabled.Engine(sandbox=True, memory_limit=64 * 2**20)
engine.predicate("role", inputs=1, outputs=1)(lambda user: "admin" if user == "ada" else "guest")
engine.consult_text(RULES, timeout=1)

for user in ("ada", "bob", "mallory", "eve"):
    try:
        print(user, engine.truth("allowed(U)", U=user, timeout=0.2).value)
    except tabled.PrologError as error:
        print(user, type(error).__name__)

# Output:
# ada true
# bob false
# mallory ExistenceError
# eve ResourceError
