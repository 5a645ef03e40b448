"""Writing clauses as people lay them out."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator

from tabled.builtins.registry import builtin
from tabled.builtins.stream_arguments import get_output
from tabled.builtins.writing import value_text
from tabled.conversion import to_value
from tabled.syntax.lexer import GRAPHIC_CHARACTERS
from tabled.syntax.operators import ARGUMENT_PRIORITY, MAX_PRIORITY
from tabled.terms import Term, Value, Var, subterms
from wam import clock
from wam.cells import Cell
from wam.machine import Machine
from wam.terms import term_variables

INDENT = "    "
MAX_INDENT = 20  # levels: beyond this, the text of a deep body would grow quadratically
BRANCHES = {";": 1100, "->": 1050, "*->": 1050}


def _with_names(m: Machine, term: Cell) -> Value:
    """The term with its variables called A, B, ..., or `_` where they occur once."""
    occurrences = Counter[str]()
    taken = set()
    for step, part in enumerate(subterms(to_value(m, term, lambda variable: Var(str(variable))))):
        if step % 4096 == 0:
            clock.poll(m.deadline)
        match part:
            case Var(name):
                occurrences[name] += 1
            case Term("$VAR", (int(number),)):
                taken.add(number)
    numbers = (number for number in itertools.count() if number not in taken)
    names = {
        variable: "_" if occurrences[str(variable)] == 1 else str(Term("$VAR", (next(numbers),)))
        for variable in term_variables(m, term)
    }
    return to_value(m, term, lambda variable: Var(names[variable]))


def _text(m: Machine, value: Value, priority: int) -> str:
    return value_text(m, value, quoted=True, numbervars=True, spacing=True, priority=priority)


def _body(m: Machine, body: Value) -> Iterator[str]:
    """A goal to a line. Each pending goal has its depth, and the highest priority that needs no brackets."""
    pending: list[str | tuple[Value, int, int]] = [(body, 1, 1000)]
    while pending:
        if isinstance(item := pending.pop(), str):
            yield item
            continue
        goal, depth, limit = item
        newline = "\n" + INDENT * min(depth, MAX_INDENT)
        match goal:
            case Term(",", (first, second)) if limit >= 1000:
                pending += [(second, depth, 1000), "," + newline, (first, depth, ARGUMENT_PRIORITY)]
            case Term(name, (first, second)) if BRANCHES.get(name, math.inf) <= limit:
                outer = "\n" + INDENT * min(depth - 1, MAX_INDENT) + name.ljust(len(INDENT))
                pending += [(second, depth, BRANCHES[name]), outer, (first, depth, BRANCHES[name] - 1)]
            case Term("," | ";" | "->" | "*->", (_, _)):
                pending += [newline + ")", (goal, depth + 1, 1100), "(".ljust(len(INDENT))]
            case _:
                yield _text(m, goal, ARGUMENT_PRIORITY - 1)


@builtin("portray_clause(?Clause)", "portray_clause(+Stream, ?Clause)")
def portray_clause(m: Machine, *args: Cell) -> bool:
    """Write Clause so that it reads back: indented, with letters for variables, and with a full stop."""
    stream = get_output(m, args[:-1])
    match _with_names(m, args[-1]):
        case Term(":-", (head, "true")) if not (isinstance(head, Term) and head.name in (":-", "-->", "?-")):
            text = _text(m, head, MAX_PRIORITY)
        case Term(":-" | "-->" as neck, (head, body)):
            text = f"{_text(m, head, ARGUMENT_PRIORITY - 1)} {neck}\n{INDENT}{''.join(_body(m, body))}"
        case Term(":-", (goal,)):
            text = ":- " + _text(m, goal, MAX_PRIORITY - 1)
        case fact:
            text = _text(m, fact, MAX_PRIORITY)
    stream.write(text + (" .\n" if text[-1] in GRAPHIC_CHARACTERS else ".\n"))
    return True
