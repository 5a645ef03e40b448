"""The `tabled` command."""

import sys
from collections.abc import Sequence

from tabled import Engine, PrologError, Truth
from tabled.cli.formats import FORMATS
from tabled.cli.options import parse_arguments
from tabled.syntax.parser import read_term

STATUS = {Truth.TRUE: 0, Truth.FALSE: 1, Truth.UNDEFINED: 3}
ERROR = 2


def main(arguments: Sequence[str] | None = None) -> int:
    options = parse_arguments(arguments)
    engine = Engine(
        strategy=options.strategy,
        tabling=options.tabling,
        memory_limit=options.memory_limit,
        sandbox=options.sandbox,
    )
    session = engine._session
    truth = Truth.TRUE
    try:
        for file in options.files:
            engine.consult(file)
        for goal in options.goals:
            if (truth := engine.truth(goal, timeout=options.timeout)) is not Truth.TRUE:
                return STATUS[truth]
        if options.query is not None:
            form = FORMATS[options.format or "text"](sys.stdout, session.operators)
            variables = read_term(options.query, session.operators, session.flags, "<query>").variables
            form.begin([variable.name for variable in variables if not variable.name.startswith("_")])
            truth = Truth.FALSE
            for answer in engine.solve(options.query, timeout=options.timeout):
                form.write(answer)
                truth = truth if truth is Truth.TRUE else answer.truth
            if truth is Truth.FALSE:
                form.no_answers()
    except PrologError as error:
        print(f"Error: {error}", *getattr(error, "__notes__", ()), sep="\n", file=sys.stderr)
        return ERROR
    return STATUS[truth]
