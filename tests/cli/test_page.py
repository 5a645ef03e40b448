"""The shell examples in docs/command-line.md print what the page says."""

import re
import shlex
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[2] / "docs" / "command-line.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("command", "shown"), re.findall(r"```console\n\$ (.*)\n([^`]*(?:`[^`]+)*)```", PAGE)
)
def test_example(run, folder, command, shown):
    for name, text in re.findall(r"`(\w+\.P)`:\n\n```prolog\n([^`]*)```", PAGE):
        (folder / name).write_text(text)
    words = shlex.split(command)
    stdin = words[1].replace("\\n", "\n") if words[0] == "printf" else ""
    _, out, err = run(*words[words.index("tabled") + 1 :], stdin=stdin)
    assert (out + err).splitlines() == shown.splitlines()
