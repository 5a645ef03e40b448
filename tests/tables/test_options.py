"""Subsumption, abstraction, answer subsumption and incremental tables."""

import pytest

import tabled


@pytest.fixture
def ran(engine, values):
    """ran(): the notes that `note/1` has made since it was last asked."""
    engine.consult_text(
        ":- dynamic noted/1. note(X) :- copy_term(X, Y), numbervars(Y, 0, _), assertz(noted(Y))."
    )
    return lambda: sorted({str(answer["X"]) for answer in engine.solve("retract(noted(X))")})


def test_a_subsumed_call_runs_no_clauses(engine, values, ran):
    engine.consult_text("""
        :- table p/2 as subsumptive.
        p(X, Y) :- note(p(X, Y)), member(X-Y, [a-f(1), a-g(2), b-f(3), Z-Z]).
    """)
    assert len(values("p(X, _)")) == 4
    assert values("p(a, X)") == ["f(1)", "g(2)", "a"]
    assert values("p(X, f(3))") == ["b", "f(3)"]
    assert values("p(b, f(X))") == ["3"]
    assert ran() == ["p(A,B)"]


@pytest.mark.parametrize("extra", ["", "p(_, any).", "p(7, u) :- undefined."])
def test_a_large_general_table_is_read_through_an_index(engine, values, extra):
    engine.consult_text(
        f":- table p/2 as subsumptive. p(K, f(N)) :- between(1, 60, N), K is N mod 20. {extra}"
    )
    engine.once("p(_, _)")
    last = {"": [], "p(_, any).": ["any"]}.get(extra, ["u"])
    assert values("p(7, X), abolish_all_tables") == ["f(7)", "f(27)", "f(47)", *last]
    assert values("p(_, _), !, p(X, f(41))") == ["1"]
    assert values("p(99, X)") == ["any"] * (last == ["any"])


def test_a_call_with_a_repeated_variable_subsumes_only_its_instances(engine, values):
    engine.consult_text(":- table p/2 as subsumptive. p(a, a). p(a, b).")
    assert values("p(X, X)") == ["a"]
    assert values("p(a, X)") == ["a", "b"]


def test_the_engines_default_and_its_overrides():
    engine = tabled.Engine(tabling="subsumptive")
    engine.consult_text(":- table p/1, q/1. :- use_variant_tabling(q/1). p(1). q(1).")
    engine.once("p(_), q(_), p(1), q(1)")
    assert [len(list(engine.solve(f"get_calls({name}(_), _, _)"))) for name in "pq"] == [1, 2]


def test_a_new_answer_wakes_only_the_consumers_that_it_matches(capsys):
    engine = tabled.Engine()
    engine.consult_text("""
        :- table p/1 as subsumptive.
        p(X) :- between(1, 50, X), Y is X - 1, p(Y), write(x).
        p(0).
    """)
    assert len(list(engine.solve("p(_)"))) == 51
    assert capsys.readouterr().out == "x" * 50


def test_abstraction_keeps_the_positions_common_to_all_indexes(engine, values, error_of, ran):
    engine.consult_text("""
        :- table_index(word/3, [1+3, 1]).
        word(Book, Line, Word) :- note(word(Book, Line, Word)), member(Line-Word, [1-a, 2-b, 3-a]).
    """)
    assert values("word(first, X, a)") == ["1", "3"]
    assert values("word(first, 2, X)") == values("word(second, 2, X)") == ["b"]
    assert ran() == ["word(first,A,B)", "word(second,A,B)"]
    assert error_of("word(_, 1, a)").startswith("domain_error(indexed_call,")


def test_an_abstracted_call_replaces_a_table_derived_from_an_abolished_one(engine, values):
    engine.consult_text("""
        :- table_index(p/2, [1+2, 1]).
        :- dynamic row/1.
        p(f(_), X) :- row(X).
        p(f(_), _) :- p(f(a), _), fail.
        row(1).
    """)
    engine.once("forall(between(1, 100, N), \\+ p(g(N), _))")  # so that no sweep is worthwhile
    assert values("p(f(_), _), p(f(a), X)") == ["1"]
    engine.once("assertz(row(2)), abolish_table_call(p(f(b), _))")
    assert values("p(f(a), 2), p(f(a), X)") == ["1", "2"]


@pytest.mark.parametrize(
    ("declaration", "error"),
    [
        ("table(p/1 as fast)", "domain_error(table_option,fast)"),
        ("table(p(_, middle))", "domain_error(table_mode,middle)"),
        ("table(p(lattice(f/2)))", "domain_error(aggregate_operation,f/2)"),
        ("table_index(p/2, [1+3])", "domain_error(index_specification,1+3)"),
        ("table(p(_, min) as subsumptive)", "permission_error(declare,table,p/2)"),
        ("table(_)", "instantiation_error"),
        ("table(atom/1)", "permission_error(modify,static_procedure,atom/1)"),
    ],
)
def test_bad_declarations(error_of, declaration, error):
    assert error_of(declaration) == error


def test_options_reach_the_predicates_that_they_follow(engine):
    engine.consult_text(":- table a/1, b/1 as subsumptive, incremental, c/1 as variant, d(min).")
    predicates = engine._session.program.by_block.values()
    assert sorted(str(p.declaration) for p in predicates if p.tabled) == [
        "table a/1 as [incremental,subsumptive]",
        "table b/1 as [incremental,subsumptive]",
        "table c/1 as [variant]",
        "table d(min)",
    ]


@pytest.mark.parametrize(
    ("mode", "expected"),
    [
        ("min", ["1"]),
        ("max", ["3"]),
        ("sum", ["8"]),
        ("first", ["2"]),
        ("last", ["2"]),
        ("fold(push/3, [])", ["[2,1,3,2]"]),
        ("lattice(either/3)", ["3"]),
        ("po(divides/2)", ["1"]),
        ("po(multiple/2)", ["2", "3"]),
    ],
)
def test_modes(engine, values, mode, expected):
    engine.consult_text(f"""
        :- table v(_, {mode}).
        v(k, X) :- member(X, [2, 3, 1, 2]).
        v(other, 100).
        push(L, X, [X|L]).
        either(A, B, C) :- C is A \\/ B.
        divides(A, B) :- B mod A =:= 0.
        multiple(A, B) :- A mod B =:= 0.
    """)
    assert values("v(k, X)") == values("v(K, X), K == k") == expected
    assert engine.once(f"v(k, {expected[0]}), \\+ v(k, 7), tnot(v(k, 7))")


def test_a_caret_aggregates_over_its_argument(engine, values):
    engine.consult_text(":- table v(_, ^, min, max). v(K, J, X, X) :- member(K-J-X, [a-1-5, a-2-3, b-1-9]).")
    assert values("v(K, J, Low, High), var(J), X = K-Low-High") == ["a-3-5", "b-9-9"]
    assert values("v(a, 1, X, _)") == ["5"]


@pytest.mark.parametrize("recursion", ["ways(X, N), edge(X, Y)", "edge(X, Y), ways(X, N)"])
def test_a_recursive_sum_counts_each_derivation_once(engine, values, recursion):
    engine.consult_text(f":- table ways(_, sum). ways(0, 1). ways(Y, N) :- {recursion}.")
    engine.add_facts("edge", [(i, j) for i in range(12) for j in (i + 2, i + 1) if j < 12])
    assert values("ways(11, X)") == values("ways(Y, X), Y == 11") == ["144"]


def test_a_sum_that_depends_on_itself_is_an_error(engine):
    engine.consult_text(":- table total(sum). total(1). total(X) :- total(X).")
    with pytest.raises(tabled.ResourceError, match="does not converge"):
        engine.once("total(_)")


@pytest.mark.parametrize("mode", ["min", "sum"])
def test_undefined_answers_are_not_aggregated(engine, error_of, mode):
    engine.consult_text(f":- table v({mode}). v(1) :- undefined.")
    assert error_of("v(_)").startswith("permission_error(aggregate,undefined_answer,")


def test_bags(engine, values):
    engine.consult_text("""
        :- hilog pay.
        pay(X) :- member(X, [5, 5, 7]).
        edge(a, b, 1). edge(b, a, 1). edge(b, c, 2). edge(a, c, 9).
        route(X, Y, D) :- edge(X, Y, D).
        route(X, Y, D) :- bagMin(route(X, Z), A), edge(Z, Y, B), D is A + B.
    """)
    assert [values(f"{bag}(pay, X)") for bag in ("bagMin", "bagMax", "bagSum")] == [["5"], ["7"], ["17"]]
    assert values("bagMin(route(a, c), X)") == ["3"]
    assert values("tsetof(P, pay(P), X)") == ["[5,7]"]


INCREMENTAL = """
    :- table from/2, quiet/1 as incremental.
    :- dynamic edge/2 as incremental.
    from(X, Y) :- note(from(X)), edge(X, Y).
    quiet(X) :- note(quiet(X)), not_exists(from(X, _)).
    edge(a, 1). edge(a, 2).
"""


@pytest.mark.parametrize("update", ["assertz(edge(b, 3))", "incr_assert((edge(b, X) :- X = 3))", None])
def test_an_update_invalidates_only_what_depends_on_it(engine, values, ran, update):
    engine.consult_text(INCREMENTAL)
    assert values("member(X, [a, b, c]), quiet(X)") == ["b", "c"]
    ran()
    engine.once(update) if update else engine.add_facts("edge", [("b", 3)])
    assert ran() == []
    assert values("member(X, [a, b, c]), quiet(X)") == ["c"]
    assert ran() == ["from(b)", "quiet(b)"]


def test_an_open_query_keeps_its_view(engine, values, ran):
    engine.consult_text(INCREMENTAL)
    assert values("from(a, Y), retractall(edge(a, _)), findall(Z, from(a, Z), L), X = Y-L") == [
        "1-[]",
        "2-[]",
    ]


def test_an_update_that_an_incomplete_table_depends_on_is_refused(engine, values, error_of, ran):
    engine.consult_text(INCREMENTAL + ":- table p/0 as incremental. p :- edge(a, _), assertz(edge(a, 3)).")
    assert error_of("p") == "permission_error(invalidate,tables,incomplete)"
    assert values("edge(a, X)") == ["1", "2"]
