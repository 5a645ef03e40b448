"""The examples in the README and the manual do what the pages say, and the links lead somewhere."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
COMMANDS = [
    example
    for text in PAGES.values()
    for example in re.findall(r"```console\n\$ tabled (docs/examples/.*)\n([^`]*)```", text)
]


@pytest.mark.parametrize(("arguments", "shown"), COMMANDS, ids=[c.split()[0] for c, _ in COMMANDS])
def test_a_command_prints_what_the_page_shows(arguments, shown):
    command = [sys.executable, "-m", "tabled", *shlex.split(arguments)]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert result.stdout + result.stderr == shown


def test_the_readme_program_runs():
    names = {}
    exec(re.search(r"```python\n([^`]*)```", PAGES[ROOT / "README.md"])[1], names)
    assert names["engine"].once("path(c, c)")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", PAGES[page], flags=re.DOTALL)
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = (page.parent / file).resolve() if file else page
        assert target.exists(), file
        headings = re.findall(r"^#+ (.*)", PAGES.get(target, ""), re.MULTILINE)
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
