"""Each line of a file in cases/ is `Goal ==> Outcome`: the list of the values of X, or the error."""

from pathlib import Path

import pytest

from tabled.syntax.writer import write_term

CASES = [
    pytest.param(*line.rsplit(" ==> ", 1), id=f"{path.stem}:{number}")
    for path in sorted((Path(__file__).parent / "cases").glob("*.txt"))
    for number, line in enumerate(path.read_text("utf-8").splitlines(), 1)
]


@pytest.mark.parametrize(("goal", "expected"), CASES)
def test_outcome(engine, tmp_path, monkeypatch, goal, expected):
    monkeypatch.chdir(tmp_path)
    query = f"catch(findall(X, ({goal}), Outcome), error(Outcome, _), true), numbervars(Outcome)"
    outcome = engine.once(query, timeout=20)["Outcome"]
    assert write_term(outcome, quoted=True, numbervars=True) == expected, goal
