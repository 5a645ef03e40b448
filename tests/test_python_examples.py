import doctest
import importlib.util
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import tabled

DOCS = Path(__file__).parent.parent / "docs"
EXAMPLES = sorted((DOCS / "examples" / "python").glob("*.py"))
PAGES = sorted(DOCS.glob("python*.md"))


def run(example, *arguments):
    environment = os.environ | {"PYTHONPATH": str(Path(tabled.__file__).parent.parent)}
    command = [sys.executable, example, *arguments]
    return subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True, check=True).stdout


@pytest.mark.parametrize(
    "example", [file for file in EXAMPLES if file.stem != "imports"], ids=lambda file: file.stem
)
def test_an_example_prints_what_it_says(example):
    text = example.read_text()
    for extra in re.findall(r"Needs the (\w+) extra", text):
        if not importlib.util.find_spec(extra):
            pytest.skip(f"needs {extra}")
    expected = [line.removeprefix("# ") for line in text.partition("# Output:\n")[2].splitlines()]
    assert run(example).splitlines() == expected != []


def test_import_cycles_in_a_known_graph(tmp_path):
    for name, text in {
        "a": "import b, os",
        "b": "from c import x",
        "c": "import a, d",
        "d": "import c",
        "e": "import a",
    }.items():
        (tmp_path / f"{name}.py").write_text(text)
    lines = [
        line.partition("  %")[0].strip()
        for line in run(DOCS / "examples/python/imports.py", tmp_path).splitlines()
    ]
    assert lines == [
        "4 modules are in a cycle",
        *("needs(a,a)", "needs(a,c)", "needs(a,b)", "imports(a,b)", "imports(b,c)", "imports(c,a)"),
        "c no longer imports a",
        "a is in no cycle, and 2 modules still are",
    ]


@pytest.mark.slow
def test_import_cycles_in_the_standard_library():
    output = run(DOCS / "examples/python/imports.py")
    before, after = map(int, re.findall(r"(\d+) modules", output))
    assert before > after > 0 and "imports.P:7" in output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_sessions_in_a_page_are_true(page):
    text = page.read_text("utf-8")
    sessions = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(sessions, {"tabled": tabled}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(test) == (0, text.count("\n>>> "))


def test_the_reference_has_every_public_name():
    reference = (DOCS / "python-reference.md").read_text("utf-8")
    classes = [
        tabled.Engine,
        tabled.Query,
        tabled.Answer,
        tabled.Proof,
        tabled.DependencyGraph,
        tabled.TableInfo,
    ]
    names = [*tabled.__all__, *(name for kind in classes for name in vars(kind) if not name.startswith("_"))]
    assert [name for name in names if not re.search(rf"`\.?{name}\b", reference)] == []
