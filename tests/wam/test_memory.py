"""The collectors, and the memory limit."""

import pytest

import tabled

MEGABYTE = 1 << 20
LOOP = """
    loop(0, Kept, Kept) :- !.
    loop(N, _, Kept) :- Half is N / 2, ( make(N, Half, T) -> true ; T = none ), M is N - 1, loop(M, T, Kept).
    make(N, Half, f([N, Half], _)).
    make(_, _, never).
"""


def used(engine):
    return engine._session.program.budget.used


@pytest.mark.slow
def test_thirty_million_steps_that_build_garbage_fit_in_64_megabytes():
    engine = tabled.Engine(memory_limit=64 * MEGABYTE)
    engine.consult_text(LOOP.replace("N / 2", "N // 2"))
    assert engine.once("loop(30000000, none, f(L, _))") == {"L": [1, 0]}


@pytest.mark.slow
def test_floats_and_big_integers_are_garbage_like_any_other():
    engine = tabled.Engine(memory_limit=16 * MEGABYTE)
    engine.consult_text(LOOP.replace("N / 2", "N / 2, _ is N << 200"))
    assert engine.once("loop(400000, none, f(L, _))") == {"L": [1, 0.5]}


@pytest.mark.slow
@pytest.mark.parametrize(
    "step",
    [
        "atom_number(A, N), atom_concat(some_long_prefix_, A, _)",
        "F is N / 3, B is N << 100, assertz(item(f(N, [F, B]))), retract(item(_))",
        "square(f(N), _), abolish_all_tables",
        "square(f(N), _), abolish_table_call(square(f(N), _))",
        "assertz(fact(f(N))), seen(f(N)), retract(fact(f(N))), abolish_table_pred(seen/1)",
    ],
)
def test_a_long_lived_engine_does_not_grow(step):
    engine = tabled.Engine(memory_limit=6 * MEGABYTE)
    engine.consult_text("""
        :- table square/2.
        :- table seen/1 as incremental.
        :- dynamic fact/1 as incremental.
        square(f(N), g(N, S)) :- S is N * N.
        seen(X) :- fact(X).
        kept(atom_in_a_clause, [1.5]).
    """)
    assert (
        engine.once(
            f"_T = held(by, the, query), forall(between(1, 120000, N), ({step})), _T = held(X, _, _)"
        )["X"]
        == "by"
    )
    assert engine.once("kept(A, B)") == {"A": "atom_in_a_clause", "B": [1.5]}


@pytest.mark.slow
def test_abolishing_returns_the_memory(engine):
    engine.consult_text(":- table many/1. many(f(N, [N])) :- between(1, 300000, N).")
    before = used(engine)
    assert engine.once("many(_)")
    assert used(engine) > before + 20 * MEGABYTE
    assert engine.once("abolish_all_tables")
    assert engine.once("true")
    assert used(engine) < before + MEGABYTE


RUNAWAYS = """
    deeper(N) :- M is N + 1, deeper(M), true(N).
    true(_).
    longer(L) :- longer([x|L]).
    wider :- true(_), ( wider ; true ).
    :- table nat/1, call_more/1, best(max).
    nat(0).
    nat(N) :- nat(M), N is M + 1.
    call_more(X) :- call_more(s(X)).
    best(0).
    best(N) :- best(M), N is M + 1.
    :- dynamic row/1.
"""


@pytest.mark.slow
@pytest.mark.parametrize("strategy", ["slg", "sltnf"])
@pytest.mark.parametrize(
    "goal",
    [
        "deeper(0)",
        "longer([])",
        "wider",
        "nat(_)",
        "call_more(z)",
        "best(_)",
        "findall(N, between(1, inf, N), _)",
        "_ is 7 ** (7 ** 30)",
    ],
)
def test_running_out_of_memory_is_an_error_that_can_be_caught(strategy, goal):
    engine = tabled.Engine(strategy=strategy, memory_limit=8 * MEGABYTE)
    engine.consult_text(RUNAWAYS)
    for _ in range(2):
        with pytest.raises(tabled.ResourceError):
            engine.once(goal)
    answer = engine.once(
        f"catch({goal}, error(resource_error(R), _), true), numlist(1, 20000, _L), length(_L, Size)"
    )
    assert (answer["R"], answer["Size"]) == ("memory", 20000)


@pytest.mark.slow
def test_clauses_count_against_the_limit_and_those_added_are_kept():
    engine = tabled.Engine(memory_limit=4 * MEGABYTE)
    with pytest.raises(tabled.ResourceError):
        engine.once("between(1, inf, N), assertz(row(N)), fail")
    assert engine.once("row(X), X > 1000") == {"X": 1001}
