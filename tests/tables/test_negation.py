"""The well-founded semantics, as a user meets it. `test_random_programs` checks the models."""

import pytest

import tabled
from tabled import Truth
from tabled.tables.fields import ATOM_FIELDS

SIZE = 200_000 if tabled.COMPILED else 300
GAME = """
    :- table win/1.
    win(X) :- move(X, Y), tnot(win(Y)).
"""


@pytest.fixture
def game(engine):
    engine.consult_text(GAME + "move(a, b). move(b, a). move(c, d). move(e, a). move(e, c).")
    return engine


def atom_count(engine):
    return len(engine._session.tabling.answers.conditions.records) // ATOM_FIELDS - 1


def test_truth_values(game):
    assert [game.truth("win(P)", P=p).name for p in "acde"] == ["UNDEFINED", "TRUE", "FALSE", "UNDEFINED"]
    assert game.truth("tnot(win(a))") is game.truth("undefined") is Truth.UNDEFINED
    assert game.truth("win(_)") is Truth.TRUE


def test_the_residual_program_is_simplified(game):
    residual = game.once("win(e)").residual
    assert sorted(map(str, residual)) == ["win(a):-tnot win(b)", "win(b):-tnot win(a)", "win(e):-tnot win(a)"]


def test_a_residual_program_outlives_its_tables(game):
    answer = game.once("win(a)")
    game.once("abolish_all_tables")
    game._session.program.constants.collect(game._session.program)
    game.once("forall(between(1, 50, N), assertz(other(g(N, [N]))))")
    assert sorted(map(str, answer.residual)) == ["win(a):-tnot win(b)", "win(b):-tnot win(a)"]


def test_a_residual_program_goes_with_its_last_holder(game):
    answer = game.once("win(a)")
    game.once("abolish_all_tables")
    assert atom_count(game) == 2
    del answer
    game.once("win(c)")
    game.once("abolish_all_tables")
    assert atom_count(game) == 0


def test_a_residual_program_keeps_the_atoms_of_abolished_tables(game):
    game.consult_text(":- table safe/0, other/1. safe :- tnot(win(a)). other(N) :- tnot(other(N)).")
    assert game.truth("safe") is Truth.UNDEFINED
    for _ in range(3):
        game.once(
            "forall(between(1, 50, N), other(N)), abolish_table_pred(win/1), abolish_table_pred(other/1)"
        )
    assert atom_count(game) <= 53
    assert sorted(map(str, game.once("safe").residual)) == [
        "safe:-tnot win(a)",
        "win(a):-tnot win(b)",
        "win(b):-tnot win(a)",
    ]


def test_a_delay_that_outlives_its_atom_stays_undefined(game):
    """call_tv/2 hides the delay list from the sweep, and the atoms made next are decided."""
    game.consult_text(":- table p/0, q/0. p :- tnot(q). q :- tnot(p), fail. q :- tnot(q), fail.")
    assert game.truth("win(a), call_tv((abolish_all_tables, p), true)") is Truth.UNDEFINED


@pytest.mark.slow
def test_the_memory_limit_covers_the_residual_program():
    engine = tabled.Engine(memory_limit=20_000_000)
    engine.consult_text("""
        :- table p/0, q/1.
        q(N) :- tnot(q(N)).
        p :- between(1, 600, I), between(1, 600, J), q(I), q(J).
    """)
    with pytest.raises(tabled.ResourceError):
        engine.truth("p")
    assert engine.truth("q(1)") is Truth.UNDEFINED


def test_looking_at_delays(game, values):
    assert values("member(P, [a, c, d]), call_tv(win(P), X)") == ["undefined", "true"]
    assert values("member(P, [a, c]), call_delays(win(P), X)") == ["win(a)", "true"]
    assert game.truth("call_delays(win(a), _)") is Truth.TRUE
    assert game.truth("undefined, call_delays(win(c), true)") is Truth.UNDEFINED
    assert values("get_residual(win(a), X)") == ["[tnot win(b)]"]
    assert values("get_residual(win(c), X)") == ["[]"]


def test_floundering_names_the_goal(game):
    with pytest.raises(tabled.FlounderError, match=r"win\(f\(_\w*\)\)"):
        game.once("tnot(win(f(_)))")


def test_negating_an_untabled_predicate_says_what_to_declare(game):
    with pytest.raises(tabled.PrologError, match=":- table move/2"):
        game.once("tnot(move(a, b))")


@pytest.mark.parametrize("negation", ["not_exists", "sk_not"])
def test_negating_goals_with_variables(game, negation):
    goals = ["move(d, _)", "move(c, _)", "(move(a, P), win(P))", "win(_)", "win(d)"]
    assert [game.truth(f"{negation}({goal})").name for goal in goals] == [
        "TRUE",
        "FALSE",
        "UNDEFINED",
        "FALSE",
        "TRUE",
    ]


def test_an_answer_that_only_a_positive_loop_supports_is_false(engine):
    engine.consult_text("""
        :- table p/0, s/0, r/0.
        p :- p.
        p :- tnot(s).
        s :- tnot(r).
        s :- p.
        r :- tnot(s), r.
    """)
    assert [engine.truth(goal).name for goal in "psr"] == ["FALSE", "TRUE", "FALSE"]


@pytest.mark.parametrize("goal", "pqrs")
def test_a_left_to_right_dynamically_stratified_program_never_delays(goal):
    engine = tabled.Engine()
    engine.consult_text("""
        :- table p/0, q/0, r/0, s/0.
        p :- q, tnot(r), tnot(s).
        q :- r, tnot(p).
        r :- p, tnot(q).
        s :- tnot(p), tnot(q), tnot(r).
    """)
    assert engine.truth(goal) is (Truth.TRUE if goal == "s" else Truth.FALSE)
    assert atom_count(engine) == 0


def test_a_ground_call_completes_at_its_first_answer(engine):
    engine.consult_text(":- table p/0. p. p :- throw(too_late).")
    assert engine.truth("p") is Truth.TRUE


def test_a_long_chain_of_simplifications_has_no_limit():
    """Every literal is delayed, since the chain is one component until its last link is decided."""
    engine = tabled.Engine()
    engine.consult_text(GAME + "win(0) :- last(N), tnot(win(N)), fail.")
    engine.add_facts("move", [(i + 1, i) for i in range(SIZE)])
    engine.add_facts("last", [(SIZE,)])
    assert [engine.truth("win(N)", N=n).name for n in (SIZE, SIZE - 1)] == ["FALSE", "TRUE"]
    assert atom_count(engine) >= SIZE


def test_a_long_drawn_cycle(engine):
    engine.consult_text(GAME)
    engine.add_facts("move", [(i, (i + 1) % (SIZE // 10)) for i in range(SIZE // 10)])
    assert len(engine.once("win(0)").residual) == SIZE // 10
