"""Starlog: temporal logic programs, evaluated bottom-up in time order. The manual is docs/starlog.md."""

from tabled.starlog.errors import CausalityError
from tabled.starlog.intervals import Interval
from tabled.starlog.program import Program
from tabled.starlog.prolog import load
from tabled.starlog.tuples import Tuple

__all__ = ["CausalityError", "Interval", "Program", "Tuple", "load"]
