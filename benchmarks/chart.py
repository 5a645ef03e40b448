"""Draws saved results: `python -m benchmarks.chart RESULTS.json CHART.svg [GROUP]...` (or CHART.png)."""

import argparse
import json
from collections.abc import Sequence
from pathlib import Path

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from benchmarks.measuring import Outcome
from benchmarks.results import Row
from benchmarks.tables import label

# Title, colour and marker. The colours are Okabe and Ito's, which survive colour blindness.
STYLES = {
    "tabled": ("tabled", "#0072B2", "o"),
    "xsb": ("XSB", "#D55E00", "s"),
    "swipl": ("SWI-Prolog", "#009E73", "^"),
    "clingo": ("clingo", "#CC79A7", "D"),
    "pydatalog": ("pyDatalog", "#E69F00", "v"),
}
LEAST_SECONDS, LEAST_MEGABYTES = 0.001, 0.1  # a logarithmic axis has no zero


def chart(rows: Sequence[Row], caption: str) -> Figure:
    figure = Figure(figsize=(11, 1.6 + 0.26 * len(rows)), layout="constrained")
    time, memory = figure.subplots(1, 2, sharey=True, width_ratios=[3, 2])
    panel(time, rows, "seconds", LEAST_SECONDS, "CPU time (s)")
    panel(memory, rows, "megabytes", LEAST_MEGABYTES, "Peak memory above idle (MB)")
    time.set_yticks(range(len(rows)), [label(row) for row in rows])
    time.set_ylim(len(rows) - 0.5, -0.5)
    for place, row in enumerate(rows):
        failed = [
            f"{STYLES[name][0]}: {each.status}" for name, each in row.outcomes.items() if each.status != "ok"
        ]
        note = ", ".join(failed)
        memory.text(1.02, place, note, transform=memory.get_yaxis_transform(), va="center", fontsize=8)
    figure.legend(*time.get_legend_handles_labels(), loc="outside upper center", ncols=5, frameon=False)
    figure.supxlabel(f"Further left is better. {caption}", fontsize=8)
    return figure


def panel(axes: Axes, rows: Sequence[Row], measure: str, least: float, title: str) -> None:
    for system, (name, colour, marker) in STYLES.items():
        values = [getattr(row.outcomes.get(system), measure, None) for row in rows]
        points = {place: max(value, least) for place, value in enumerate(values) if value is not None}
        if points:
            layer = 3 if system == "tabled" else 2
            axes.plot(list(points.values()), list(points), marker, color=colour, label=name, zorder=layer)
    for place in range(1, len(rows)):
        if rows[place].group != rows[place - 1].group:
            axes.axhline(place - 0.5, color="0.5", linewidth=0.6)
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set_xlabel(title)
    axes.grid(color="0.9")
    axes.tick_params(axis="y", length=0)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.chart", description="Draw saved results.")
    parser.add_argument("results", type=Path, help="what `python -m benchmarks --json` saved")
    parser.add_argument("chart", type=Path, help="an .svg or .png file to write")
    parser.add_argument("groups", nargs="*", help="draw only these groups")
    options = parser.parse_args(arguments)
    try:
        saved = json.loads(options.results.read_bytes())
        rows = [
            Row(
                row["workload"],
                row["group"],
                row["scale"],
                {k: Outcome(**v) for k, v in row["outcomes"].items()},
            )
            for row in saved["rows"]
            if row["group"] in options.groups or not options.groups
        ]
    except (OSError, ValueError, LookupError, TypeError) as error:
        parser.error(f"cannot read results from {options.results}: {error}")
    if not rows:
        parser.error("there are no results in those groups")
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "tabled"}):
        figure = chart(rows, f"Medians of {saved['runs']} on {saved['machine']}.")
        figure.savefig(options.chart, dpi=130, metadata={"Date": None})


if __name__ == "__main__":
    main()
