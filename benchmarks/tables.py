"""Results as text."""

from collections.abc import Iterator, Sequence

from benchmarks.results import Growth, Mean, Row, growth

NAME_WIDTH, OWN_WIDTH, PEER_WIDTH = 28, 17, 26


def figure(value: float | None, form: str, unit: str = "") -> str:
    return "-" if value is None else f"{value:{form}}{unit}"


def heading(peers: Sequence[str]) -> Iterator[str]:
    yield f"{'':{NAME_WIDTH}}{'tabled':>{OWN_WIDTH}}" + "".join(f"{peer:>{PEER_WIDTH}}" for peer in peers)
    units = f"{'s':>9}{'MB':>8}"
    yield f"{'workload':{NAME_WIDTH}}{units}" + f"{units}{'ratio':>9}" * len(peers)


def label(row: Row) -> str:
    if row.group == "process":
        return f"{row.workload} (wall clock)"
    return row.workload if row.scale == 1 else f"{row.workload} x{row.scale:g}"


def line(row: Row, peers: Sequence[str]) -> str:
    text = f"{label(row):{NAME_WIDTH}}{cell(row, 'tabled'):>{OWN_WIDTH}}"
    return (text + "".join(f"{cell(row, peer):>{PEER_WIDTH}}" for peer in peers)).rstrip()


def cell(row: Row, system: str) -> str:
    outcome = row.outcomes.get(system)
    if outcome is None or outcome.status != "ok":
        return outcome.status if outcome else ""
    text = f"{figure(outcome.seconds, '.3f'):>9}{figure(outcome.megabytes, '.1f'):>8}"
    return text if system == "tabled" else f"{text}{figure(row.speed(system), '.2f', 'x'):>9}"


def failures(rows: Sequence[Row]) -> Iterator[str]:
    for row in rows:
        for system, outcome in row.outcomes.items():
            if outcome.status != "ok":
                yield f"{label(row)} on {system}: {outcome.status}: {outcome.detail}"


def mean_lines(means: Sequence[Mean]) -> Iterator[str]:
    for mean in means:
        over = f"geometric mean of {len(mean.counted)}"
        yield f"{mean.group}: {mean.speed:.2f}x the speed of {mean.peer} ({over})"
        for title, names in (
            ("left out", mean.left_out),
            ("slower", mean.slower),
            ("more memory", mean.larger),
        ):
            if names:
                yield f"    {title}: {', '.join(names)}"


def growth_lines(rows: Sequence[Row], peers: Sequence[str]) -> Iterator[str]:
    usual = {row.workload: row for row in rows if row.scale == 1}
    scaled = [row for row in rows if row.scale != 1]
    systems = ["tabled", *peers]
    if scaled:
        yield f"{'growth':{NAME_WIDTH}}" + "".join(f"{name:>18}" for name in ["predicted", *systems])
        yield " " * NAME_WIDTH + f"{'time':>10}{'memory':>8}" * (1 + len(systems))
    for row in scaled:
        before = usual[row.workload].outcomes
        found = [growth(before[name], row.outcomes[name]) if name in before else None for name in systems]
        yield f"{label(row):{NAME_WIDTH}}{''.join(map(growth_cell, [row.predicted, *found]))}".rstrip()


def growth_cell(found: Growth | None) -> str:
    if found is None:
        return " " * 18
    return f"{figure(found.time, '.2f', 'x'):>10}{figure(found.memory, '.2f', 'x'):>8}"
