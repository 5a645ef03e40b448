"""The command's arguments."""

import argparse
import math
import os
import re
from collections.abc import Sequence

from tabled.engine import SMALLEST_MEMORY_LIMIT

_EXIT_STATUS = "exit status: 0 true, 1 false, 2 error, 3 undefined"


def parse_arguments(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="tabled",
        description="Consult Prolog files, then answer a goal or start the prompt.",
        epilog=_EXIT_STATUS,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="a file to consult; .P or .pl may be left off")
    add(
        "-g",
        "--goal",
        dest="goals",
        action="append",
        default=[],
        type=_text,
        metavar="GOAL",
        help="run GOAL once and exit; if repeated, stop at the first that is not true",
    )
    add("--query", action="append", type=_text, metavar="GOAL", help="print every answer to GOAL and exit")
    add("--format", choices=("text", "json", "csv"), help="how --query prints answers (default: text)")
    add("--strategy", choices=("slg", "sltnf"), default="slg", help="how to evaluate tables (default: slg)")
    add(
        "--tabling",
        choices=("variant", "subsumptive"),
        default="variant",
        help="which calls share a table, unless a declaration says (default: variant)",
    )
    add(
        "--timeout",
        type=_seconds,
        metavar="SECONDS",
        help="the time limit of each goal, and of a file's directives",
    )
    add("--memory-limit", type=_size, metavar="SIZE", help="in bytes, or such as 512M or 2G")
    add("--sandbox", action="store_true", help="keep Prolog code away from files and the process")
    add("--version", action="store_true", help="print the version and exit")
    options = parser.parse_intermixed_args(arguments)
    if options.format and options.query is None:
        parser.error("--format needs --query")
    if options.query is not None:
        options.query, *others = options.query
        if others:
            parser.error("there can be only one --query")
    return options


def _text(argument: str) -> str:
    """Bytes that the locale cannot decode are taken for UTF-8."""
    try:
        argument.encode()
    except UnicodeEncodeError:
        return os.fsencode(argument).decode(errors="replace")
    return argument


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds > 0:
        raise argparse.ArgumentTypeError(f"expected a positive number of seconds, found {text!r}")
    return seconds


def _size(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,30}(?:\.[0-9]+)?) ?(?:([KMGT])(?:I?B)?|B)?", text.strip().upper())
    if match is None:
        raise argparse.ArgumentTypeError(f"expected a size such as 512M or 2G, found {text!r}")
    size = int(float(match[1]) * 1024 ** " KMGT".index(match[2] or " "))
    if size < SMALLEST_MEMORY_LIMIT:
        raise argparse.ArgumentTypeError(
            f"{size:,} bytes is less than the least limit, {SMALLEST_MEMORY_LIMIT >> 20}M"
        )
    return size
