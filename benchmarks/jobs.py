"""A workload, and the job of running it at one size."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Literal

from attrs import field, frozen

PROGRAMS = Path(__file__).parent / "workloads"
EXPECTED = dict(line.split("\t") for line in (PROGRAMS / "expected.tsv").read_text().splitlines())

Task = Literal["run", "consult", "rows_in", "rows_out", "start"]


@frozen
class Size:
    """What a model says of its workload at one scale, without running any Prolog."""

    edits: dict[int | str, int | str]  # numerals or phrases of the program, and what takes their place
    result: int
    steps: int  # the algorithm's time is proportional to this
    stored: int  # and its memory to this


@frozen
class Closure:
    """A transitive closure for the systems that read no Prolog. A rule is its head, then its body."""

    rules: list[tuple[str, ...]]
    edges: Callable[[float], list[tuple[int, int]]]
    source: int | None = None


@frozen
class Workload:
    name: str
    group: str
    model: Callable[[float], Size] | None  # None if it has only one size
    task: Task = "run"
    prologs: tuple[str, ...] = ("swipl", "xsb")  # the peers that have the features that it needs
    closure: Closure | None = None
    facts: Callable[[float], Iterable[str]] | None = None  # the lines of facts.P
    program: str = field()

    @program.default
    def _own_file(self) -> str:
        return self.name


@frozen
class Job:
    workload: Workload
    scale: float
    text: str
    expected: str


def job_for(workload: Workload, scale: float = 1) -> Job:
    text = (PROGRAMS / f"{workload.program}.P").read_text()
    if scale == 1 or workload.model is None:
        expected = EXPECTED[workload.name]
    else:
        size = workload.model(scale)
        text, expected = edited(text, size.edits), str(size.result)
    return Job(workload, scale, (PROGRAMS / "common.P").read_text() + text, expected)


def edited(text: str, edits: dict[int | str, int | str]) -> str:
    if not edits:
        return text
    replacements = {str(old): str(new) for old, new in edits.items()}
    pattern = re.compile("|".join(rf"\b{re.escape(old)}\b" for old in replacements))
    if missing := replacements.keys() - set(pattern.findall(text)):
        raise ValueError(f"the model edits {sorted(missing)}, which the program does not contain")
    return pattern.sub(lambda match: replacements[match[0]], text)
