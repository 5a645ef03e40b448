"""Consulting a file again leaves nothing stale, and loses nothing that came from elsewhere."""

import pytest

import tabled


@pytest.fixture
def consult(engine, write):
    def consult(name, text):
        engine.consult(write(name, text))

    return consult


def test_clauses_tables_and_predicates_are_replaced(consult, values, error_of):
    consult("rules.P", ":- table p/1. p(X) :- e(X).")
    consult("facts.P", "e(1). gone.")
    assert values("p(X)") == ["1"]
    consult("facts.P", "e(2).")
    assert values("p(X)") == ["2"]
    assert error_of("gone") == "existence_error(procedure,gone/0)"


def test_asserted_clauses_stay(engine, consult, values):
    consult("a.P", ":- dynamic p/1. p(1).")
    engine.once("assertz(p(mine))")
    consult("a.P", "other.")
    assert values("retract(p(X))") == ["mine"]


@pytest.mark.parametrize(
    "declaration", [":- table p/1.", ":- table p(max).", ":- auto_table. p(X) :- fail, p(X)."]
)
def test_a_table_declaration_goes_though_its_predicate_stays(consult, values, declaration):
    consult("a.P", ":- multifile p/1. p(1). p(1).")
    consult("b.P", f":- multifile p/1. {declaration}")
    assert values("p(X)") == ["1"]
    consult("b.P", ":- multifile p/1.")
    assert values("p(X)") == ["1", "1"]


def test_a_declaration_stays_while_another_source_makes_it(consult, values):
    consult("a.P", ":- table p/1.")
    consult("b.P", ":- table p/1.")
    consult("c.P", "p(1). p(1).")
    consult("a.P", "")
    assert values("p(X)") == ["1"]
    consult("b.P", "")
    assert values("p(X)") == ["1", "1"]


def test_a_declaration_by_a_query_stays(engine, consult, values):
    consult("a.P", ":- table p/1. p(1). p(1).")
    engine.once("table(p/1)")
    consult("a.P", "p(2). p(2).")
    assert values("p(X)") == ["2"]


def test_dynamic_goes(consult, error_of):
    consult("a.P", ":- dynamic p/1.")
    consult("b.P", "p(1).")
    consult("a.P", "")
    assert error_of("assertz(p(2))") == "permission_error(modify,static_procedure,p/1)"


def test_hilog_goes(consult, values):
    consult("a.P", ":- hilog h. h(1).")
    consult("a.P", "h(2).")
    assert values("functor(h(_), X, _) ; h(X)") == ["h", "2"]


def test_another_file_replaces_a_static_predicate(consult, values, caplog):
    consult("a.P", ":- table p/1. p(1). q(1).")
    consult("b.P", "p(2). p(2).")
    assert values("p(X) ; q(X)") == ["2", "2", "1"]
    assert "p/1 replaces the definition in" in caplog.text


def test_an_unreadable_file_changes_nothing(consult, values):
    consult("a.P", "p(1).")
    with pytest.raises(tabled.PrologError, match="binary data"):
        consult("a.P", b"p(2).\n\0\1\2")
    assert values("p(X)") == ["1"]


def test_an_open_query_keeps_its_clauses(engine, consult):
    consult("a.P", "".join(f"p({n}). " for n in range(50)))
    answers = engine.solve("p(X)")
    next(answers)
    consult("a.P", "p(new).")
    assert [answer["X"] for answer in answers] == list(range(1, 50))


def test_make_loads_only_what_changed(engine, write, values):
    write("a.P", ":- assertz(ran(a)). :- include(part).")
    write("b.P", ":- assertz(ran(b)).")
    write("part.P", "p(1).")
    deleted = write("c.P", "q(1).")
    engine.once("[a, b, c], make")
    write("part.P", "p(2).")
    deleted.unlink()
    assert values("make, make, (ran(X) ; p(X) ; q(X))") == ["a", "b", "a", "2", "1"]


def test_a_predicate_stays_incremental_when_its_table_goes(engine, consult, values):
    consult("a.P", ":- dynamic e/1 as incremental. :- table p/1 as incremental. p(X) :- e(X).")
    consult("b.P", ":- table e/1 as incremental.")
    consult("b.P", "")
    assert values("p(X)") == []
    assert values("assertz(e(1)), p(X)") == ["1"]
