"""Runs a closure on pyDatalog, reading the job that `benchmarks.systems.Datalog` wrote."""

import json
from pathlib import Path

from pyDatalog import pyDatalog

from benchmarks.drivers.report import report


def main() -> None:
    job = json.loads(Path("closure.json").read_text())
    for x, y in job["edges"]:
        pyDatalog.assert_fact("edge", x, y)
    for head, *body in job["rules"]:
        pyDatalog.load(f"{head} <= {' & '.join(body)}")
    goal = "path(X, Y)" if job["source"] is None else f"path({job['source']}, Y)"
    report(lambda: len(found.answers) if job["edges"] and (found := pyDatalog.ask(goal)) else 0)


if __name__ == "__main__":
    main()
