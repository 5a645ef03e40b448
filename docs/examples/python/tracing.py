"""The ports of one tabled predicate, with what happens to its table."""

import contextlib
import sys

import tabled

engine = tabled.Engine()
engine.consult_text(":- table p/1. p(X) :- p(X). p(1).")
with contextlib.redirect_stderr(sys.stdout):
    engine.once("spy(p/1), p(X)")

# Output:
# (1) Call: p(_G1)
#     New table: p(_G1)
# (2) Call: p(_G1)
#     Incomplete table: p(_G1)
# (2) Fail: p(_G1)
#     New answer: p(1)
#     Rescheduled: p(_G1)
# (2) Exit: p(1)
#     Known answer: p(1)
# (2) Redo: p(1)
#     Completed: p(_G1)
# (1) Exit: p(1)
