import io
import os
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import tabled
from tabled.cli.main import main

GAME = """\
:- table win/1.
win(X) :- move(X, Y), tnot(win(Y)).
move(a, b).
move(b, a).
move(c, d).
"""


class Result(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test runs in a folder of its own, which holds game.P."""
    (tmp_path / "game.P").write_text(GAME)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run(capsys, monkeypatch):
    """run(*arguments, stdin=""): the command, in this process."""

    def run(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.StringIO(stdin))
        return Result(main(arguments), *capsys.readouterr())

    return run


@pytest.fixture
def environment(folder):
    """For the command in a process of its own."""
    root = Path(tabled.__file__).parent.parent
    settings = {"PYTHONPATH": str(root), "XDG_STATE_HOME": str(folder / ".state"), "TERM": "xterm"}
    dropped = ("PYTHONUNBUFFERED", "NO_COLOR")
    return {name: value for name, value in os.environ.items() if name not in dropped} | settings
