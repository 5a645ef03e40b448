import pytest

import tabled

PATH = (
    ":- table path/2. path(X, Y) :- path(X, Z), edge(Z, Y). path(X, Y) :- edge(X, Y). edge(a, b). edge(b, a)."
)


@pytest.fixture
def trace(engine, capsys):
    def trace(goal):
        list(engine.solve(goal))
        return [line.strip() for line in capsys.readouterr().err.splitlines()]

    return trace


def test_the_four_ports(engine, trace):
    engine.consult_text("p(X) :- q(X), X > 1, !. p(0). q(1). q(2). q(3).")
    assert trace("trace, p(_)") == [
        "(1) Call: p(_G1)",
        "(2) Call: q(_G1)",
        "(2) Exit: q(1)",
        "(2) Redo: q(1)",
        "(2) Exit: q(2)",
        "(1) Exit: p(2)",
        "(1) Redo: p(2)",
        "(1) Fail: p(_G1)",
    ]
    assert trace("notrace, p(_)") == []
    assert engine._session.program.tabling is engine._session.tabling


def test_tabling_events(engine, trace):
    engine.consult_text(PATH)
    assert [line for line in trace("spy(path/2), path(a, _), !, path(a, _), !") if "Redo" not in line] == [
        "(1) Call: path(a,_G1)",
        "New table: path(a,_G1)",
        "(2) Call: path(a,_G1)",
        "Incomplete table: path(a,_G1)",
        "(2) Fail: path(a,_G1)",
        "New answer: path(a,b)",
        "Rescheduled: path(a,_G1)",
        "(2) Exit: path(a,b)",
        "New answer: path(a,a)",
        "(2) Exit: path(a,a)",
        "Known answer: path(a,b)",
        "Completed: path(a,_G1)",
        "(1) Exit: path(a,b)",
        "(3) Call: path(a,_G1)",
        "Complete table: path(a,_G1)",
        "(3) Exit: path(a,b)",
    ]


def test_spy_points(engine, trace):
    engine.once("spy([p, q/1])")
    engine.consult_text("p :- q(1), q(1, 2), length([], _). q(_). q(_, _).")
    assert trace("p, !") == ["(1) Call: p", "(2) Call: q(1)", "(2) Exit: q(1)", "(1) Exit: p"]
    assert trace("nospy(q), spy(length/2), p, !")[1:3] == [
        "(4) Call: length([],_G1)",
        "(4) Exit: length([],0)",
    ]
    assert trace("nospyall, p") == []


PROGRAMS = {
    "variant": (PATH, "path(a, X)"),
    "subsumptive": (PATH.replace("path/2", "path/2 as subsumptive"), "path(_, _), path(a, X)"),
    "negation": (":- table p/1. p(X) :- member(X-Y, [1-2, 2-1, 3-4]), tnot(p(Y)).", "p(X)"),
    "subsumed negation": (":- table p/1, q/0 as subsumptive. p(1) :- tnot(q). q :- tnot(p(1)).", "p(X)"),
    "lattice": (":- table d(_, min). d(a, 5). d(a, N) :- d(a, M), M > 2, N is M - 1.", "d(a, X)"),
    "fold": (":- table s(sum). s(N) :- member(N, [1, 1]).", "s(X)"),
    "control": ("m:p(1). m:p(2).", "m:findall(_Y, (p(_Y), ! ; p(_Y)), X), catch(throw(a), a, \\+ fail)"),
    "cyclic": ("p(_).", "_Y = f(_Y), p(_Y), X = 1"),
}


@pytest.mark.parametrize("strategy", ["slg", "sltnf"])
@pytest.mark.parametrize("name", PROGRAMS)
def test_tracing_changes_no_answer(name, strategy, capsys):
    program, goal = PROGRAMS[name]
    results = []
    for switch in ("true", "trace"):
        engine = tabled.Engine(strategy=strategy)
        engine.consult_text(program)
        results.append(list(engine.solve(f"{switch}, {goal}").rows(truth=True)))
    assert results[0] == results[1] != []
    assert "Exit" in capsys.readouterr().err


def table_events(lines):
    return [line for line in lines if " table: " in line]


def test_a_subsumed_call_names_the_table_that_answers_it(engine, trace):
    engine.consult_text(PATH.replace("path/2", "path/2 as subsumptive"))
    assert table_events(trace("spy(path/2), path(a, _), !, path(a, b), \\+ tnot(path(a, a))")) == [
        "New table: path(a,_G1)",
        "Incomplete table: path(a,_G1)",
        "Complete table: path(a,_G1)",
        "Complete table: path(a,_G1)",
    ]


def test_an_abstracted_call_names_the_general_table(engine, trace):
    engine.consult_text(":- table_index(p/2, [1, 1+2]). p(a, 1). p(a, 2).")
    assert table_events(trace("spy(p/2), p(a, 1), p(a, 2)")) == [
        "New table: p(a,_G1)",
        "Complete table: p(a,_G1)",
    ]
