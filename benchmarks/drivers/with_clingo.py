"""Runs a closure on clingo, reading the job that `benchmarks.systems.Datalog` wrote."""

import json
from pathlib import Path

import clingo

from benchmarks.drivers.report import report


def main() -> None:
    job = json.loads(Path("closure.json").read_text())
    control = clingo.Control(["--warn=none"])
    control.add("facts", [], "".join(f"edge({x}, {y})." for x, y in job["edges"]))
    control.ground([("facts", [])])
    control.add("rules", [], "".join(f"{head} :- {', '.join(body)}." for head, *body in job["rules"]))

    def count() -> int:
        paths = control.symbolic_atoms.by_signature("path", 2)
        return sum(job["source"] in (None, path.symbol.arguments[0].number) for path in paths)

    # Grounding alone decides a program without negation.
    report(lambda: control.ground([("rules", [])]), count)


if __name__ == "__main__":
    main()
