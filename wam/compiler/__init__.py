"""The clause compiler: a stored clause becomes steps, which are analysed and then assembled."""

from collections.abc import Callable

from wam.cells import Cell, Index
from wam.code import Code
from wam.compiler.assembly import Assembler
from wam.compiler.goals import ClauseTranslator
from wam.compiler.liveness import analyse
from wam.store import TermStore
from wam.symbols import Symbols


def compile_clause(
    code: Code, store: TermStore, symbols: Symbols, terms: list[Cell], block: Callable[[Cell], Index]
) -> Index:
    """Compile the clause with these head arguments and body, and return its address."""
    translator = ClauseTranslator(store, symbols, block)
    parameters = translator.clause(terms[:-1], terms[-1])
    return Assembler(code, parameters, analyse(translator.steps)).assemble()
