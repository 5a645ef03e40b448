"""Starlog's errors. Like all others they are `PrologError`s."""

from __future__ import annotations

from tabled.errors import PrologError, PrologSyntaxError
from tabled.terms import Term, Var


class CausalityError(PrologError):
    """A tuple depends on one that does not come before it."""


def causality_error(message: str) -> CausalityError:
    return CausalityError(_error_term("causality_error", message), message)


def starlog_error(message: str) -> PrologError:
    """Any other fault in a program or its input."""
    return PrologError(_error_term("starlog_error", message), message)


def placed(error: PrologError | RecursionError, place: str) -> PrologError:
    """An error that was raised while reading a clause, with where the clause is."""
    if isinstance(error, PrologSyntaxError):
        return error
    reason = "this clause is nested too deeply" if isinstance(error, RecursionError) else error
    return starlog_error(f"{place}: {reason}")


def _error_term(formal: str, message: str) -> Term:
    return Term("error", (formal, Term("context", (Var("_"), message))))
