"""Python exceptions on their way through Prolog, and balls on their way out of it."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from tabled.errors import PrologError
from tabled.opaque import Opaque
from tabled.terms import Term, with_objects
from wam.cells import Cell
from wam.clock import poll
from wam.errors import Error, OutOfTime
from wam.machine import Machine

if TYPE_CHECKING:
    from tabled.session import Session


def call_python(m: Machine, function: Callable[..., Any], *arguments: object) -> Any:
    """Call the host's code. An exception becomes the ball error(python_error(Class, Exception), _)."""
    poll(m.deadline)  # the machine counts calls to know when to look, and this one may take any time
    try:
        return function(*arguments)
    except (PrologError, OutOfTime, MemoryError, Error):
        raise
    except Exception as exception:
        culprit: Cell = m.symbols[Opaque(exception)]
        raise Error(("python_error", type(exception).__name__, culprit), str(exception)) from None


def uncaught(session: "Session", m: Machine, error: PrologError) -> BaseException:
    """What to raise for the ball in `m.root()`, given the error that reports it.

    The exception of a registered predicate is the host's own, so it gets that back. That of py_call/2
    is a fault of the Prolog program, and becomes the error's cause.
    """
    match error.term:
        case Term("error", (Term("python_error", (str(kind), Opaque(value=Exception() as cause))), context)):
            match context:
                case Term("context", (Term("/", ("py_call" | "py_iter" as name, int(arity))), _)):
                    error = PrologError(error.term, f"{name}/{arity}: Python raised {kind}: {cause}")
                    error.__cause__ = cause
                case _ if isinstance(cause, StopIteration):  # which would pass for the end of the answers
                    replacement = RuntimeError("a Python predicate raised StopIteration")
                    replacement.__cause__ = cause
                    return replacement
                case _:
                    return cause
    from tabled.diagnosis import diagnose  # only an error needs it

    error = diagnose(session, m, error)
    error.term = with_objects(error.term)
    return error
