"""What is added to an uncaught error's message: where it arose, and what may help."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from tabled.errors import PrologError
from tabled.suggestions import advice_on_unknown
from tabled.terms import Term
from wam.machine import Machine

if TYPE_CHECKING:
    from tabled.session import Session


def diagnose(session: "Session", m: Machine, error: PrologError) -> PrologError:
    """The same error, explained. One that leaves nested queries keeps what the innermost had to say."""
    error._remarks = error._remarks or tuple(_advice(session, error))
    return error


def _advice(session: "Session", error: PrologError) -> Iterator[str]:
    match error.term:
        case Term("error", (Term("existence_error", ("procedure", culprit)), _)):
            match culprit:
                case Term("/", (str(name), int(arity))):
                    yield from advice_on_unknown(session, "user", (name, arity))
                case Term(":", (str(module), Term("/", (str(name), int(arity))))):
                    yield from advice_on_unknown(session, module, (name, arity))
