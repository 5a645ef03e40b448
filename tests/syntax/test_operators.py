import pytest

from tabled.errors import PrologError
from tabled.syntax.operators import Operators


def definitions(operators, name):
    return {(priority, kind) for priority, kind, each in operators if each == name}


def test_each_class_is_defined_and_removed_on_its_own():
    operators = Operators()
    operators.define(300, "xfx", "-")
    assert definitions(operators, "-") == {(200, "fy"), (300, "xfx")}
    operators.define(0, "yfx", "-")
    assert definitions(operators, "-") == {(200, "fy")}


def test_tables_are_independent():
    Operators().define(700, "xfx", "likes")
    assert "likes" not in Operators()


def test_the_table_may_change_during_iteration():
    operators = Operators()
    for _, kind, name in operators:
        if name != ",":
            operators.define(0, kind, name)
    assert list(operators) == [(1000, "xfy", ",")]


@pytest.mark.parametrize(
    ("definition", "formal"),
    [
        ((1201, "xfx", "a"), "domain_error(operator_priority,1201)"),
        ((-1, "xfx", "a"), "domain_error(operator_priority,-1)"),
        ((200, "yfy", "a"), "domain_error(operator_specifier,yfy)"),
        ((1000, "xfy", ","), "permission_error(modify,operator,',')"),
        ((1000, "xfy", "|"), "permission_error(create,operator,'|')"),
        ((1100, "fy", "|"), "permission_error(create,operator,'|')"),
        ((200, "xfy", "[]"), "permission_error(create,operator,[])"),
        ((200, "xfy", "{}"), "permission_error(create,operator,{})"),
        ((200, "xf", "+"), "permission_error(create,operator,+)"),
        ((200, "xfx", "!"), "permission_error(create,operator,!)"),
    ],
)
def test_forbidden_definitions(definition, formal):
    operators = Operators()
    operators.define(100, "yf", "!")
    before = list(operators)
    with pytest.raises(PrologError) as caught:
        operators.define(*definition)
    assert str(caught.value.term.args[0]) == formal
    assert list(operators) == before
