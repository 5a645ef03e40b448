"""Declaring tables, tabled negation, and looking at what is undefined."""

from tabled.builtins.arguments import each_item, session_of
from tabled.builtins.database import declared
from tabled.builtins.registry import builtin
from wam.cells import Cell
from wam.machine import Machine


@builtin("table(:Indicators)")
def table(m: Machine, indicators: Cell) -> bool:
    """Declare tabled predicates, as Name/Arity or, for grammar rules, Name//Arity."""
    session_of(m).abolish_all_tables()
    for module, item in each_item(m, indicators):
        declared(m, module, item).tabled = True
    return True


@builtin("abolish_all_tables")
def abolish_all_tables(m: Machine) -> bool:
    """Forget every table. A query that is reading one keeps its answers."""
    session_of(m).abolish_all_tables()
    return True
