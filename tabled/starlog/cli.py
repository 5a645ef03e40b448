"""The `starlog` command."""

from __future__ import annotations

import argparse
import os
import sys
import threading
from collections.abc import Iterable, Sequence
from fractions import Fraction

from tabled.errors import PrologError
from tabled.starlog.conversion import written
from tabled.starlog.definition import PRINTLN, Definition, define
from tabled.starlog.files import decode_lines
from tabled.starlog.goals import Predicate, atoms_within
from tabled.starlog.inputs import Input
from tabled.starlog.patterns import is_ground
from tabled.starlog.program import evaluate
from tabled.starlog.tuples import Tuple, fact_of
from tabled.syntax.source import read_source

_FLUSH_SECONDS = 0.02
_ERROR = 2
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    options = _arguments().parse_args(argv)
    try:
        _run(options)
    except BrokenPipeError:
        # The reader has had enough. Python would complain at exit if it still had the pipe to flush.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (PrologError, OSError) as error:
        print(f"starlog: {error}", file=sys.stderr)
        return _ERROR
    except (MemoryError, RecursionError):
        print("starlog: out of memory", file=sys.stderr)
        return _ERROR
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0


def _arguments() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="starlog",
        description="Print the model of a Starlog program in time order, one tuple on each line.",
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="the program")
    add("--until", metavar="TIME", type=_time, help="stop after this time, such as 10, 2.5 or 1/3")
    add("--input", metavar="FILE", help="tuples to add, one on each line in time order; - is standard input")
    add(
        "--show",
        metavar="PREDICATE",
        action="append",
        help="a NAME or NAME/ARITY to print; may be repeated (default: println, or all if there is none)",
    )
    add("--selection", choices=("ev", "pi"), default="ev", help="the selection operator (default: ev)")
    add("--no-collect", action="store_true", help="do not collect garbage")
    return parser


def _time(text: str) -> Fraction:
    try:
        return Fraction(text)
    except (ValueError, ZeroDivisionError):
        raise argparse.ArgumentTypeError(f"expected a number, found {text!r}") from None


def _run(options: argparse.Namespace) -> None:
    definition = define(read_source(options.file), options.file)
    source: Input = () if options.input is None else options.input
    if options.input == "-":
        source = decode_lines(open(0, "rb", closefd=False), "<input>")  # noqa: SIM115
    elif options.input is None:
        for predicate in _undefined(definition):
            print(f"starlog: warning: nothing defines {predicate}, and there is no --input", file=sys.stderr)
    show = options.show or [p.name for p in definition.predicates if p.name == PRINTLN] or None
    tuples = evaluate(definition, options.until, source, show, options.selection, not options.no_collect)
    _write_lines(_text(item, definition) if item.name == PRINTLN else str(item) for item in tuples)


def _write_lines(lines: Iterable[str]) -> None:
    """In UTF-8, like the input.

    The next line may be long in coming, and flushing after each is slow, so a timer does the flushing.
    """
    output, finished = sys.stdout.buffer, threading.Event()

    def flush_regularly() -> None:
        try:
            while not finished.wait(_FLUSH_SECONDS):
                output.flush()
        except OSError:
            finished.set()  # The last flush meets the same error, and raises it.

    timer = threading.Thread(target=flush_regularly)
    timer.start()
    try:
        for line in lines:
            output.write(f"{line}\n".encode())
            if finished.is_set():
                break
    finally:
        finished.set()
        timer.join()
        output.flush()


def _undefined(definition: Definition) -> list[Predicate]:
    defined = {atom.predicate for _, atom in definition.facts} | {r.head.predicate for r in definition.rules}
    used = (atom.predicate for rule in definition.rules for atom in atoms_within(*rule.goals))
    return [predicate for predicate in dict.fromkeys(used) if predicate not in defined]


def _text(println: Tuple, definition: Definition) -> str:
    """What a println tuple says: its arguments other than the time, without quotes."""
    atom = fact_of(println).atom
    time = definition.ordering.timestamps[atom.predicate].time_position
    words = [arg for position, arg in enumerate(atom.args) if position != time] or atom.args
    if not all(map(is_ground, words)):
        return str(println)
    return " ".join(written(word, quoted=False) for word in words)
