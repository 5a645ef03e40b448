import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tabled.errors import PrologError
from tabled.syntax.operators import Operators
from tabled.syntax.parser import read_term
from tabled.syntax.writer import write_term
from tabled.terms import Term, Var, make_list

# Each of these is written exactly as it is read.
WRITEQ = r"""
    a  'A'  '_a'  'a b'  ''  []  {}  !  ;  ','  '|'  '.'  '/*'  */  été  'Été'  'it\'s'  '\\n\n'  '\x7f\'
    1  -1  1.0  -0.0  1.0e+22  1.5e-07  1.0Inf  -1.0Inf  1.5NaN
    f(a,X)  'F'(a)  [](a)  {}(a,b)  {a,b}  [a,b]  [a|b]  [a,b|T]  '.'(a)
    1+2*3  (1+2)*3  1-2-3  1-(2-3)  2^3^4  (2^3)^4  a:-b,c;d->e  a|b  a=b  f((a,b))  [(a:-b)|(c,d)]
    a mod b  (a+b) mod (c+d)  X is -1  a=(\+b)  \+a=b  \+ (a,b)  tnot p  tnot (p,q)  # = #
    -a  - -a  -(1)  -(1.0)  - -1  - -(1)  1- -1  -1^2  -(1^2)  (-(1))^2  -(a+b)  - (a+b)^c  -[a]  +1
    -  -(-)  f(-,:-)  [-|-]  (-)-(-)  (dynamic)/1  (',')=a  -(a,b,c)  *(a)
"""


@pytest.mark.parametrize("text", [text for line in WRITEQ.splitlines() for text in line.split("  ") if text])
def test_writeq(text):
    assert write_term(read_term(text).term, quoted=True) == text


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("f('A b','',[c])", {}, "f(A b,,[c])"),
        ("[1+2,{a}]", {"ignore_ops": True}, "[+(1,2),{}(a)]"),
        ("['$VAR'(1),'$VAR'(27),'$VAR'(-1),'$VAR'(a)]", {"numbervars": True}, "[B,B1,$VAR(-1),$VAR(a)]"),
        ("'$VAR'(1)", {"quoted": True}, "'$VAR'(1)"),
        ("f(a,g(b,h(c)))", {"max_depth": 2}, "f(a,g(...,...))"),
        ("[1,2,3,4,5]", {"max_depth": 3}, "[1,2|...]"),
        ("[1,2]", {"max_depth": 3}, "[1,2]"),
        ("a:-b", {"priority": 699}, "(a:-b)"),
        ("+", {"priority": 699}, "(+)"),
        ("+", {"priority": 999}, "+"),
    ],
)
def test_options(text, options, expected):
    assert write_term(read_term(text).term, **options) == expected


def test_other_spellings_of_lists():
    assert write_term(["[]", Term(".", (1, "[]")), Term(".", (1, [2]))], quoted=True) == "[[],[1],[1,2]]"


def test_a_foreign_object_is_written_as_its_type():
    assert write_term(Term("f", ({},))) == "f(<dict>)"


def test_spacing():
    term = read_term("a :- b, X = f(1+2, [c,d])").term
    assert write_term(term, spacing=True) == "a :- b, X = f(1+2, [c, d])"


USER_NAMES = ["f", "e", "x1", "A b", "", "@", "-", "+", "!", ".", "→", "e\u0301"]
OPERATOR_NAMES = [*USER_NAMES, ",", "|", ";", ":-", "=", "\\+", "^", "**", "*", "/", "mod", "table", "as"]
NAMES = st.sampled_from(OPERATOR_NAMES) | st.sampled_from(["a", "{}", "[]", "$VAR", "/*", "0", "'", "\\"])
ATOMS = (NAMES | st.text(max_size=4)).map(lambda name: [] if name == "[]" else name)
NUMBERS = st.sampled_from([0, 1, -1, 2, 16, 1.0, -1.0]) | st.integers() | st.floats()
VARIABLES = st.sampled_from([Var("X"), Var("_"), Var("_G1"), Var("É")])


def compound(name, args):
    return make_list(args[:1], args[1]) if (name, len(args)) == (".", 2) else Term(name, args)


def terms(names):
    def extend(parts):
        return st.one_of(
            st.builds(compound, names, st.lists(parts, min_size=1, max_size=1)),
            st.builds(compound, names, st.lists(parts, min_size=2, max_size=2)),
            st.builds(compound, NAMES | st.text(max_size=2), st.lists(parts, min_size=1, max_size=3)),
            st.builds(make_list, st.lists(parts, max_size=3), st.just([]) | parts),
        )

    return st.recursive(st.one_of(ATOMS, NUMBERS, VARIABLES), extend, max_leaves=12)


def assert_reads_back(term, operators, **options):
    text = write_term(term, operators, quoted=True, **options)
    # Inside a Term, 1 differs from 1.0 and NaN equals itself.
    assert Term("t", (read_term(text + " .", operators).term,)) == Term("t", (term,)), text


@given(terms(st.sampled_from(OPERATOR_NAMES)), st.booleans())
def test_any_term_reads_back(term, ignore_ops):
    assert_reads_back(term, Operators(), ignore_ops=ignore_ops)


DEFINITIONS = st.tuples(
    st.sampled_from([0, 1, 200, 200, 201, 500, 999, 1000, 1200]),
    st.sampled_from(["fy", "fx", "xfx", "xfy", "yfx", "xf", "yf"]),
    st.sampled_from(USER_NAMES),
)


@given(terms(st.sampled_from(USER_NAMES)), st.lists(DEFINITIONS, min_size=8, max_size=20), st.booleans())
def test_any_term_reads_back_under_user_operators(term, definitions, ignore_ops):
    operators = Operators()
    for definition in definitions:
        with contextlib.suppress(PrologError):
            operators.define(*definition)
    assert_reads_back(term, operators, ignore_ops=ignore_ops)


def test_only_quoted_text_brackets_an_operator_beside_a_comma():
    term = Term(",", ("*", "p"))
    assert (write_term(term), write_term(term, quoted=True)) == ("*,p", "(*),p")
