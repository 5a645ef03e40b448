"""Variant tables: evaluation, lifetime, and what is refused."""

import _thread
import threading

import pytest

import tabled

MILLION = 1_000_000 if tabled.COMPILED else 2_000
PATH = """
    :- table path/2.
    path(X, Y) :- path(X, Z), edge(Z, Y).
    path(X, Y) :- edge(X, Y).
"""


@pytest.fixture
def ring(engine):
    engine.consult_text(PATH)
    engine.add_facts("edge", [(i, (i + 1) % 20) for i in range(20)])
    return engine


def tables(engine):
    return engine._session.table_counts()[0]


def test_a_left_recursive_grammar(engine, values):
    engine.consult_text("""
        :- table sum//1.
        sum(V) --> sum(A), "-", digit(B), { V is A - B }.
        sum(V) --> digit(V).
        digit(V) --> [C], { between(0'0, 0'9, C), V is C - 0'0 }.
    """)
    assert values('phrase(sum(X), "9-3-1")') == ["5"]


def test_answers_keep_their_variables_and_number_types(engine, values):
    engine.consult_text(
        ":- table p/2. p(f(X, X), _). p(f(_, _), X) :- member(X, [1, 1.0, 1, 1.0]). p(f(Y, Y), _)."
    )
    assert values("p(A, B), X = A-B, numbervars(X, 0, _)") == [
        "f('$VAR'(0),'$VAR'(0))-'$VAR'(1)",
        "f('$VAR'(0),'$VAR'(1))-1",
        "f('$VAR'(0),'$VAR'(1))-1.0",
    ]


def test_rows_passed_straight_to_a_table_obey_the_call(engine, values):
    engine.add_facts("row", [(i % 3, i % 5, i) for i in range(200)])
    engine.consult_text("""
        :- table twice/1, constant/2, loose/2, inside/1, source/2, again/1.
        twice(N) :- row(X, X, N).
        constant(k, N) :- row(1, 2, N).
        loose(_, X) :- row(X, _, _).
        inside(f(X)) :- row(X, _, _).
        source(X, Y) :- row(X, Y, _).
        again(Y) :- source(_, Y).
    """)
    assert values("twice(X)") == [str(i) for i in range(200) if i % 3 == i % 5]
    assert values("constant(k, X)") == values("constant(_, X)") == [str(i) for i in range(7, 200, 15)]
    assert values("loose(V, X), var(V)") == ["0", "1", "2"]
    assert values("inside(X)") == ["f(0)", "f(1)", "f(2)"]
    assert values("again(X)") == ["0", "1", "2", "3", "4"]


def test_a_million_nested_tabled_calls_complete(engine):
    engine.consult_text(
        ":- table down/2. down(0, 0). down(N, D) :- N > 0, M is N - 1, down(M, E), D is E + 1."
    )
    assert engine.once("down(N, D)", N=MILLION) == {"D": MILLION}


def test_a_million_tables_complete_as_one_component(engine):
    engine.consult_text(
        ":- table at/3. at(0, _, here). at(N, Size, X) :- M is (N + 1) mod Size, at(M, Size, X)."
    )
    assert engine.once("at(1, N, X)", N=MILLION) == {"X": "here"}
    assert tables(engine) == MILLION


def test_a_call_that_has_completed_early_suspends_nothing(engine):
    """The second answer of `n/1` reaches `r/1` after the first has proved `inner`."""
    engine.consult_text("""
        :- table outer/0, inner/0, n/1, r/1.
        outer :- n(X), X == 3.
        n(_) :- inner, fail.
        n(1).  n(2).
        n(3) :- inner.
        inner :- n(X), (X == 1 -> true ; r(X)).
        r(X) :- n(Y), Y > X.
    """)
    assert engine.once("outer")
    assert sorted(answer["X"] for answer in engine.solve("n(X)")) == [1, 2, 3]


def test_two_open_queries_interleave(ring):
    first, second = ring.solve("path(0, Y), path(Y, Z)"), ring.solve("path(X, 5), path(Y, X)")
    pairs = list(zip(first, second, strict=True))
    assert len({tuple(a.values()) for a, _ in pairs}) == len({tuple(b.values()) for _, b in pairs}) == 400


def test_tables_are_kept_between_queries(engine, capsys):
    engine.consult_text(":- table p/1. p(X) :- write(ran), member(X, [1, 2]).")
    assert engine.once("p(_)") and engine.once("p(_)")
    assert capsys.readouterr().out == "ran"
    assert engine.once("abolish_all_tables, p(_)")
    assert capsys.readouterr().out == "ran"


def test_adding_facts_and_reconsulting_leave_no_stale_answer(engine, values, tmp_path):
    file = tmp_path / "graph.P"
    file.write_text(PATH + "edge(a, b).")
    engine.consult(file)
    assert values("path(a, X)") == ["b"]
    engine.add_facts("edge", [("b", "c")])
    assert values("path(a, X)") == ["b", "c"]
    file.write_text(PATH + "edge(a, d).")
    engine.consult(file)
    assert values("path(a, X)") == ["d"]


@pytest.mark.parametrize(
    "goal", ["abolish_all_tables", "abolish_table_pred(path/2)", "abolish_table_call(path(0, _))"]
)
def test_a_query_keeps_reading_a_table_that_is_abolished(ring, goal):
    seen = []
    for answer in ring.solve("path(0, Y)"):
        seen.append(answer["Y"])
        assert ring.once(f"{goal}, path(N, _)", N=answer["Y"])
    assert sorted(seen) == list(range(20))


INTERRUPTED = """
    :- table outer/1, done/1.
    :- dynamic trouble/0.
    outer(X) :- done(X).
    outer(X) :- outer(Y), Y < 3, X is Y + 1, ( Y == 2 -> \\+ trouble ; true ).
    done(0) :- write(done).
"""


@pytest.mark.parametrize("trouble", ["throw(ball)", "repeat, fail", "interrupt"])
def test_an_interruption_discards_incomplete_tables_and_keeps_complete_ones(engine, values, capsys, trouble):
    @engine.predicate("press_control_c", inputs=0, outputs=0)
    def press():
        threading.Timer(0.01, _thread.interrupt_main).start()
        return True

    engine.consult_text(INTERRUPTED + f"trouble :- {trouble}. interrupt :- press_control_c, repeat, fail.")
    with pytest.raises(KeyboardInterrupt if trouble == "interrupt" else tabled.PrologError):
        engine.once("outer(_)", timeout=0.5 if trouble == "repeat, fail" else None)
    assert tables(engine) == 1
    engine.once("retractall(trouble)")
    assert values("outer(X)") == ["0", "1", "2", "3"]
    assert capsys.readouterr().out == "done"


@pytest.mark.parametrize(
    "body",
    [
        "p(Y), !, X = Y",
        "\\+ p(_), X = 2",
        "( p(Y) -> X = Y ; X = 2 )",
        "( p(Y) *-> X = Y ; X = 2 )",
        "findall(Y, p(Y), X)",
        "once(q(X))",
        "G = (p(X), !), call(G)",
        "forall(q(Y), Y > 5), X = 2",
        "call_cleanup(p(X), true)",
    ],
)
def test_acting_on_part_of_a_table_is_an_error(engine, error_of, body):
    engine.consult_text(f":- table p/1, q/1. p(X) :- {body}. p(1). q(X) :- p(X).")
    assert error_of("p(_)").startswith("permission_error(access,incomplete_table,")
    assert tables(engine) == 0


@pytest.mark.parametrize(
    "body",
    [
        "member(_, [a, b]), !, p(Y), Y < 3, X is Y + 1",
        "p(Y), ( Y < 3 -> X is Y + 1 )",
        "p(Y), \\+ lower(Y), X is Y + 1",
        "p(Y), findall(Z, lower(Z), [Limit]), Y < Limit, X is Y + 1",
        "G = (true, !, p(Y), Y < 3, X is Y + 1), call(G)",
        "( p(Y), Y < 3, X is Y + 1 ; fail, ! )",
        "catch(p(Y), _, fail), Y < 3, X is Y + 1",
        "p(Y), catch((Y < 3 -> X is Y + 1 ; failing(_)), ball, fail)",
    ],
)
def test_cuts_that_cross_no_incomplete_table_are_fine(engine, values, body):
    engine.consult_text(f"""
        :- table p/1, lower/1, failing/1.
        p(1).
        p(X) :- {body}.
        lower(3).
        failing(X) :- failing(X).
        failing(_) :- throw(ball).
    """)
    assert values("p(X)") == ["1", "2", "3"]


@pytest.mark.parametrize("goal", ["(p(Y), 1 / Y > 0)", "q(Y)"])
def test_a_catch_that_would_lose_answers_is_an_error(engine, error_of, goal):
    engine.consult_text(f"""
        :- table p/1, q/1.
        p(0). p(1).
        p(f(Y)) :- catch({goal}, _, fail).
        q(Y) :- p(Y), integer(Y).
        q(_) :- throw(ball).
    """)
    assert error_of("p(_)").startswith("permission_error(catch,exception,")


def test_tables_cannot_be_abolished_while_they_are_computed(engine, error_of):
    engine.consult_text(":- table p/0, q/0. p :- abolish_all_tables. q :- abolish_table_call(q).")
    assert error_of("p") == "permission_error(abolish,tables,incomplete)"
    assert error_of("q") == "permission_error(abolish,incomplete_table,q)"


def test_inspection(ring, values):
    ring.once("path(0, _), path(1, 2)")
    assert sorted(values("get_calls(path(A, B), _, T), T =.. [ret|Vs], length(Vs, N), X = A-N")) == [
        "0-1",
        "1-0",
        "1-1",
    ]
    assert values("get_call(path(0, X), H, T), get_returns(H, T), X < 3") == ["1", "2", "0"]
    assert values("get_call(path(2, X), _, _)") == []
    assert values("get_call(path(0, X), H, T), abolish_all_tables, get_returns(H, T)") == []
