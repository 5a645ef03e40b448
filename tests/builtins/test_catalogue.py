"""Every predicate, called with generated arguments, succeeds, fails or raises a PrologError."""

import contextlib
import io
import itertools
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tabled
from tabled import Term, Var
from tabled.builtins.registry import catalogue

# No atom here has a slash or is "..", so a file that a call opens is in the current, temporary folder.
ATOMS = ["a", "b", "", "é", "\0", "true", "user", "user_output", "user_input", "read", "write", "xfy", "inf"]
ATOMS += ["x~w~a", "x~*c~20|", "%d%s", "<", "@<", "count", "list", "unknown", "runtime", "[]", "f(X"]
NAMES = ["f", "-", "/", "//", ":", ",", ";", ":-", "-->", "^", "=", ".", "$VAR", "$stream", "atom", "alias"]
NAMES += ["type", "quoted", "max", "max_depth", "variable_names", "seed", "digit", "as", "+", "{}"]
NUMBERS = [0, 1, 2, 3, -1, 97, 1200, 0xD800, 2**31, 2**59, 2**64, -(2**64), 10**400, 0.0, 1.5, -1e308]
LEAVES = [*ATOMS, *NUMBERS, [], float("inf"), float("nan"), Var("X"), Var("Y"), Var("_"), Var("Cyclic")]

leaves = st.sampled_from(LEAVES) | st.just(Var("_"))
terms = st.recursive(
    leaves,
    lambda parts: (
        st.lists(parts, max_size=3)
        | st.builds(Term, st.sampled_from(NAMES), st.lists(parts, min_size=1, max_size=2))
    ),
    max_leaves=4,
)
cycles = st.sampled_from([Term(name, ("a", Var("Cyclic"))) for name in (".", "f", ",", ":", "^", "-")])

PUBLIC = [entry for (name, _), entry in catalogue().items() if not name.startswith("$")]
FAMILIES = sorted({entry.family for entry in PUBLIC})
WIDEST = max(entry.indicator[1] for entry in PUBLIC)


@pytest.mark.parametrize("family", FAMILIES)
def test_no_call_raises_anything_else(family, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", os.fspath(tmp_path))
    monkeypatch.setattr("sys.stdin", io.StringIO())
    entries = [entry for entry in PUBLIC if entry.family == family]
    engines = {unsafe: tabled.Engine(sandbox=not unsafe, memory_limit=64 << 20) for unsafe in (False, True)}

    @settings(max_examples=max(25, settings().max_examples // 20))
    @given(cycles, st.lists(terms, min_size=5, max_size=5))
    def check(cycle, arguments):
        for entry in entries:
            name, arity = entry.indicator
            goal = Term(name, (arguments * WIDEST)[:arity]) if arity else name
            call = Term(",", (Term("=", (Var("Cyclic"), cycle)), goal))
            allowed = (tabled.PrologError, SystemExit) if entry.unsafe else (tabled.PrologError,)
            with contextlib.suppress(*allowed):
                list(itertools.islice(engines[entry.unsafe].solve("call(Goal)", Goal=call, timeout=0.02), 3))

    check()
    assert engines[False].once("X = 1")["X"] == 1
