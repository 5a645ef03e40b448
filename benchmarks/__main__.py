"""The benchmark's command line."""

import argparse
import fnmatch
import json
import math
import os
import platform
import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from attrs import asdict

from benchmarks import tables
from benchmarks.catalogue import WORKLOADS
from benchmarks.jobs import Workload, job_for
from benchmarks.measuring import Bench
from benchmarks.results import Growth, Row, means
from benchmarks.systems import PEERS, System, Tabled, find_peer


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def count(text: str) -> int:
    return int(positive(str(int(text))))


def selection(pattern: str) -> list[Workload]:
    found = [each for each in WORKLOADS if each.group == pattern or fnmatch.fnmatchcase(each.name, pattern)]
    if not found:
        raise argparse.ArgumentTypeError(f"no workload or group is called {pattern}: see --list")
    return found


def peer_list(names: str) -> list[System]:
    found = []
    for name in [] if names == "none" else dict.fromkeys(names.split(",")):
        if name not in PEERS:
            raise argparse.ArgumentTypeError(f"{name} is not one of {', '.join(PEERS)}")
        if (peer := find_peer(name)) is None:
            raise argparse.ArgumentTypeError(f"{name} was not found")
        found.append(peer)
    return found


def argument_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description="Run workloads on tabled and its peers, and check every result. "
        "A ratio is the peer's time over tabled's. The exit status is 1 if tabled fails a workload.",
    )
    add = parser.add_argument
    add(
        "workloads",
        nargs="*",
        type=selection,
        help="names, patterns such as 'tc_*', or groups (default: all)",
    )
    add("--list", action="store_true", help="name the workloads of each group, and stop")
    add("--peers", type=peer_list, help=f"'none', or some of {','.join(PEERS)} (default: all that are found)")
    add("--runs", type=count, default=3, help="take the median of this many runs (default: 3)")
    add("--scale", type=positive, action="append", default=[], help="also run at this multiple of the work")
    add("--strategy", choices=["slg", "sltnf"], default="slg", help="how tabled evaluates (default: slg)")
    add("--timeout", type=positive, default=60, help="seconds for a run, times its scale (default: 60)")
    add("--json", type=Path, metavar="FILE", help="save the results, for benchmarks.chart")
    return parser


def measured_rows(bench: Bench, workloads: Sequence[Workload], scales: Sequence[float]) -> Iterator[Row]:
    for workload in workloads:
        yield Row(workload.name, workload.group, 1, bench.measure(job_for(workload)))
        for scale in scales:
            if workload.model and scale != 1:
                usual, scaled = workload.model(1), workload.model(scale)
                predicted = Growth(scaled.steps / usual.steps, scaled.stored / usual.stored)
                yield Row(
                    workload.name, workload.group, scale, bench.measure(job_for(workload, scale)), predicted
                )


def machine() -> str:
    processors = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", processors.read_text()) if processors.exists() else None
    processor = model[1] if model else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argument_parser()
    options = parser.parse_args(arguments)
    if options.json and not options.json.parent.is_dir():
        parser.error(f"there is no directory {options.json.parent}")
    chosen = [each for each in WORKLOADS if any(each in found for found in options.workloads)] or WORKLOADS
    if options.list:
        for group in dict.fromkeys(each.group for each in chosen):
            print(f"{group}:", *(each.name for each in chosen if each.group == group))
        return 0

    found = filter(None, map(find_peer, PEERS)) if options.peers is None else options.peers
    systems: list[System] = [
        Tabled(options.strategy),
        *(peer for peer in found if any(map(peer.runs, chosen))),
    ]
    peers = [system.name for system in systems[1:]]
    versions = {system.name: system.version() for system in systems}
    print(machine(), "; ".join(f"{name} ({version})" for name, version in versions.items()), sep="\n")
    print(f"CPU time and peak memory less the idle process; medians of {options.runs}\n")
    print(*tables.heading(peers), sep="\n")
    rows = []
    for row in measured_rows(Bench(systems, options.runs, options.timeout), chosen, options.scale):
        rows.append(row)
        print(tables.line(row, peers), flush=True)

    summary = list(means(rows, peers))
    for section in tables.failures(rows), tables.mean_lines(summary), tables.growth_lines(rows, peers):
        if lines := list(section):
            print("", *lines, sep="\n")
    if options.json:
        saved = {"machine": machine(), "versions": versions, "runs": options.runs}
        saved |= {"rows": [asdict(row) for row in rows], "means": [asdict(mean) for mean in summary]}
        options.json.write_text(json.dumps(saved, indent=1) + "\n")
    return int(any(row.outcomes["tabled"].status != "ok" for row in rows))


if __name__ == "__main__":
    sys.exit(main())
