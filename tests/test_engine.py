import logging
import subprocess
import sys

import pytest

import tabled
from tabled import Term, Truth, Var

PATH = """
:- table path/2.
path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).
"""
RUNAWAY = """
spin :- spin.
grow(X) :- grow(f(X)), grow(X).
:- table nat/1.
nat(0).
nat(N) :- nat(M), N is M + 1.
"""


def test_the_designed_interface(tmp_path):
    (tmp_path / "graph.P").write_text(PATH)
    engine = tabled.Engine()
    engine.consult(tmp_path / "graph")
    engine.consult_text("edge(a, b).")
    engine.add_facts("edge", [("b", "c"), ("c", "a")])
    answers = list(engine.solve("path(X, Y)", X="a", timeout=5))
    assert sorted(answer["Y"] for answer in answers) == ["a", "b", "c"]
    assert {(answer.truth, answer.residual) for answer in answers} == {(Truth.TRUE, ())}
    assert engine.once("path(a, d)") is None
    assert engine.truth("path(a, a)") is Truth.TRUE
    assert engine.truth("path(d, a)") is Truth.FALSE


def test_one_shot(tmp_path):
    file = tmp_path / "graph.pl"
    file.write_text(PATH)
    for files in ([file], file, str(file)):
        assert list(tabled.solve("path(X, Y)", files=files, program="edge(1, 2).", X=1)) == [{"Y": 2}]


def test_engines_share_nothing():
    first, second = tabled.Engine(), tabled.Engine()
    first.consult_text(":- op(700, xfx, likes). a likes b.")
    assert first.once("a likes X") == {"X": "b"}
    with pytest.raises(tabled.PrologSyntaxError):
        second.solve("a likes X")
    with pytest.raises(tabled.ExistenceError):
        second.once("likes(a, X)")


def test_bindings_are_data(engine):
    text = "a), halt, (b"
    assert engine.once("Y = X", X=text) == {"Y": text}
    assert engine.once("atom(X)", X="Y") == {}


def test_a_var_in_the_bindings_is_not_a_variable_of_the_goal(engine):
    assert engine.once("X = 1, Y = Z", X=Var("Y"), Z=2) == {"Y": 2}
    assert engine.once("X = 1, Z = Y", X=Var("A"), Y=Var("A")) == {"Z": 1}


@pytest.mark.parametrize(
    ("misuse", "error", "message"),
    [
        (lambda e: e.solve("X = 1", Y=1), TypeError, "Y is not a variable of the goal"),
        (lambda e: e.solve("X = 1", timout=1), TypeError, "timout is not an option"),
        (lambda e: e.solve("true", timeout=-1), ValueError, "seconds"),
        (lambda e: e.solve("true", timeout=float("nan")), ValueError, "seconds"),
        (lambda e: e.solve(b"true"), TypeError, "a goal is a str"),
        (lambda e: e.consult_text(None), TypeError, "a program is a str"),
        (lambda e: e.consult("no such file"), tabled.ExistenceError, "no such file"),
        (lambda e: e.solve("foo("), tabled.PrologSyntaxError, "<query>:1"),
        (lambda e: tabled.Engine(strategy="sld"), ValueError, "'slg' or 'sltnf'"),
        (lambda e: tabled.Engine(tabling="lazy"), ValueError, "'variant' or 'subsumptive'"),
        (lambda e: tabled.Engine(memory_limit=64), ValueError, "in bytes"),
        (lambda e: tabled.Engine(memory_limit="1G"), TypeError, "number of bytes, not str"),
        (lambda e: e.solve("true", timeout="1"), TypeError, "number of seconds, not str"),
        (lambda e: e.tables(-1), ValueError, "at least 0"),
        (lambda e: e.solve_many("X = 1", [{1: 1}]), TypeError, "must be a mapping"),
        (lambda e: e.solve_many("X = 1", [{}], executor=4), TypeError, "executor, not int"),
    ],
)
def test_misuse_is_named(engine, misuse, error, message):
    with pytest.raises(error, match=message):
        misuse(engine)


def test_a_syntax_error_has_a_position(engine):
    with pytest.raises(tabled.PrologSyntaxError) as raised:
        engine.consult_text("good.\nbad(1 2).\nbetter.")
    assert (raised.value.line, raised.value.column) == (2, 7)
    assert engine.once("good, better")


def test_an_uncaught_ball_is_the_errors_term(engine):
    with pytest.raises(tabled.PrologError) as raised:
        engine.once("throw(oops([1, a]))")
    assert raised.value.term == Term("oops", ([1, "a"],))


@pytest.mark.parametrize("goal", ["spin", "nat(_)", "catch(spin, _, true)", "repeat, fail"])
def test_timeout(engine, goal):
    engine.consult_text(RUNAWAY)
    with pytest.raises(tabled.ResourceError, match="time"):
        engine.once(goal, timeout=0.05)
    assert engine.once("X = 1") == {"X": 1}


def test_the_timeout_covers_all_the_answers(engine):
    with pytest.raises(tabled.ResourceError, match="time"):
        for _ in engine.solve("repeat", timeout=0.05):
            pass


@pytest.mark.slow
@pytest.mark.parametrize("goal", ["grow(a)", "nat(_)"])
def test_memory_limit(goal):
    engine = tabled.Engine(memory_limit=8 << 20)
    engine.consult_text(RUNAWAY)
    for _ in range(2):
        with pytest.raises(tabled.ResourceError, match="memory"):
            engine.once(goal)
        assert engine.once("X = 1") == {"X": 1}


def test_ctrl_c_discards_incomplete_tables(engine):
    interrupts = [KeyboardInterrupt]

    @engine.predicate("edge", inputs=1, outputs=1)
    def edge(node):
        if node == 3 and interrupts:
            raise interrupts.pop()
        yield from [node + 1] * (node < 5)

    engine.consult_text(PATH)
    with pytest.raises(KeyboardInterrupt):
        engine.once("catch(path(0, Y), _, true)")
    assert sorted(engine.solve("path(0, Y)").rows()) == [(1,), (2,), (3,), (4,), (5,)]


def test_open_queries_interleave(engine):
    engine.consult_text(PATH)
    engine.add_facts("edge", [(n, n + 1) for n in range(20)])
    pairs = zip(engine.solve("path(0, Y)"), engine.solve("path(0, Y)"), strict=True)
    assert sorted((a["Y"], b["Y"]) for a, b in pairs) == [(n, n) for n in range(1, 21)]


def test_a_warning_goes_to_the_log(engine, caplog):
    with caplog.at_level(logging.WARNING, "tabled"):
        engine.consult_text(":- fail.")
    assert "failed" in caplog.text


def test_importing_loads_no_optional_dependency():
    code = "import sys, tabled; tabled.Engine().once('true'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "tabled.engine" in loaded.split()
    assert not {"pandas", "numpy", "clingo", "distributed", "concurrent.futures"} & set(loaded.split())


@pytest.mark.parametrize("ending", ["close", "drop", "timeout"])
def test_cleanup_handlers_run_when_a_query_ends_early(engine, ending):
    engine.consult_text(":- dynamic cleaned/0.")
    query = engine.solve("setup_call_cleanup(true, (true ; repeat, fail), assertz(cleaned))", timeout=0.1)
    next(query)
    assert not engine.once("cleaned")
    if ending == "close":
        query.close()
    elif ending == "drop":
        del query
    else:
        with pytest.raises(tabled.ResourceError):
            next(query)
    assert engine.once("cleaned")


def test_a_cleanup_handler_cannot_outlast_the_timeout(engine, monkeypatch):
    monkeypatch.setattr("tabled.search.GRACE", 0.01)
    engine.consult_text(RUNAWAY)
    with pytest.raises(tabled.ResourceError, match="time"):
        engine.once("setup_call_cleanup(true, setup_call_cleanup(true, spin, spin), spin)", timeout=0.05)
    assert engine.once("setup_call_cleanup(true, repeat, spin)", timeout=0.05) == {}


def test_a_query_that_has_not_started_survives_a_collection(engine):
    query = engine.solve("some_new_atom")
    engine._session.program.constants.collect(engine._session.program)
    engine.once("X = another_new_atom")
    with pytest.raises(tabled.ExistenceError, match="some_new_atom"):
        next(query)


@pytest.mark.parametrize("text", [":- catch(spin, _, true).", "term_expansion(_, _) :- spin. p."])
def test_loading_can_time_out(engine, text):
    with pytest.raises(tabled.ResourceError, match="time"):
        engine.consult_text(RUNAWAY + text, timeout=0.05)
    assert engine.once("between(1, 20000, N), N = 20000")
