"""Consulting: from Prolog text to clauses, declarations and modules."""

from tabled.loader.consulting import consult_file, consult_text
from tabled.loader.libraries import autoload_goal
from tabled.loader.sources import Sources

__all__ = ["Sources", "autoload_goal", "consult_file", "consult_text"]
