import datetime
import decimal
import enum
import fractions
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tabled
from tabled import Term, Truth

ATOMS = st.text().filter(lambda name: name not in ("[]", "."))
VALUES = st.recursive(
    ATOMS | st.integers() | st.floats(),
    lambda parts: (
        st.lists(parts, max_size=4) | st.builds(Term, ATOMS, st.lists(parts, min_size=1, max_size=4))
    ),
)


def echo(engine, value):
    return engine.once("Y = X", X=value)["Y"]


@given(VALUES)
def test_values_come_back_as_they_went(value):
    engine = tabled.Engine()
    engine.add_facts("stored", [(value,)])
    for back in (echo(engine, value), engine.once("stored(X)")["X"]):
        assert Term("same", (back,)) == Term("same", (value,))


def test_subclasses_convert_as_their_base(engine):
    values = [True, False, enum.IntEnum("Size", "S M").M, enum.StrEnum("Colour", "red").red]
    assert repr(echo(engine, values)) == "['true', 'false', 2, 'red']"


def test_numpy_scalars(engine):
    np = pytest.importorskip("numpy")
    values = [np.int8(-3), np.uint64(2**63), np.float32(0.5), np.float64(1.5), np.bool_(True), np.str_("a")]
    assert repr(echo(engine, values)) == f"[-3, {2**63}, 0.5, 1.5, 'true', 'a']"
    span, array = np.timedelta64(3, "D"), np.arange(3)
    assert echo(engine, span) is span
    assert engine.once("Y = [1|X]", X=array)["Y"].args[1] is array


@pytest.mark.slow
def test_deep_and_long_values(engine):
    deep = "leaf"
    for _ in range(200_000):
        deep = Term("f", (deep,))
    assert echo(engine, deep) == deep
    assert echo(engine, list(range(200_000))) == list(range(200_000))


@pytest.mark.slow
def test_shared_parts_do_not_multiply(engine):
    value = ["leaf"]
    for _ in range(100):
        value = [value, value]
    back = echo(engine, value)
    for _ in range(100):
        back = back[1]
    assert back == ["leaf"]


def test_a_list_that_holds_itself_is_refused(engine):
    value = []
    value.append(value)
    with pytest.raises(ValueError, match="contains itself"):
        echo(engine, value)


OBJECTS = [None, object(), {"a": 1}, (1, 2), b"x", fractions.Fraction(1, 3), decimal.Decimal("0.1"), 1j, len]


@pytest.mark.parametrize("value", OBJECTS, ids=lambda value: type(value).__name__)
def test_other_objects_pass_through(engine, value):
    engine.consult_text(":- table same/2. same(X, X).")
    answer = engine.once("atomic(X), assertz(kept(f(X))), kept(K), same([X], L), copy_term(X, Y)", X=value)
    assert answer["Y"] is answer["L"][0] is answer["K"].args[0] is value


def test_hashable_objects_join_by_equality_and_others_by_identity(engine):
    assert engine.once("X = Y", X=datetime.date(2020, 1, 1), Y=datetime.date(2020, 1, 1))
    assert not engine.once("X = Y", X=datetime.date(2020, 1, 1), Y=datetime.date(2020, 1, 2))
    assert not engine.once("X = Y", X=decimal.Decimal(1), Y=fractions.Fraction(1))
    assert not engine.once("X = Y", X={}, Y={})


def test_objects_have_a_total_order(engine):
    first, second = object(), object()
    answer = engine.once(
        "sort(L, S), compare(O, A, B)", A=first, B=second, L=[second, "~", first, "<object>", first]
    )
    assert answer == {"S": ["<object>", "~", first, second], "O": "<"}


@pytest.mark.parametrize(
    "forgery",
    [
        "Y = '<dict>'",
        "atom_codes(X, C), atom_codes(Y, C)",
        "atom_concat(X, '', Y)",
        "sub_atom(X, 0, _, 0, Y)",
        "atomic_list_concat([X], Y)",
        "format(atom(Y), '~q', [X])",
    ],
)
def test_text_neither_forges_nor_opens_an_object(engine, forgery):
    secret = {"password": "hunter2"}
    copy = engine.once(f"{forgery}, nonvar(X)", X=secret)["Y"]
    assert type(copy) is str and "hunter2" not in copy
    assert engine.truth("X = Y", X=secret, Y=copy) is Truth.FALSE


def test_an_object_in_a_ball_reaches_the_caller(engine):
    thing = object()
    with pytest.raises(tabled.PrologError, match="<object>") as raised:
        engine.once("throw(bad(X))", X=thing)
    assert raised.value.term.args[0] is thing


def test_terms_that_hold_objects():
    term = Term("f", (("g", 1), {"a": 1}, None))
    assert repr(term) == "Term('f', (('g', 1), {'a': 1}, None))"
    assert str(term) == "f(<tuple>,<dict>,<NoneType>)"
    assert pickle.loads(pickle.dumps(term)).args == term.args
    assert len({term, Term("f", term.args)}) == 1
    assert Term("f", (("g", 1), "a")) != Term("f", (Term("g", ("a",)), "a"))
