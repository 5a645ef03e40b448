import gc
import pickle
import sys

import pytest

import tabled
from tabled import Term, Truth, Var

GAME = """
:- table win/1.
win(X) :- move(X, Y), tnot(win(Y)).
move(a, b). move(b, a). move(c, d).
"""


def test_an_answer_is_an_immutable_truthy_mapping(engine):
    answer = engine.once("X = 1, _Hidden = 2, _ = 3, Y = [a]")
    assert dict(answer) == {"X": 1, "Y": ["a"]}
    assert engine.once("true") and len(engine.once("true")) == 0
    with pytest.raises(TypeError):
        answer["X"] = 2


def test_free_variables_go_by_the_goals_names(engine):
    assert engine.once("X = Y, Z = f(Y, _, _G1, _H)") == {
        "X": Var("X"),
        "Y": Var("X"),
        "Z": Term("f", (Var("X"), Var("_G2"), Var("_G1"), Var("_H"))),
    }


def test_truth_values(engine):
    engine.consult_text(GAME)
    assert [engine.truth(f"win({x})") for x in "acd"] == [Truth.UNDEFINED, Truth.TRUE, Truth.FALSE]
    assert engine.truth("win(X)") is Truth.TRUE
    assert Truth.TRUE and not Truth.FALSE
    with pytest.raises(ValueError, match="neither"):
        bool(Truth.UNDEFINED)


def test_the_residual_outlives_its_tables_and_pickles(engine):
    engine.consult_text(GAME)
    answer = engine.once("win(a)")
    engine.once("abolish_all_tables")
    expected = ["win(a):-tnot win(b)", "win(b):-tnot win(a)"]
    for copy in (answer, pickle.loads(pickle.dumps(answer))):
        assert copy.truth is Truth.UNDEFINED
        assert sorted(map(str, copy.residual)) == expected


def test_answers_are_lazy(engine):
    query = engine.solve("X = 1 ; throw(later)")
    assert next(query) == {"X": 1}
    with pytest.raises(tabled.PrologError, match="later"):
        next(query)
    assert list(query) == []


def test_a_cyclic_answer_is_an_error(engine):
    with pytest.raises(tabled.PrologError, match="cyclic"):
        engine.once("X = f(X)")


def test_rows(engine):
    query = engine.solve("between(1, inf, N), _M is N + 1, L = [_M, Z]", Z="z")
    assert query.variables == ("N", "L")
    rows = query.rows()
    assert [next(rows), next(rows)] == [(1, [2, "z"]), (2, [3, "z"])]
    assert list(engine.solve("true ; true").rows()) == [(), ()]


def test_an_undefined_row_cannot_pass_for_a_true_one(engine):
    engine.consult_text(GAME)
    with pytest.raises(ValueError, match="truth=True"):
        list(engine.solve("win(X)").rows())
    rows = dict(engine.solve("win(X)").rows(truth=True))
    assert rows == {"a": Truth.UNDEFINED, "b": Truth.UNDEFINED, "c": Truth.TRUE}


def test_to_pandas(engine):
    pytest.importorskip("pandas")
    frame = engine.solve("member(X-Y, [1-a, 2-b])").to_pandas()
    assert frame.to_dict("list") == {"X": [1, 2], "Y": ["a", "b"]}
    assert list(engine.solve("X = Y, fail").to_pandas(truth=True).columns) == ["X", "Y", "truth"]


def test_a_missing_extra_is_named(engine, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    query = engine.solve("X = 1")
    with pytest.raises(ImportError, match=r"tabled-prolog\[pandas\]"):
        query.to_pandas()
    assert list(query) == [{"X": 1}]


@pytest.mark.parametrize("how", ["with", "close", "drop"])
def test_closing_releases_what_the_query_holds(engine, how):
    events = []

    @engine.predicate("item", outputs=1)
    def item():
        try:
            yield from range(10)
        finally:
            events.append("closed")

    gc.disable()
    try:
        query = engine.solve("item(X)")
        next(query)
        assert events == []
        if how == "with":
            with query:
                pass
        elif how == "close":
            query.close()
        else:
            query = iter(())
        assert events == ["closed"]
        assert list(query) == []
    finally:
        gc.enable()


def test_dropped_queries_give_their_memory_back():
    engine = tabled.Engine(memory_limit=2 << 20)
    for _ in range(100):
        assert next(engine.solve("_L = Big, repeat", Big=[0] * 10_000)) == {}


def test_notebook_display_escapes_and_loses_no_answer(engine):
    query = engine.solve("between(1, 30, N), T = Text", Text="<b>$x$</b>")
    page = query._repr_html_()
    assert "<td>20</td>" in page and "<td>21</td>" not in page and "and more" in page
    assert "<b>" not in page and "&lt;b&gt;" in page and "$x$" not in page
    assert "<th>N</th>" in next(query)._repr_html_()
    assert [n for n, _ in query.rows()] == list(range(2, 31))


def test_notebook_display_shows_truth(engine):
    engine.consult_text(GAME)
    assert "undefined" in engine.solve("win(X)")._repr_html_()
    assert "true" in engine.once("win(c)")._repr_html_()
    assert "false" in engine.solve("win(d)")._repr_html_()


def test_an_error_met_in_display_is_met_again_in_iteration(engine):
    query = engine.solve("X = 1 ; throw(later)")
    with pytest.raises(tabled.PrologError, match="later"):
        query._repr_html_()
    rows = query.rows()
    assert next(rows) == (1,)
    with pytest.raises(tabled.PrologError, match="later"):
        next(rows)


def test_a_residual_holds_objects(engine):
    engine.consult_text(":- table p/1. p(X) :- tnot(p(X)).")
    thing = object()
    [clause] = engine.once("p(X)", X=thing).residual
    assert clause.args[0].args[0] is thing
