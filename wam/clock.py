"""The look at the clock that a running query takes every few thousand calls."""

import time

from wam.errors import OutOfTime


def poll(deadline: float) -> None:
    """Never compile this: entering Python code is what delivers Ctrl-C and lets other threads run."""
    if time.monotonic() > deadline:
        raise OutOfTime
