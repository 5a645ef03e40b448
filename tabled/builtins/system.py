"""The clock and the process."""

import os
import time
from collections.abc import Callable

from tabled.builtins.arguments import get_atom, get_integer, require_bound, session_of, unify_value
from tabled.builtins.registry import builtin
from tabled.builtins.spelling import get_atomic_text, is_number
from tabled.builtins.stream_arguments import streams_of
from wam import clock
from wam.cells import Cell
from wam.errors import domain_error, type_error
from wam.machine import Machine
from wam.numbers import number_value

STARTED = time.monotonic()
CLOCKS: dict[str, Callable[[], float]] = {
    "runtime": time.process_time,
    "walltime": lambda: time.monotonic() - STARTED,
}


class Readings(dict[str, float]):
    """What statistics/2 last read from each clock."""


@builtin("halt", "halt(+Status)", unsafe=True)
def halt(m: Machine, *status: Cell) -> bool:
    """End the process, with Status or else 0. Python sees `SystemExit`."""
    code = get_integer(m, status[0]) if status else 0
    streams_of(m).flush_files()
    raise SystemExit(code)


@builtin("cputime(-Seconds)")
def cputime(m: Machine, seconds: Cell) -> bool:
    """The processor time that the process has used, as a float."""
    return unify_value(m, seconds, time.process_time())


@builtin("walltime(-Seconds)")
def walltime(m: Machine, seconds: Cell) -> bool:
    """The time since the first engine started, as a float."""
    return unify_value(m, seconds, CLOCKS["walltime"]())


@builtin("get_time(-Seconds)")
def get_time(m: Machine, seconds: Cell) -> bool:
    """The time since the start of 1970, as a float."""
    return unify_value(m, seconds, time.time())


@builtin("statistics(+Key, -Value)")
def statistics(m: Machine, key: Cell, value: Cell) -> bool:
    """For `runtime` and `walltime`, Value is `[Total, SinceLastAsked]` in seconds. For `cputime` it is
    seconds, for `memory` it is `[Used, Free]` in bytes of the memory limit, and for `atoms` their number.
    """
    name, budget = get_atom(m, key), m.program.budget
    if name in CLOCKS:
        readings = session_of(m).state(Readings)
        last, readings[name] = readings.get(name, 0.0), CLOCKS[name]()
        return unify_value(m, value, [readings[name], readings[name] - last])
    if name in ("cputime", "process_cputime"):
        return cputime(m, value)
    if name == "memory":
        return unify_value(m, value, [budget.used, budget.limit - budget.used])
    if name == "atoms":
        return unify_value(m, value, len(m.symbols))
    raise domain_error("statistics_key", key)


@builtin("sleep(+Seconds)")
def sleep(m: Machine, seconds: Cell) -> bool:
    """Wait. A time limit still holds."""
    require_bound(seconds)
    if not is_number(seconds):
        raise type_error("number", seconds)
    end = time.monotonic() + max(0, min(number_value(m, seconds), 1 << 40))
    while (left := end - time.monotonic()) > 0:
        time.sleep(min(left, 0.02))
        clock.poll(m.deadline)
    return True


@builtin("getenv(+Name, -Value)", unsafe=True)
def getenv(m: Machine, name: Cell, value: Cell) -> bool:
    """Value is that of an environment variable. It fails if there is none."""
    found = os.environ.get(get_atomic_text(m, name))
    return found is not None and unify_value(m, value, found)
