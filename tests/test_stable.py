import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tabled
from tabled import Term

pytest.importorskip("clingo")


def models(engine, goal, **options):
    return sorted(sorted(map(str, model)) for model in engine.stable_models(goal, **options))


def test_a_drawn_game_can_go_either_way(engine):
    engine.consult_text(
        ":- table win/1. win(X) :- move(X, Y), tnot(win(Y)). move(a, b). move(b, a). move(c, d)."
    )
    assert models(engine, "win(X)") == [["win(a)", "win(c)"], ["win(b)", "win(c)"]]
    assert models(engine, "win(X)", X="a") == [["win(a)"], ["win(b)"]]
    assert models(engine, "win(c)") == [["win(c)"]]
    assert models(engine, "win(d)") == [[]]


def test_a_paradox_has_no_model(engine):
    engine.consult_text(":- table p/0. p :- tnot(p).")
    assert models(engine, "p") == []


def test_an_untabled_goal_and_awkward_constants(engine):
    engine.consult_text(
        ":- table in/1, out/1. in(X) :- tnot(out(X)). out(X) :- tnot(in(X)). pick(X) :- in(X)."
    )
    value = ['"). #script', 1.5, 2**80, None]
    assert set(engine.stable_models("pick(X)", X=value)) == {
        frozenset({Term("pick", (value,)), Term("in", (value,))}),
        frozenset({Term("out", (value,))}),
    }


def test_models_are_lazy_and_the_search_can_time_out(engine):
    engine.consult_text("""
        :- table in/2, out/2, placed/1, clash/0.
        in(P, H) :- tnot(out(P, H)).
        out(P, H) :- tnot(in(P, H)).
        placed(P) :- between(1, 14, H), in(P, H).
        clash :- between(1, 15, P), tnot(placed(P)), tnot(clash).
        clash :- between(1, 14, H), between(1, 15, P), between(1, P, Q), Q < P,
            in(P, H), in(Q, H), tnot(clash).
    """)
    assert len(list(itertools.islice(engine.stable_models("between(1, 60, H), in(1, H)"), 3))) == 3
    with pytest.raises(tabled.ResourceError, match="time"):
        next(engine.stable_models("clash", timeout=0.5))


ATOMS = st.integers(0, 4)
RULES = st.lists(st.tuples(ATOMS, st.sets(ATOMS, max_size=1), st.sets(ATOMS, max_size=2)), max_size=9)


def is_stable(rules, model):
    least = set()
    for _ in range(5):
        least |= {head for head, positive, negative in rules if positive <= least and not negative & model}
    return least == model


@given(RULES, st.sampled_from(["slg", "sltnf"]), st.sampled_from(["variant", "subsumptive"]))
def test_models_agree_with_the_definition(rules, strategy, tabling):
    engine = tabled.Engine(strategy=strategy, tabling=tabling)
    engine.consult_text(":- table p/1. :- dynamic p/1.")
    for head, positive, negative in rules:
        body = [*(f"p({atom})" for atom in positive), *(f"tnot(p({atom}))" for atom in negative), "true"]
        engine.consult_text(f"p({head}) :- {', '.join(body)}.")
    subsets = (set(subset) for size in range(6) for subset in itertools.combinations(range(5), size))
    expected = sorted(sorted(f"p({atom})" for atom in model) for model in subsets if is_stable(rules, model))
    assert models(engine, "p(X)") == expected
