"""Every workload."""

from benchmarks.jobs import EXPECTED, Workload

WORKLOADS = [
    Workload(name, "plain" if name.startswith("plain") else "tabling", None)
    for name in EXPECTED
    if name != "idle"
]
