"""Control, exceptions, the database, and terms of any size."""

import pytest

import tabled
from tabled import Term

MILLION = 1_000_000 if tabled.COMPILED else 3_000


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("member(X, [1,2,3]), call(!)", ["1", "2", "3"]),
        ("call((member(X, [1,2,3]), !))", ["1"]),
        ("G = !, call((member(X, [1,2]), G))", ["1"]),
        ("call((G = !, member(X, [1,2]), G))", ["1", "2"]),
        ("call(',', member(X, [1,2]), !)", ["1"]),
        ("call(call, call, member(X), [a])", ["a"]),
        ("(member(X, [1,2]) | X = 3)", ["1", "2", "3"]),
        ("(member(X, [1,2]) *-> true ; X = none)", ["1", "2"]),
        ("catch(member(X, [1,2]), _, true)", ["1", "2"]),
        ("catch((X = 1, throw(b(X))), b(Y), X = f(Y))", ["f(1)"]),
        ("catch(catch(throw(a), b, X = inner), a, X = outer)", ["outer"]),
        ("catch((catch(member(_, [1,2]), _, X = inner), throw(a)), _, X = outer)", ["outer"]),
        ("findall(Y, (member(Y, [1,2]), catch(findall(_, throw(a), _), a, true)), X)", ["[1,2]"]),
        ("findall(L, (member(N, [1,2]), findall(K, between(1, N, K), L)), X)", ["[[1],[1,2]]"]),
        ("findall(f(Y,Y,1.5), true, [f(A,B,X)]), A == B", ["1.5"]),
        (
            "msort([f(a), b, 2, 1.0, 3.0, 100000000000000000000, a], X)",
            ["[1.0,3.0,2,100000000000000000000,a,b,f(a)]"],
        ),
    ],
)
def test_control(values, goal, expected):
    assert values(goal) == expected


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("call((fail, 1))", "type_error(callable,(fail,1))"),
        ("missing(1)", "existence_error(procedure,missing/1)"),
        ("X is foo + 1", "type_error(evaluable,foo/0)"),
        ("X is 1 // 0", "evaluation_error(zero_divisor)"),
        ("assertz((a :- 1))", "type_error(callable,1)"),
        ("assertz(atom(_))", "permission_error(modify,static_procedure,atom/1)"),
        ("X = f(X), assertz(a(X))", "representation_error(acyclic_term)"),
        ("X = f(X), copy_term(X, _)", "representation_error(acyclic_term)"),
        ("X = 1 + X, _ is X", "representation_error(acyclic_term)"),
        ("X = (true, X), call(X)", "representation_error(acyclic_term)"),
        ("X = m:X, call(X)", "representation_error(acyclic_term)"),
        ("X = f(X), throw(X)", "representation_error(acyclic_term)"),
        ("system:'$add_to_bag'(99999999999, x)", "existence_error(procedure,'$add_to_bag'/2)"),
        ("call(system:'$close_bag', 7, _)", "existence_error(procedure,'$close_bag'/2)"),
    ],
)
def test_errors(error_of, goal, expected):
    assert error_of(goal) == expected


def test_cyclic_terms_unify_and_compare(engine):
    assert engine.once("_X = f(_X), _Y = f(f(_Y)), _X = _Y, _X == _Y")
    assert not engine.once("_X = f(_X, a), _Y = f(_Y, b), _X = _Y")


def test_a_programs_own_append_does_not_change_the_librarys(engine, values):
    engine.consult_text("append(_, _, mine). member(_, _) :- fail.")
    assert values("append(a, b, X)") == ["mine"]
    assert values("append([[1], [2]], X)") == ["[1,2]"]


@pytest.mark.parametrize(
    ("goal", "log"),
    [
        ("guarded(true), note(after)", "[cleanup,after]"),
        ("guarded(fail) ; note(after)", "[cleanup,after]"),
        ("guarded(member(X, [1,2])), note(X), fail ; true", "[1,cleanup,2]"),
        ("guarded(member(X, [1,2])), note(X), !, note(X)", "[1,cleanup,1]"),
        ("cut_in_clause(f(a))", "[cleanup,f(a)]"),
        ("catch(guarded(throw(ball)), ball, note(caught))", "[cleanup,caught]"),
        ("guarded(member(_, [1,2]))", "[cleanup]"),
        ("early", "[cleanup]"),
    ],
)
def test_a_cleanup_runs_once_however_its_goal_ends(engine, values, goal, log):
    engine.consult_text("""
        :- dynamic noted/1.
        :- table early/0.
        note(X) :- assertz(noted(X)).
        guarded(Goal) :- setup_call_cleanup(true, Goal, note(cleanup)).
        cut_in_clause(X) :- guarded(member(_, [1,2])), Y = g(X), !, Y = g(Z), note(Z).
        early :- guarded(member(_, [1,2])).
    """)
    assert engine.once(goal)
    assert values("findall(N, noted(N), X)") == [log]


def test_the_listing_shows_the_code(engine, capsys):
    engine.consult_text("join([], L, L). join([X|Xs], L, [X|Ys]) :- join(Xs, L, Ys).")
    engine.once("wam_listing(join/3)")
    lines = [line[8:].split() for line in capsys.readouterr().out.splitlines()]
    assert ["get_list_value", "x2", "x3", "x2"] in lines
    assert ["execute", "join/3"] in lines


def test_the_last_matching_clause_leaves_no_choice_point(engine):
    engine.add_facts("wide", [(i, Term("k", (Term("j", (i,)), "same"))) for i in range(100)])
    engine.consult_text("second(_, [], a). second(_, [_|_], b).")
    for goal in ("wide(7, _)", "wide(_, k(j(7), _))", "second(_, [], _)"):
        assert engine.once(f"call_cleanup({goal}, Done = true), Done == true")


DEEP = """
    nest(0, T, T) :- !.
    nest(N, T0, T) :- M is N - 1, nest(M, f(T0, N), T).
    depth(F, N) :- nonvar(F), F = f(T, _), !, depth(T, M), N is M + 1.
    depth(_, 0).
    sum(0, 0) :- !.
    sum(N, E + 1) :- M is N - 1, sum(M, E).
    :- table same/2.
    same(X, X).
"""


@pytest.mark.parametrize(
    "goal",
    [
        "nest(N, _, _A), nest(N, end, _B), _A = _B, _A == _B, depth(_A, D)",
        "nest(N, _, _A), copy_term(_A, _B), _A \\== _B, depth(_B, D)",
        "nest(N, _, _A), findall(_A, true, [_B]), depth(_B, D)",
        "nest(N, _, _A), assertz(kept(_A)), kept(_B), depth(_B, D)",
        "nest(N, _, _A), same(_A, _B), depth(_B, D)",
        "nest(N, _, _A), catch(throw(_A), _B, true), depth(_B, D)",
        "sum(N, _E), D is _E",
    ],
)
def test_terms_may_be_a_million_deep(engine, goal):
    engine.consult_text(DEEP)
    assert engine.once(goal, N=MILLION) == {"D": MILLION}


def test_a_clause_may_be_longer_and_deeper_than_python_can_recurse(engine, values):
    chain = ", ".join(f"X{i + 1} is X{i} + 1, true(X{i})" for i in range(1500))
    cases = " ; ".join(f"N =:= {i} -> X = {i}" for i in range(1500))
    engine.consult_text(f"true(_). long(X0, X1500) :- {chain}. pick(N, X) :- ({cases}).")
    assert values("long(0, X)") == ["1500"]
    assert values("pick(1499, X)") == ["1499"]


@pytest.mark.parametrize(
    ("flag", "warnings"), [("fail", []), ("warning", ["Warning: unknown procedure missing/1"])]
)
def test_the_unknown_flag(engine, caplog, flag, warnings):
    assert engine.once(f"set_prolog_flag(unknown, {flag}), \\+ missing(1)")
    assert caplog.messages == warnings
