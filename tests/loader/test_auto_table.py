import pytest
from hypothesis import given
from hypothesis import strategies as st

from tabled.loader.call_graph import feedback_vertex_set
from wam.cells import functor_name


def tabled_names(engine):
    program = engine._session.program
    predicates = program.modules[program.symbols["user"]].predicates.values()
    return sorted(program.symbols.name(functor_name(each.key)) for each in predicates if each.tabled)


def is_acyclic(graph, without):
    left = set(graph) - set(without)
    while leaves := {node for node in left if not left & set(graph[node])}:
        left -= leaves
    return not left


@given(st.dictionaries(st.integers(0, 7), st.lists(st.integers(0, 8), max_size=4)))
def test_every_cycle_is_broken_with_no_node_to_spare(graph):
    chosen = feedback_vertex_set(graph)
    assert is_acyclic(graph, chosen)
    assert not any(is_acyclic(graph, set(chosen) - {node}) for node in chosen)


def test_a_dense_graph_takes_no_search():
    assert len(feedback_vertex_set({a: [b for b in range(60) if b != a] for a in range(60)})) == 59


@pytest.mark.parametrize(
    ("program", "names"),
    [
        ("p(X) :- p(X). p(1). q :- p(_).", ["p"]),
        ("a :- hub. b :- hub. hub :- a ; b.", ["hub"]),
        (":- table b/0. a :- b. b :- a.", ["b"]),
        ("p :- tnot(q). q :- fail.", ["q"]),
        ("p(X) :- call(q, X). q(X) :- ( true -> user:p(X) ; fail ).", ["p"]),
    ],
)
def test_what_is_tabled(engine, program, names):
    engine.consult_text(f"{program} :- auto_table.")
    assert tabled_names(engine) == names


def test_a_directive_runs_on_tabled_clauses(engine, values):
    engine.consult_text(":- auto_table. p(X) :- p(X). p(1). :- forall(p(X), assertz(seen(X))).")
    assert values("seen(X)") == ["1"]


COLLEGE = """
    :- edb student/2, enrolled/2, course/2, room/2.
    :- suppl_table({limit}).
    rooms(Year, Room) :- student(S, Year), enrolled(S, C), course(C, Name), room(Name, Room).
    rooms(0, hall).
    first(Name) :- student(S, _), enrolled(S, C), !, course(C, Name).
    student(ann, 1). student(bob, 1). student(cy, 2).
    enrolled(ann, 10). enrolled(bob, 10). enrolled(bob, 20). enrolled(cy, 20).
    course(10, logic). course(20, art).
    room(logic, a). room(art, b).
"""


@pytest.mark.parametrize(("limit", "tables", "rooms"), [(2, 2, "ab"), (3, 1, "ab"), (4, 0, "aab")])
def test_long_joins_are_factored(engine, values, limit, tables, rooms):
    engine.consult_text(COLLEGE.format(limit=limit))
    assert len(tabled_names(engine)) == tables
    assert sorted(values("rooms(1, X)")) == list(rooms)
    assert values("rooms(X, _)")[-1] == "0"
    assert values("first(X)") == ["logic"]


def test_relations_are_counted_through_untabled_predicates(engine, values):
    engine.consult_text(
        """
        :- suppl_table. :- edb e/2.
        three(A, D) :- two(A, C), e(C, D).
        two(A, C) :- e(A, B), e(B, C).
        e(1, 2). e(1, 3). e(2, 4). e(3, 4). e(4, 5).
        """
    )
    assert values("three(1, X)") == ["5"]
