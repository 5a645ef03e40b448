"""A tabled Prolog engine. These names are its whole public interface."""

from tabled.answers import Answer, Query, Truth
from tabled.engine import Engine, solve
from tabled.errors import ExistenceError, FlounderError, PrologError, PrologSyntaxError, ResourceError
from tabled.explanation.proofs import Proof
from tabled.explanation.tables import DependencyGraph, TableInfo
from tabled.search import CancelledError
from tabled.terms import Term, Var
from wam.vector import COMPILED

__all__ = [
    "COMPILED",
    "Answer",
    "CancelledError",
    "DependencyGraph",
    "Engine",
    "ExistenceError",
    "FlounderError",
    "PrologError",
    "PrologSyntaxError",
    "Proof",
    "Query",
    "ResourceError",
    "TableInfo",
    "Term",
    "Truth",
    "Var",
    "solve",
]
