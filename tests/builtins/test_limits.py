"""Huge, deep and cyclic terms."""

import pytest

import tabled

SIZE = 1_000_000
NEST = "nest(0, z) :- !.  nest(N, f(T)) :- M is N - 1, nest(M, T)."
# Doubling a term N times gives a tree of 2**N nodes in N cells.
DOUBLE = "double(0, _) :- !.  double(N, f(T, T)) :- M is N - 1, double(M, T)."


@pytest.mark.parametrize(
    "goal",
    [
        "length(_, 1000000000)",
        "functor(_, f, 100000000)",
        pytest.param("numlist(1, 1000000000, L)", marks=pytest.mark.slow),
        "tab(10 ** 30)",
        "format('~*c', [10000000000, 0'x])",
        "format('~10000000000|')",
        "format('~10000000000d', [1])",
        "_ is 7 ** (7 ** 30)",
        "_ is 3 ** (10 ** 8)",
        "_ is 1 << (1 << 40)",
        pytest.param("square(3)", marks=pytest.mark.slow),
        "lengthen(a)",
        "with_output_to(atom(_), (repeat, tab(100000), fail))",
    ],
)
def test_huge_results_are_refused(goal):
    engine = tabled.Engine(memory_limit=64 << 20)
    engine.consult_text("square(X) :- Y is X * X + 0, Z is 1 << msb(Y), square(Z).")
    engine.consult_text("lengthen(A) :- atom_concat(A, A, B), lengthen(B).")
    with pytest.raises(tabled.ResourceError, match="memory"):
        engine.once(goal, timeout=30)
    assert engine.once("atom_length(abc, X)")["X"] == 3


@pytest.mark.parametrize(
    "goal",
    [
        "sleep(1000)",
        "double(80, _T), write(_T)",
        "double(80, _T), portray_clause(_T)",
        "between(1, inf, _), fail",
    ],
)
def test_long_built_ins_obey_the_time_limit(engine, goal):
    engine.consult_text(DOUBLE)
    with pytest.raises(tabled.ResourceError, match="time"):
        engine.once(goal, timeout=0.1)


@pytest.mark.parametrize(
    "goal",
    [
        "length(L, _)",
        "msort(L, _)",
        "memberchk(z, L)",
        "last(L, _)",
        "sum_list(L, _)",
        "flatten([L], _)",
        "atom_codes(_, L)",
        "write(L)",
        "format('~w', L)",
        "portray_clause(L)",
        "nb_setval(k, L)",
        "G = a^G, bagof(_, G, _)",
        "G = (a, G), phrase(G, _)",
        "G = m:G, predicate_property(G, _)",
    ],
)
def test_cyclic_terms_are_errors(error_of, goal):
    assert error_of(f"L = [1|L], {goal}") == "representation_error(acyclic_term)"


def test_cyclic_terms_can_be_tested(engine):
    assert engine.once(r"_L = [_|_L], cyclic_term(_L), \+ is_list(_L), \+ ground(_L), numbervars(_L, 0, 1)")


@pytest.mark.slow
def test_a_long_list(engine):
    goal = "numlist(1, N, _L), reverse(_L, _R), msort(_R, _L), foldl(plus, _L, 0, X), length(_L, N)"
    assert engine.once(goal, N=SIZE)["X"] == SIZE * (SIZE + 1) // 2


@pytest.mark.slow
def test_a_deep_term(engine):
    engine.consult_text(NEST)
    assert engine.once("nest(N, _T), copy_term(_T, _C), _T =@= _C, sort([_T, _C], [_])", N=SIZE)
    assert engine.once("nest(100000, _T), term_to_atom(_T, _A), atom_length(_A, X)")["X"] == 300_001


def test_a_grammar_body_shares_its_data(engine):
    engine.consult_text(DOUBLE)
    assert engine.once("double(80, _T), phrase(([_T], {nonvar(_T)}), [_U]), _U == _T", timeout=20)
