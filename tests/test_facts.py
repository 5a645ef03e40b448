import csv
import io
import sqlite3

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tabled
from tabled import Term, Var

ROWS = [("a", 1), ("b", 2)]


def facts(engine, goal="p(X, Y)"):
    return list(engine.solve(goal).rows())


def test_a_csv_reader_with_blank_lines(engine):
    engine.add_facts("p", csv.reader(io.StringIO('\na,1\r\n\r\n"b,c",2\n\n')))
    assert facts(engine) == [("a", "1"), ("b,c", "2")]


@pytest.mark.parametrize("factory", [None, sqlite3.Row])
def test_a_sqlite_cursor(engine, factory):
    database = sqlite3.connect(":memory:")
    database.row_factory = factory
    engine.add_facts("p", database.execute("values ('a', 1), ('b', null)"))
    engine.add_facts("none", database.execute("select 1, 2 where 0"))
    database.close()
    assert facts(engine) == [("a", 1), ("b", None)]
    assert facts(engine, "none(X, Y)") == []


def test_a_data_frame_and_an_array(engine):
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"whole": [1, 2], "part": [0.5, 1.5]}, index=["x", "y"])
    engine.add_facts("p", frame)
    engine.add_facts("p", frame[["whole", "whole"]].to_numpy())
    assert repr(facts(engine)) == "[(1, 0.5), (2, 1.5), (1, 1), (2, 2)]"
    assert engine.remove_facts("p", frame) == 2


def test_rows_from_a_query_of_the_same_engine(engine):
    engine.add_facts("p", ROWS)
    engine.add_facts("p", engine.solve("p(X, _N), Y = f(_N)").rows())
    assert facts(engine) == [*ROWS, ("a", Term("f", (1,))), ("b", Term("f", (2,)))]


@pytest.mark.parametrize("change", ["add_facts", "remove_facts"])
@pytest.mark.parametrize(
    "bad", [("c",), ("c", 3, 4), "cd", 7, {"c": 1, "d": 2}, {"c", "d"}, (Term(1, (2,)), 3)]
)
def test_a_bad_row_is_named_and_changes_nothing(engine, change, bad):
    engine.add_facts("p", ROWS)
    with pytest.raises((TypeError, ValueError), match="row 3, "):
        getattr(engine, change)("p", [*ROWS, bad])
    assert facts(engine) == ROWS


def test_a_failing_source_adds_nothing(engine):
    def rows():
        yield from ROWS
        raise OSError("connection lost")

    with pytest.raises(OSError, match="connection lost"):
        engine.add_facts("p", rows())
    with pytest.raises(tabled.ExistenceError):
        facts(engine)


@pytest.mark.slow
@pytest.mark.parametrize("count", [60_000, 500_000])
def test_rows_beyond_the_memory_limit_add_nothing(count):
    engine = tabled.Engine(memory_limit=4 << 20)
    engine.add_facts("p", ROWS)
    with pytest.raises(tabled.ResourceError):
        engine.add_facts("p", ((n, n) for n in range(count)))
    assert facts(engine) == ROWS


@pytest.mark.parametrize("change", ["add_facts", "remove_facts"])
def test_built_ins_cannot_be_changed(engine, change):
    with pytest.raises(tabled.PrologError, match="built in"):
        getattr(engine, change)("=", ROWS)


def test_removal_is_by_variant_and_leaves_rules(engine):
    engine.consult_text("p(X, X). p(_, _). p(a, a). p(b, b) :- fail.")
    assert engine.remove_facts("p", [("b", "b"), ("a", "c")]) == 0
    assert engine.remove_facts("p", [(Var("A"), Var("B"))]) == 1
    assert engine.remove_facts("unknown", ROWS) == 0
    assert facts(engine) == [(Var("X"), Var("X")), ("a", "a")]


@pytest.mark.parametrize(
    "declarations", [":- table q/1.", ":- table q/1 as incremental. :- dynamic p/2 as incremental."]
)
def test_no_table_goes_stale(engine, declarations):
    engine.consult_text(f"{declarations} q(X) :- p(X, _).")
    engine.add_facts("p", ROWS[:1])
    assert facts(engine, "q(X)") == [("a",)]
    engine.add_facts("p", ROWS[1:])
    assert sorted(facts(engine, "q(X)")) == [("a",), ("b",)]
    engine.remove_facts("p", ROWS[:1])
    assert facts(engine, "q(X)") == [("b",)]


def test_an_open_query_keeps_its_view(engine):
    rows = [(n, n) for n in range(500)]
    engine.add_facts("p", rows)
    reading = engine.solve("p(X, Y)").rows()
    first = next(reading)
    engine.remove_facts("p", rows)
    engine.add_facts("p", ROWS)
    assert [first, *reading] == rows


def test_facts_cannot_change_under_an_incomplete_table(engine):
    engine.predicate("meddle")(lambda: engine.add_facts("p", ROWS))
    engine.consult_text(":- dynamic p/2. :- table q/0. q :- meddle.")
    with pytest.raises(tabled.PrologError, match="still running"):
        engine.once("q")
    assert facts(engine) == []


VALUES = st.sampled_from(["a", "b", 1, 2.5, 2**70, [1], Term("f", ("a",)), None])


@given(st.lists(st.tuples(st.booleans(), st.lists(st.tuples(VALUES, VALUES), max_size=12))))
def test_changes_agree_with_a_list(changes):
    engine = tabled.Engine()
    engine.consult_text(":- dynamic p/2.")
    model = []
    for adding, rows in changes:
        if adding:
            engine.add_facts("p", rows)
            model += rows
        else:
            size = len(model)
            model.reverse()
            for row in rows:
                if row in model:
                    model.remove(row)
            model.reverse()
            assert engine.remove_facts("p", rows) == size - len(model)
        assert facts(engine) == model
