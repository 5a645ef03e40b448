"""The libraries against Python's own containers."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tabled
from tabled import Term

ENGINE = tabled.Engine()
ENGINE.consult_text("""
    step(put(K, V), A, B) :- put_assoc(K, A, V, B).
    step(del(K, _), A, B) :- ( del_assoc(K, A, _, B) -> true ; A = B ).
""")
keys = st.integers(0, 30)


def pairs(items):
    return [Term("-", item) for item in items]


def balanced_height(tree):
    if tree == "t":
        return 0
    left, right = map(balanced_height, tree.args[3:])
    assert abs(left - right) <= 1
    assert tree.args[2] == max(left, right) + 1
    return tree.args[2]


@given(
    st.dictionaries(keys, keys), st.lists(st.tuples(st.sampled_from(["put", "del"]), keys, keys), max_size=60)
)
def test_an_assoc_is_a_balanced_map(model, steps):
    goal = "list_to_assoc(Start, _A), foldl(step, Steps, _A, Tree), assoc_to_list(Tree, Pairs)"
    answer = ENGINE.once(goal, Start=pairs(model.items()), Steps=[Term(name, args) for name, *args in steps])
    for name, key, value in steps:
        model = model | {key: value} if name == "put" else {k: v for k, v in model.items() if k != key}
    assert answer["Pairs"] == pairs(sorted(model.items()))
    balanced_height(answer["Tree"])


@given(st.sets(keys), st.sets(keys))
def test_ordered_sets(a, b):
    given = {"A": sorted(a), "B": sorted(b)}
    for name, result in {"union": a | b, "intersection": a & b, "subtract": a - b, "symdiff": a ^ b}.items():
        assert ENGINE.once(f"ord_{name}(A, B, X)", **given)["X"] == sorted(result)
    assert bool(ENGINE.once("ord_subset(A, B)", **given)) == (a <= b)
    assert bool(ENGINE.once("ord_disjoint(A, B)", **given)) == a.isdisjoint(b)
    assert bool(ENGINE.once("ord_memberchk(7, A)", A=sorted(a))) == (7 in a)


@given(st.lists(st.tuples(keys, keys), max_size=70))
def test_sorting(items):
    def result(goal):
        return ENGINE.once(goal, L=pairs(items))["X"]

    assert result("msort(L, X)") == pairs(sorted(items))
    assert result("sort(L, X)") == result("predsort(compare, L, X)") == pairs(sorted(set(items)))
    assert result("keysort(L, X)") == pairs(sorted(items, key=lambda item: item[0]))
    assert result("sort(2, @>=, L, X)") == pairs(sorted(items, key=lambda item: -item[1]))


@pytest.mark.parametrize(
    "goal",
    [
        "between(1, 2, 2)",
        "between(1, 2, X), X == 2",
        "length(_, 2)",
        "member(X, [a, b]), X == b",
        "append([a], [b], _)",
        "reverse([a, b], _)",
        "nth1(2, [a, b, c], _)",
        "last([a, b], _)",
        "atom_concat(a, _, ab)",
        "atom_concat(_, B, ab), B == ''",
        "sub_atom(abc, _, 1, 0, _)",
        "sub_atom(abc, _, _, _, b)",
        "bagof(V, member(K-V, [a-1, a-2]), _)",
        "aggregate_all(max(V), member(V, [1, 2]), _)",
        "maplist(succ, [1, 2], _)",
        "foldl(plus, [1, 2], 0, _)",
        "partition(atom, [a, 1], _, _)",
        "predsort(compare, [b, a], _)",
        "list_to_assoc([a-1], A), put_assoc(b, A, 2, B), get_assoc(a, B, _), del_assoc(a, B, _, _)",
        "ord_union([a, c], [b], _)",
        "current_op(_, _, mod)",
        "current_prolog_flag(bounded, _)",
        "stream_property(_, alias(user_input))",
        "predicate_property(atom(_), defined)",
        "phrase([a], _)",
    ],
)
def test_no_choice_point_is_left(goal):
    assert ENGINE.once(f"call_cleanup(({goal}), Done = yes)")["Done"] == "yes"


def test_a_program_may_define_names_that_the_library_uses(engine, values):
    engine.consult_text("member(_, _) :- fail.  append(_, _, _) :- fail.  length(_, 0).")
    assert values("setof(V, (V = b ; V = a), L), aggregate_all(count, true, N), X = L-N") == ["[a,b]-1"]
