import copy
import pickle

import attrs
import pytest

from tabled.terms import Term, Var, make_list, split_list, subterms

DEEP = 20_000  # Far beyond Python's recursion limit.


def nested(leaf):
    term = leaf
    for _ in range(DEEP):
        term = Term("f", ([term],))
    return term


def test_arguments_become_a_tuple():
    assert Term("f", [1, "a"]).args == (1, "a")
    assert Term("f", iter([1])).args == (1,)


def test_a_string_is_not_taken_for_a_sequence_of_arguments():
    with pytest.raises(TypeError, match=r"write \('abc',\)"):
        Term("f", "abc")


def test_terms_and_variables_are_frozen():
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        Term("f", (1,)).name = "g"
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        Var("X").name = "Y"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (Var("X"), Var("X")),
        ([1, [2.0]], [1, [2.0]]),
        ("[]", []),
        (Term(".", (1, [2])), [1, 2]),
        (float("nan"), float("nan")),
    ],
)
def test_equal_terms_hash_alike(one, other):
    assert Term("f", (one,)) == Term("f", (other,))
    assert hash(Term("f", (one,))) == hash(Term("f", (other,)))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (1, 1.0),
        ([1], [1.0]),
        (0.0, -0.0),
        (Var("X"), Var("Y")),
        (Var("X"), "X"),
        ([1], [1, 2]),
        ([[1], 2], [[1, 2]]),
        (Term("g", (1,)), Term("g", (1, 1))),
        (Term("g", (1,)), "g"),
    ],
)
def test_different_terms(one, other):
    assert Term("f", (one,)) != Term("f", (other,))


def test_a_term_differs_from_other_objects():
    assert Term("f", (1,)) != ("f", (1,))


def test_match():
    match Term("edge", ("a", Var("X"))):
        case Term("edge", (source, Var(name))):
            found = source, name
    assert found == ("a", "X")


def test_str_is_writeq_text():
    assert str(Term("f", ("A b", [1, 2.5], Term("+", (Var("X"), 1)), "[]"))) == "f('A b',[1,2.5],X+1,[])"
    assert str(Var("X")) == "X"


def test_repr_is_python_text():
    term = Term("f", (Term("g", ("a",)), [1, [], [2.5]], Var("X"), 10**5000))
    assert repr(term).startswith("Term('f', (Term('g', ('a',)), [1, [], [2.5]], Var('X'), 0x")
    assert eval(repr(term)) == term


def test_deep_terms_need_no_recursion():
    term = nested(1)
    assert term == nested(1)
    assert term != nested(2)
    assert hash(term) == hash(nested(1))
    assert str(term) == "f([" * DEEP + "1" + "])" * DEEP
    assert repr(term) == "Term('f', ([" * DEEP + "1" + "],))" * DEEP


def test_deep_terms_pickle_and_copy():
    term = nested(Term("g", (Var("X"), [], [1, "a"], 2.5)))
    assert pickle.loads(pickle.dumps(term)) == term
    assert copy.deepcopy(term) == term


def test_make_list_gives_a_python_list_when_it_can():
    assert make_list([1], [2]) == [1, 2]
    assert make_list([1], "[]") == [1]
    assert make_list([1, 2], Var("T")) == Term(".", (1, Term(".", (2, Var("T")))))
    assert make_list([], "a") == "a"


def test_split_list():
    assert split_list(make_list([1, 2], Var("T"))) == ([1, 2], Var("T"))
    assert split_list(Term(".", (1, [2]))) == ([1, 2], [])
    assert split_list("[]") == ([], [])
    assert split_list("a") == ([], "a")


def test_subterms_come_in_reading_order():
    term = Term("f", ([1, 2], "a"))
    assert list(subterms(term)) == [term, [1, 2], 1, 2, "a"]


def test_a_term_reads_and_compares_as_an_engine_takes_it():
    numpy = pytest.importorskip("numpy")
    given = Term("f", (True, [numpy.bool_(False), numpy.int8(1)], numpy.float32(0.5), numpy.float64(2)))
    plain = Term("f", ("true", ["false", 1], 0.5, 2.0))
    assert (given, hash(given), str(given)) == (plain, hash(plain), "f(true,[false,1],0.5,2.0)")
    assert Term("f", (True,)) != Term("f", (1,))
