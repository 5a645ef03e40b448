"""How a measured Python process reports to the runner. report.P prints the same."""

import time
from collections.abc import Callable
from pathlib import Path


def report(run: Callable[[], object], result_of: Callable[[], object] | None = None) -> None:
    """Time `run`. The result is what it returns, or what `result_of` finds once the clock has stopped."""
    start = time.process_time()
    result = run()
    seconds = time.process_time() - start
    # The peak that wait4 gives a parent is never below the parent's own, so each process reads its own.
    if (status := Path("/proc/self/status")).exists():
        print(status.read_text())
    print("measured", result_of() if result_of else result, seconds)
