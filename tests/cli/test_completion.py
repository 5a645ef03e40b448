import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

from tabled.cli.completion import PrologCompleter


@pytest.mark.parametrize(
    ("typed", "results"),
    [
        ("X = 1, zeb", ["X = 1, zebra(", "X = 1, zebu"]),
        ("findal", ["findall("]),
        ("Zeb", []),
        ("X = [zebu", ["X = [zebu"]),
        ("[ga", ["[game", "['game.pl'"]),
        ("[game, m", ["[game, 'more/", "[game, 'my file'"]),
        ("consult(my", ["consult('my file'"]),
        ("see('more/", ["see('more/it\\'s.txt'"]),
        ("see('nowhere/", []),
    ],
)
def test_completions(engine, folder, typed, results):
    (folder / "more").mkdir()
    for name in ("game.pl", "game.txt", "my file.P", "more/it's.txt", "more/.hidden"):
        (folder / name).touch()
    engine.consult_text("zebra(1). zebra(1, 2). zebu.")
    completions = PrologCompleter(engine._session).get_completions(Document(typed), CompleteEvent())
    assert [typed[: len(typed) + each.start_position] + each.text for each in completions] == results
