"""Runs jobs in fresh processes, checks their results and takes medians."""

import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from attrs import Factory, frozen

from benchmarks.jobs import Job, Workload, job_for
from benchmarks.systems import System

IDLE = Workload("idle", "idle", None)


@frozen
class Outcome:
    """Only a run that gave the expected result has figures."""

    status: Literal["ok", "wrong", "aborted", "timeout"]
    seconds: float | None = None
    megabytes: float | None = None  # the peak resident size, where the platform tells it
    detail: str = ""
    samples: list[float] = Factory(list)


def run_once(system: System, job: Job, timeout: float) -> Outcome:
    with tempfile.TemporaryDirectory() as directory:
        command = system.prepare(job, Path(directory))
        if job.workload.facts:
            Path(directory, "facts.P").write_text("".join(job.workload.facts(job.scale)))
        start = time.perf_counter()
        try:
            done = subprocess.run(
                command,
                cwd=directory,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                errors="replace",
                timeout=timeout,
            )
        except subprocess.TimeoutExpired:
            return Outcome("timeout", detail=f"stopped after {timeout:g} s")
        elapsed = time.perf_counter() - start
    if job.workload.task == "start" and str(done.returncode) == job.expected:
        return Outcome("ok", elapsed)
    measured = re.search(r"^measured (.+) (\S+)$", done.stdout, re.MULTILINE)
    if done.returncode != 0 or measured is None:
        lines = [line.strip() for line in done.stderr.splitlines() if line.strip()]
        return Outcome(
            "aborted", detail=" ".join(lines[-2:]).lstrip("^~ ")[-300:] or f"exit status {done.returncode}"
        )
    if measured[1] != job.expected:
        return Outcome("wrong", detail=f"gave {measured[1]}, not {job.expected}")
    peak = re.search(r"^VmHWM:\s*(\d+) kB", done.stdout, re.MULTILINE)
    return Outcome("ok", float(measured[2]), int(peak[1]) / 1024 if peak else None)


class Bench:
    def __init__(self, systems: Sequence[System], runs: int, timeout: float) -> None:
        self.systems = systems
        self.runs = runs
        self.timeout = timeout
        self.idle: dict[str, float | None] = {}

    def measure(self, job: Job) -> dict[str, Outcome]:
        """The systems take turns, so that a busy moment does not fall on one. A failure is not repeated."""
        systems = [system for system in self.systems if system.runs(job.workload)]
        outcomes: dict[str, list[Outcome]] = {system.name: [] for system in systems}
        for _ in range(self.runs):
            for system in systems:
                if all(outcome.status == "ok" for outcome in outcomes[system.name]):
                    outcomes[system.name].append(run_once(system, job, self.timeout * max(job.scale, 1)))
        return {system.name: self.median(system, outcomes[system.name]) for system in systems}

    def median(self, system: System, outcomes: list[Outcome]) -> Outcome:
        if outcomes[-1].status != "ok":
            return outcomes[-1]
        times = [outcome.seconds for outcome in outcomes if outcome.seconds is not None]
        peaks = [outcome.megabytes for outcome in outcomes if outcome.megabytes is not None]
        idle = self.idle_megabytes(system) if peaks else None
        megabytes = None if idle is None else max(statistics.median(peaks) - idle, 0)
        return Outcome("ok", statistics.median(times), megabytes, samples=times)

    def idle_megabytes(self, system: System) -> float | None:
        if system.name not in self.idle:
            self.idle[system.name] = run_once(system, job_for(IDLE), self.timeout).megabytes
        return self.idle[system.name]
