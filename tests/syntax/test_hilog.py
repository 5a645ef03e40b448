import pytest

from tabled.syntax.operators import Operators
from tabled.syntax.parser import read_term
from tabled.syntax.writer import write_term


@pytest.mark.parametrize(
    ("text", "canonical"),
    [
        ("F(a,b)", "apply(F,a,b)"),
        ("f(a)(b)(c)", "apply(apply(f(a),b),c)"),
        ("h(a)", "apply(h,a)"),
        ("f(h,h(1)(2))", "f(h,apply(apply(h,1),2))"),
        ("-F(1)*2", "*(-(apply(F,1)),2)"),
        ("apply(f,1)", "apply(f,1)"),
        ("apply(a+b,1)", "apply(+(a,b),1)"),
        ("apply([a],1)", "apply([a],1)"),
        ("apply(F)", "apply(F)"),
    ],
)
def test_hilog_terms_are_read_and_written(text, canonical):
    operators = Operators()
    operators.hilog.add("h")
    term = read_term(text, operators).term
    assert write_term(term, operators, ignore_ops=True) == canonical
    assert write_term(term, operators, quoted=True) == text


@pytest.mark.parametrize("declared", ["closure(_)(_, _)", "apply/3", "edge/2"])
def test_tabled_hilog(engine, values, caplog, declared):
    engine.consult_text(
        f"""
        :- hilog edge.
        :- table {declared}.
        closure(R)(X, Y) :- closure(R)(X, Z), R(Z, Y).
        closure(R)(X, Y) :- R(X, Y).
        unrelated.
        edge(a, b). edge(b, a).
        """
    )
    assert sorted(values("closure(edge)(a, X)")) == ["a", "b"]
    assert caplog.messages == []


def test_files_share_the_hilog_predicates(engine, values, tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.P").write_text(f":- hilog {name}. {name}(1).")
        engine.consult(tmp_path / name)
    assert values("X(1)") == ["a", "b"]
