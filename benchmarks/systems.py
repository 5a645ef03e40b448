"""The systems that can be measured, and how each is started."""

import importlib.metadata
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Protocol

from attrs import frozen

from benchmarks.jobs import Job, Workload

CHECKOUT = Path(__file__).resolve().parent.parent
REPORT = CHECKOUT / "benchmarks/drivers/report.P"


class System(Protocol):
    @property
    def name(self) -> str: ...

    def version(self) -> str: ...

    def runs(self, workload: Workload) -> bool: ...

    def prepare(self, job: Job, directory: Path) -> list[str]:
        """Write the job's files, and return the command that runs it in that directory."""


def output_of(*command: str) -> str:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
    return done.stdout + done.stderr


def python(code: str) -> list[str]:
    """The checkout comes last on the path, so that an installed `tabled`, which is compiled, is preferred."""
    return [sys.executable, "-P", "-c", f"import sys; sys.path.append({str(CHECKOUT)!r}); {code}"]


def module(name: str, *arguments: str) -> list[str]:
    return [*python(f"import runpy; runpy.run_module({name!r}, run_name='__main__')"), *arguments]


@frozen
class Tabled:
    strategy: str = "slg"
    name = "tabled"

    def version(self) -> str:
        code = "import tabled; print('compiled' if tabled.COMPILED else 'UNCOMPILED')"
        found = re.match(r"compiled|UNCOMPILED", output_of(*python(code)))
        return f"{self.strategy}, {found[0] if found else 'cannot be imported'}"

    def runs(self, workload: Workload) -> bool:
        return True

    def prepare(self, job: Job, directory: Path) -> list[str]:
        if job.workload.task == "start":
            return module("tabled", "--strategy", self.strategy, "-g", "true")
        (directory / "program.P").write_text(job.text)
        return module("benchmarks.drivers.with_tabled", job.workload.task, "program.P", self.strategy)


@frozen
class Prolog:
    name: str
    command: list[str]  # a goal follows
    dialect: str  # the definitions that report.P needs

    def version(self) -> str:
        found = re.search(r"\d+\.\d+[.\d]*", output_of(self.command[0], "--version"))
        return found[0] if found else "unknown"

    def runs(self, workload: Workload) -> bool:
        return self.name in workload.prologs

    def prepare(self, job: Job, directory: Path) -> list[str]:
        if job.workload.task == "start":
            return [*self.command, "halt."]
        (directory / "program.P").write_text(job.text + self.dialect + REPORT.read_text())
        return [*self.command, f"consult('program.P'), benchmark({job.workload.task}), halt."]


def swipl(executable: str) -> Prolog:
    limits = ["--stack-limit=16g", "--table-space=16g"]
    return Prolog(
        "swipl",
        [executable, "-O", "-f", "none", *limits, "-t", "halt(1)", "-g"],
        "cpu_seconds(T) :- statistics(process_cputime, T).\nload_facts(File) :- consult(File).\n",
    )


def xsb(executable: str) -> Prolog:
    """XSB's stacks and tables grow without a limit by default."""
    return Prolog(
        "xsb",
        [executable, "--nobanner", "--quietload", "--noprompt", "-e"],
        "cpu_seconds(T) :- cputime(T).\nload_facts(File) :- load_dync(File).\n",
    )


@frozen
class Datalog:
    name: str

    def version(self) -> str:
        return importlib.metadata.version(self.name)

    def runs(self, workload: Workload) -> bool:
        return workload.closure is not None

    def prepare(self, job: Job, directory: Path) -> list[str]:
        data: dict[str, object] = {"rules": [], "edges": [], "source": None}
        if closure := job.workload.closure:
            data = {"rules": closure.rules, "edges": closure.edges(job.scale), "source": closure.source}
        (directory / "closure.json").write_text(json.dumps(data))
        return module(f"benchmarks.drivers.with_{self.name}")


PEERS = ("swipl", "xsb", "clingo", "pydatalog")


def find_peer(name: str) -> System | None:
    if name in ("swipl", "xsb"):
        executable = shutil.which(os.environ.get(name.upper()) or name)
        return {"swipl": swipl, "xsb": xsb}[name](os.path.abspath(executable)) if executable else None
    return Datalog(name) if any(importlib.metadata.distributions(name=name)) else None
