"""The clock, the process and the file system."""

import time

from tabled.builtins.arguments import get_integer, unify_value
from tabled.builtins.registry import builtin
from tabled.builtins.streams import streams_of
from wam.cells import Cell
from wam.machine import Machine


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
