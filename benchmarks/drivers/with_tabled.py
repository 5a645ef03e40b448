"""Runs one task on tabled: `with_tabled TASK FILE STRATEGY`."""

import sys
from typing import Literal, cast

import tabled
from benchmarks.drivers.report import report

MEMORY_LIMIT = 16 << 30


def value_of(engine: tabled.Engine, goal: str) -> object:
    answer = engine.once(goal)
    if answer is None:
        sys.exit(f"{goal} failed")
    return answer.get("Result")


def run(engine: tabled.Engine) -> None:
    value_of(engine, "setup")
    report(lambda: value_of(engine, "run(Result)"))


def consult(engine: tabled.Engine) -> None:
    report(lambda: engine.consult("facts.P"), lambda: value_of(engine, "loaded(Result)"))


def rows(engine: tabled.Engine) -> list[tuple[int, str, int]]:
    count = cast(int, value_of(engine, "rows(Result)"))
    return [(i, f"city{i % 1000}", i * 7 % 10007) for i in range(count)]


def rows_in(engine: tabled.Engine) -> None:
    data = rows(engine)
    report(lambda: engine.add_facts("row", data), lambda: value_of(engine, "count(row(_, _, _), Result)"))


def rows_out(engine: tabled.Engine) -> None:
    data = rows(engine)
    engine.add_facts("row", data)
    found: list[object] = []
    report(
        lambda: found.extend(engine.solve("row(A, B, C)").rows()),
        lambda: len(found) if found == data else "other_rows",
    )


TASKS = {task.__name__: task for task in (run, consult, rows_in, rows_out)}


def main(task: str, file: str, strategy: str) -> None:
    engine = tabled.Engine(strategy=cast(Literal["slg", "sltnf"], strategy), memory_limit=MEMORY_LIMIT)
    engine.consult(file)
    TASKS[task](engine)


if __name__ == "__main__":
    main(*sys.argv[1:])
