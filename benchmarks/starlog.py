"""Time and memory of long Starlog runs, at two sizes: `python benchmarks/starlog.py`.

Each run has a process of its own, so that its peak memory is its own. The time is processor time, so that
other work on the machine affects it less. It covers reading the program, compiling it, making the input
and handing every tuple of the model to Python.
"""

from __future__ import annotations

import argparse
import json
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path[0] = str(ROOT)  # Measure this checkout, and keep the other benchmarks from shadowing modules.

from tabled.starlog import Program, Tuple  # noqa: E402

EXAMPLES = ROOT / "docs" / "examples" / "starlog"

# A workload takes its size and a scratch folder. It returns a count of tuples and a check on them.
Outcome = tuple[int, Callable[[], bool]]


def consume(tuples: Iterable[Tuple]) -> tuple[Counter[str], dict[str, Tuple]]:
    """How many tuples each predicate has, and its last."""
    counts: defaultdict[str, int] = defaultdict(int)
    last = {}
    for item in tuples:
        name = item.name
        counts[name] += 1
        last[name] = item
    return Counter(counts), last


def machine(size: int, folder: Path) -> Outcome:
    counts, last = consume(Program.from_file(EXAMPLES / "machine.star").run(until=size))
    final = (size, ("red", "green", "amber")[size % 3], size // 3)
    return counts.total(), lambda: counts["light"] == size + 1 and last["light"].args == final


def maximum(size: int, numbers: Callable[[], Iterator[int]], file: Path | None = None) -> Outcome:
    inputs = file or (("input", moment, number) for moment, number in enumerate(numbers()))
    counts, last = consume(Program.from_file(EXAMPLES / "maximum.star").run(input=inputs))

    def check() -> bool:
        records, best = 0, (0, -1)
        for moment, number in enumerate(numbers()):
            if number > best[1]:
                records, best = records + 1, (moment, number)
        expected = {"input": size, "best": size - 1, "record": records, "println": records}
        return counts == expected and last["record"].args == best

    return counts.total(), check


def counter(size: int, folder: Path) -> Outcome:
    """Interval tuples take the constraint solver, so this one runs for a hundredth of the time."""
    pulses = max(size // 200, 1)
    counts, last = consume(Program.from_file(EXAMPLES / "counter.star").run(until=2 * pulses))
    final = f"count(({2 * pulses - 2},{2 * pulses}],{pulses})"
    return counts.total(), lambda: counts["count"] == pulses + 1 and str(last["count"]) == final


def shuffled(folder: Path) -> Iterator[int]:
    with open(folder / "numbers") as lines:
        yield from map(int, lines)


WORKLOADS: dict[str, Callable[[int, Path], Outcome]] = {
    "state machine": machine,
    "maximum, shuffled": lambda size, folder: maximum(size, lambda: shuffled(folder)),
    "maximum, shuffled, from text": lambda size, folder: maximum(
        size, lambda: shuffled(folder), folder / "text"
    ),
    "maximum, ascending": lambda size, folder: maximum(size, lambda: iter(range(size))),
    "counter, over intervals": counter,
}


def write_inputs(size: int, folder: Path) -> None:
    numbers = list(range(size))
    random.Random(1).shuffle(numbers)
    (folder / "numbers").write_text("".join(f"{number}\n" for number in numbers))
    (folder / "text").write_text("".join(f"input({t}, {number}).\n" for t, number in enumerate(numbers)))


def measure(name: str, size: int, folder: Path) -> None:
    started = time.process_time()
    tuples, check = WORKLOADS[name](size, folder)
    seconds = time.process_time() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(json.dumps([tuples, seconds, peak, check()]))


def in_new_process(*arguments: object) -> str:
    """A child inherits its parent's peak memory, so this process leaves all large work to children."""
    command = [sys.executable, __file__, "--child", *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[100_000, 1_000_000], metavar="N")
    parser.add_argument("--child", nargs=3, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.child:
        name, size, folder = options.child
        if name in WORKLOADS:
            measure(name, int(size), Path(folder))
        else:
            write_inputs(int(size), Path(folder))
        return 0

    all_right = True
    print(f"{'workload':30}{'size':>11}{'tuples':>11}{'CPU s':>9}{'tuples/s':>10}{'peak MB':>9}  result")
    for size in options.sizes:
        with tempfile.TemporaryDirectory() as folder:
            in_new_process("inputs", size, folder)
            for name in WORKLOADS:
                tuples, seconds, peak, right = json.loads(in_new_process(name, size, folder))
                figures = f"{size:11,}{tuples:11,}{seconds:9.2f}{tuples / seconds:10,.0f}{peak / 1e6:9.1f}"
                print(f"{name:30}{figures}  {'right' if right else 'WRONG'}", flush=True)
                all_right &= right
    return 0 if all_right else 1


if __name__ == "__main__":
    sys.exit(main())
