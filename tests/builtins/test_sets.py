import pytest
from hypothesis import given
from hypothesis import strategies as st

import tabled
from tabled import Term

ENGINE = tabled.Engine()
ENGINE.consult_text(
    """
    set_of(List, Set) :- empty_db(Empty), assert_in_db(List, Empty, Set).
    members(Set, List) :- findall(X, clause_in_db(X, true, Set), List).
    """
)
# The last two have the same hash.
ELEMENTS = [*range(12), 1.0, 10**30, "a", Term("f", ("a",)), Term("f", ([1, 2],)), "plumless", "buckeroo"]
CHOICES = st.lists(st.integers(0, len(ELEMENTS) - 1))


def elements(choices):
    return [ELEMENTS[choice] for choice in choices]


@pytest.mark.parametrize(
    ("name", "operation"),
    [
        ("union_db", set.union),
        ("intersect_db", set.intersection),
        ("difference_db", set.difference),
        ("sym_diff_db", set.symmetric_difference),
    ],
)
@given(first=CHOICES, second=CHOICES)
def test_an_operation_gives_the_one_term_for_its_result(name, operation, first, second):
    expected = elements(operation(set(first), set(second)))
    answer = ENGINE.once(
        f"maplist(set_of, [A, B, C], [_A, _B, _C]), "
        f"{name}(_A, _B, _D), _C == _D, members(_D, M), size_db(_D, N)",
        A=elements(first),
        B=elements(second),
        C=expected,
    )
    assert (sorted(map(repr, answer["M"])), answer["N"]) == (sorted(map(repr, expected)), len(expected))


@given(CHOICES, CHOICES)
def test_comparing_and_removing(first, second):
    def holds(goal):
        rest = elements(set(first) - set(second))
        sets = "set_of(A, _A), set_of(B, _B), set_of(C, _C)"
        return bool(ENGINE.once(f"{sets}, {goal}", A=elements(first), B=elements(second), C=rest))

    assert holds("subset_db(_A, _B)") == (set(first) <= set(second))
    assert holds("disjoint_db(_A, _B)") == set(first).isdisjoint(second)
    assert holds("retractall_in_db(B, _A, _C)")


def test_patterns_and_goals(values):
    given = "empty_db(_E), assert_in_db([e(1, 2), e(2, 3), n(1)], _E, _S)"
    assert values(f"{given}, call_in_db((e(_A, X), \\+ n(_A), X > 2), _S)") == ["3"]
    assert values(f"{given}, retractall_in_db(e(_, _), _S, _T), clause_in_db(X, _, _T)") == ["n(1)"]


def test_a_set_is_a_tables_key(engine, values):
    engine.consult_text(
        """
        :- table grow/1.
        grow(Set) :- assertz(visited), between(1, 5, N), assert_in_db(N, Set, More), grow(More).
        """
    )
    assert values("empty_db(_S), \\+ grow(_S), aggregate_all(count, visited, X)") == ["32"]


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        ("empty_db(S), assert_in_db(f(_), S, _)", "instantiation_error"),
        ("size_db(_, _)", "instantiation_error"),
        ("union_db([], [], _)", "type_error(prolog_db,[])"),
        ("empty_db(S), assert_in_db((a :- b), S, _)", "domain_error(fact,(a:-b))"),
    ],
)
def test_errors(error_of, goal, error):
    assert error_of(goal) == error
