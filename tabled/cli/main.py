"""The `tabled` command."""

import argparse
import contextlib
import gc
import io
import os
from collections.abc import Sequence

from tabled import COMPILED, Engine, PrologError, Truth
from tabled.cli.batch import print_answers, run_goal
from tabled.cli.options import parse_arguments
from tabled.cli.runner import Runner
from tabled.cli.screen import OutputLost, Screen, standard_screen

STATUS = {Truth.TRUE: 0, Truth.FALSE: 1, Truth.UNDEFINED: 3}
ERROR = 2
INTERRUPTED = 130  # as a shell reports SIGINT
PIPE_CLOSED = 141  # and SIGPIPE


def main(arguments: Sequence[str] | None = None) -> int:
    """Return the exit status."""
    if arguments is None:  # the process is ours, and its modules need never be searched for garbage
        gc.freeze()
    with standard_screen() as screen:
        status: int | None = None
        try:
            try:
                status = _run(parse_arguments(arguments), screen)
            except SystemExit as halt:  # from halt/1, or from argparse
                status = (halt.code or 0) % 256 if isinstance(halt.code, int | None) else ERROR
            except KeyboardInterrupt:
                status = INTERRUPTED
                screen.say("Interrupted.")
            if screen.out.on_terminal:
                screen.out.start_line()
            screen.out.flush()
        except OutputLost as lost:
            if isinstance(lost.cause, BrokenPipeError):
                return PIPE_CLOSED if status is None else status
            screen.say(f"Error: cannot write to standard output: {lost.cause.strerror}")
            return ERROR
        return status


def _run(options: argparse.Namespace, screen: Screen) -> int:
    if options.version:
        screen.out.write(f"{_version()}\n")
        return 0
    try:
        engine = Engine(
            strategy=options.strategy,
            tabling=options.tabling,
            memory_limit=options.memory_limit,
            sandbox=options.sandbox,
        )
    except (ValueError, PrologError) as error:  # the options do not go together
        screen.say(f"Error: {error}")
        return ERROR
    runner = Runner(engine, screen, options.timeout)
    try:
        if options.goals or options.query is not None:
            return _run_batch(options, runner)
        return _run_prompt(options, runner)
    except Exception as error:
        runner.report(error)
        return ERROR


def _run_batch(options: argparse.Namespace, runner: Runner) -> int:
    """A program with errors is not run: its answers would be those of some other program."""
    screen = runner.screen
    is_data = options.format in ("json", "csv")
    if is_data and isinstance(screen.out.stream, io.TextIOWrapper):
        screen.out.stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
    # What the program itself writes must not get among the data.
    with contextlib.redirect_stdout(screen.err if is_data else screen.out):
        failures = [file for file in options.files if not runner.consult(file)]
        if failures:
            return ERROR
        for goal in options.goals:
            if (truth := run_goal(runner, goal)) is not Truth.TRUE:
                return STATUS[truth]
        if options.query is None:
            return STATUS[Truth.TRUE]
        from tabled.cli.formats import FORMATS  # -g has no need of csv and json

        form = FORMATS[options.format or "text"](screen.out, runner.session.operators)
        return STATUS[print_answers(runner, options.query, form)]


def _run_prompt(options: argparse.Namespace, runner: Runner) -> int:
    from tabled.cli.toplevel import Console, Lines, Toplevel

    screen = runner.screen
    typed = screen.input.isatty()
    try:
        failures = [file for file in options.files if not runner.consult(file)]
    except KeyboardInterrupt:
        if not typed:
            raise
        screen.say("Interrupted: the program is only partly loaded.")
        failures = options.files
    if runner.session.sources.has_run_main:
        return ERROR if failures else 0
    console: Console = Lines(screen, prompts=typed)
    if typed and screen.out.on_terminal:
        screen.out.start_line()
        screen.out.write(f"{_version()}. Type help. for help, and halt. or Ctrl-D to leave.\n\n")
        if os.environ.get("TERM") != "dumb":
            from tabled.cli.terminal import Terminal  # prompt_toolkit and Pygments are slow to import

            console = Terminal(screen, runner.session)
    Toplevel(runner, console).run()
    return ERROR if failures and not typed else 0


def _version() -> str:
    from importlib import metadata  # slow to import

    try:
        number = metadata.version("tabled-prolog")
    except metadata.PackageNotFoundError:
        number = "from a source tree"
    return f"tabled {number}{'' if COMPILED else ' (uncompiled)'}"
