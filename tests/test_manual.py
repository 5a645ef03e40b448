import pytest

from tabled.builtins.registry import catalogue
from tabled.manual import look_up


@pytest.fixture
def help_on(engine, capsys):
    def help_on(topic):
        assert engine.once(f"help({topic})")
        return capsys.readouterr().out

    return help_on


def test_every_predicate_shows_its_reference_text(engine):
    for (name, arity), entry in catalogue().items():
        if not name.startswith("$"):
            assert look_up(engine._session, name, arity).split() == f"{entry.signature} {entry.doc}".split()


def test_a_name_covers_all_its_arities(help_on):
    assert help_on("halt") == "halt\n" + help_on("halt/1")


def test_a_family_is_listed(engine, capsys, help_on):
    engine.once("help")
    assert "control" in capsys.readouterr().out
    assert "catch/3" in help_on("control")


def test_an_unknown_topic_is_searched_for(help_on):
    assert help_on("fndall").startswith("There is no predicate fndall: did you mean findall/3")
    assert "throw/1" in help_on("ball")
    assert help_on("zzzz/1") == "There is no predicate zzzz/1.\n"


def test_a_predicate_of_the_program(engine, help_on):
    engine.consult_text(":- table p/1.\np(1).\np(2).")
    assert help_on("p") == "p/1\n    In this program: tabled, 2 clauses, from <text>:2.\n"


def test_a_bad_topic(error_of):
    assert error_of("help(_)") == "instantiation_error"
    assert error_of("help(1)") == "type_error(predicate_indicator,1)"
