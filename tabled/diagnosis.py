"""What is added to an uncaught error's message: where it arose, and what may help."""

from collections.abc import Iterator
from itertools import groupby
from typing import TYPE_CHECKING

from tabled.errors import PrologError
from tabled.suggestions import advice_on_unknown, predicate_text
from tabled.terms import Term
from wam.backtrace import Fault
from wam.cells import SYSTEM
from wam.machine import Machine

if TYPE_CHECKING:
    from tabled.session import Session

MOST_CLAUSES = 5


def diagnose(session: "Session", m: Machine, error: PrologError) -> PrologError:
    """The same error, explained. One that leaves nested queries keeps what the innermost had to say."""
    error._remarks = error._remarks or (*_backtrace(session, m.fault), *_advice(session, m.fault, error))
    return error


def _backtrace(session: "Session", fault: Fault | None) -> Iterator[str]:
    """The program's own clauses. A clause that calls itself is named once."""
    clauses = (clause for clause in (fault.clauses if fault else ()) if clause[0].module != SYSTEM)
    for number, ((predicate, origin), _) in enumerate(groupby(clauses)):
        if number == MOST_CLAUSES:
            yield "..."
            return
        place = session.sources.place(origin)
        at = f" at {place[0]}:{place[1]}" if place else ""
        yield f"{'called from' if number else 'in'} {predicate_text(session, predicate)}{at}"


def _advice(session: "Session", fault: Fault | None, error: PrologError) -> Iterator[str]:
    match error.term:
        case Term("error", (Term("existence_error", ("procedure", culprit)), _)):
            match culprit:
                case Term("/", (str(name), int(arity))):
                    yield from advice_on_unknown(session, "user", (name, arity))
                case Term(":", (str(module), Term("/", (str(name), int(arity))))):
                    yield from advice_on_unknown(session, module, (name, arity))
        case Term("error", (Term("resource_error", ("memory",)), _)):
            predicate = fault.overflowing if fault else None
            if predicate is not None and predicate.module != SYSTEM and not predicate.tabled:
                name = predicate_text(session, predicate)
                yield f"the stack is full of calls to {name}: if they repeat, `:- table {name}.` ends them"
