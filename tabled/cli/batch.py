"""-g and --query: running a goal with nobody to ask."""

import math
import time
from typing import TYPE_CHECKING

from tabled.answers import Answer, Truth
from tabled.cli.runner import Runner
from tabled.cli.screen import OutputLost
from tabled.cli.text import residual_summary
from tabled.errors import iso_error

if TYPE_CHECKING:
    from tabled.cli.formats import Format


def run_goal(runner: Runner, goal: str) -> Truth:
    """Stop at the first true answer. If there is none, say so on standard error."""
    undefined: Answer | None = None
    with runner.working(), runner.solve(goal) as query:
        for answer in query:
            if answer.truth is Truth.TRUE:
                return Truth.TRUE
            undefined = undefined or answer
    if undefined is None:
        runner.screen.say(f"false: {goal}")
        return Truth.FALSE
    why = residual_summary(undefined.residual, runner.session.operators)
    runner.screen.say(f"undefined: {goal}\n{why}".rstrip())
    return Truth.UNDEFINED


def print_answers(runner: Runner, goal: str, form: "Format") -> Truth:
    """Return the best truth of any answer. A reader that closes the pipe has had all that it wants."""
    truth = Truth.FALSE
    deadline = time.monotonic() + (runner.timeout or math.inf)
    with runner.working(), runner.solve(goal) as query:
        form.begin(query.variables)
        while answer := runner.next_answer(query):
            truth = truth if truth is Truth.TRUE else answer.truth
            try:
                runner.start_line()
                form.write(answer)
            except OutputLost as lost:
                if not isinstance(lost.cause, BrokenPipeError):
                    raise
                break
            if time.monotonic() > deadline:  # the query's own limit leaves out the time spent printing
                raise iso_error("resource_error", "time")
    if truth is Truth.FALSE:
        runner.start_line()
        form.no_answers()
    return truth
