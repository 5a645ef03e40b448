import shutil
import xml.etree.ElementTree as ET

import pytest

import tabled
from tabled import Term, Var

PROGRAM = """
:- table path/2, win/1, alone/1.
path(X, Y) :- edge(X, Y).
path(X, Y) :- edge(X, Z), path(Z, Y).
win(X) :- edge(X, Y), tnot(win(Y)).
alone(X) :- findall(Y, step(X, Y), [_]), not_exists(step(_, z)).
step(X, Y) :- path(X, Y).
edge(a, b). edge(b, a). edge(c, d).
"""


def test_tables_come_largest_first(engine):
    engine.consult_text(":- table n/2, m:p/0. n(Most, N) :- between(1, Most, N). m:p.")
    assert engine.tables() == []
    engine.once("n(3, _), n(1000, _), m:p, not_exists(n(0, _))")
    first, second, *others = engine.tables()
    assert (first.goal, first.answers, second.answers) == (Term("n", (1000, Var("_G1"))), 1000, 3)
    assert first.bytes >= 8000 > second.bytes
    assert {"m:p", "not_exists(n(0,_G1))"} < {str(table.goal) for table in others}
    assert engine.tables(1) == [first]
    assert "<td>n(1000,_G1)</td><td>1000</td>" in engine.tables()._repr_html_()


@pytest.mark.parametrize("options", [{}, {"strategy": "sltnf"}, {"tabling": "subsumptive"}], ids=str)
@pytest.mark.parametrize("evaluated", [False, True])
def test_dependencies(options, evaluated):
    engine = tabled.Engine(**options)
    engine.consult_text(PROGRAM)
    if evaluated:
        engine.once("path(a, _), win(a)")
    assert str(engine.dependencies("path(X, Y)", X="a")).splitlines() == [
        "path(a,_G1) -> path(b,_G1)",
        "path(b,_G1) -> path(a,_G1)",
    ]
    a, b = Term("win", ("a",)), Term("win", ("b",))
    graph = engine.dependencies("win(a)")
    assert (graph.goals, graph.edges) == ((a, b), ((a, b, True), (b, a, True)))


def test_dependencies_are_seen_through_other_predicates(engine):
    engine.consult_text(PROGRAM)
    assert str(engine.dependencies("alone(c), true")).splitlines()[:5] == [
        "alone(c),true -> alone(c)",
        "alone(c) -> path(c,_G1)",
        "alone(c) -> not step(_G1,z)",
        "path(c,_G1) -> path(d,_G1)",
        "step(_G1,z) -> path(_G1,z)",
    ]


def test_watching_ends_with_the_call_even_after_an_error(engine):
    engine.consult_text(PROGRAM)
    with pytest.raises(tabled.ExistenceError):
        engine.dependencies("path(a, _), nothing")
    assert engine._session.program.instrument is None
    assert sorted(engine.solve("path(a, Y)").rows()) == [("a",), ("b",)]


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_the_picture(engine):
    engine.consult_text(PROGRAM)
    engine.add_facts("edge", [('"<&', "c")])
    graph = engine.dependencies("win(X)", X='"<&')
    labels = [text.text.strip() for text in ET.fromstring(graph._repr_svg_()).iterfind(".//{*}text")]
    assert sorted(labels) == ["not", "not", "win('\"<&')", "win(c)", "win(d)"]
    assert "calls left out" in graph.to_dot(2) and "win(d)" not in graph.to_dot(2)
