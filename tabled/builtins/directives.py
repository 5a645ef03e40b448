"""Declarations about a source file: HiLog symbols, automatic tabling, and hints."""

from tabled.builtins.arguments import (
    each_item,
    get_atom,
    get_indicator,
    get_natural,
    is_term,
    require_bound,
    session_of,
)
from tabled.builtins.consulting import current_load
from tabled.builtins.registry import builtin
from tabled.loader.sources import Claim
from wam.cells import Cell
from wam.errors import domain_error
from wam.machine import Machine
from wam.terms import arguments


@builtin("hilog(+Symbols)")
def hilog(m: Machine, symbols: Cell) -> bool:
    """From now on, read `Symbol(A, ...)` as the HiLog term `apply(Symbol, A, ...)`, and write it back so."""
    session = session_of(m)
    for name in [get_atom(m, item) for _, item in each_item(m, symbols)]:
        session.operators.hilog.add(name)
        session.sources.claim(Claim("hilog", name))
    return True


@builtin("auto_table")
def auto_table(m: Machine) -> bool:
    """A directive: table the file's predicates that tnot/1 calls, and enough to break every recursion."""
    current_load(m, "auto_table").automatic_tables.breaks_cycles = True
    return True


@builtin("suppl_table", "suppl_table(+Limit)")
def suppl_table(m: Machine, limit: Cell | None = None) -> bool:
    """A directive: split the file's clauses that join more than Limit relations, and table the parts.

    A relation is a tabled or edb/1 predicate. Limit is 2 unless given.
    """
    joined = 2 if limit is None else get_natural(m, limit)
    current_load(m, "suppl_table").automatic_tables.join_limit = joined
    return True


@builtin("edb(:Indicators)")
def edb(m: Machine, indicators: Cell) -> bool:
    """A directive: these predicates are large sets of facts, which suppl_table/1 counts as relations."""
    extensional = current_load(m, "edb").automatic_tables.extensional
    for module, item in each_item(m, indicators):
        extensional.add(m.program.definition(*get_indicator(m, item, module)))
    return True


@builtin("index(:Indicators)")
def index_each(m: Machine, indicators: Cell) -> bool:
    """`Name/Arity-Argument`, or a head with its indexed arguments marked: a hint, as for index/2."""
    list(each_item(m, indicators))
    return True


@builtin("index(:Indicator, +Indexes)", "index(:Indicator, +Indexes, +Size)")
def index(m: Machine, indicator: Cell, indexes: Cell, _size: Cell | None = None) -> bool:
    """A hint, which is not needed: any argument or set of arguments is indexed when a call first binds it.

    With `trie` for Indexes, the file that says so loads no clause of the predicate twice.
    """
    predicate = m.program.definition(*get_indicator(m, indicator))
    require_bound(indexes)
    if indexes == m.symbols["trie"]:
        for load in session_of(m).sources.loading[-1:]:
            load.definitions.without_duplicates.add(predicate)
    return True


@builtin("style_check(+Changes)")
def style_check(m: Machine, changes: Cell) -> bool:
    """`-singleton` or `-discontiguous` turns that warning off for the rest of the file, and `+` on."""
    for _, change in each_item(m, changes):
        if not (is_term(m, change, "+", 1) or is_term(m, change, "-", 1)):
            raise domain_error("style_change", change, "write +Name or -Name")
        name = get_atom(m, arguments(m, change)[0])
        for load in session_of(m).sources.loading[-1:]:
            (load.style.add if is_term(m, change, "+", 1) else load.style.discard)(name)
    return True


@builtin(
    "compiler_options(+Options)",
    "mode(+Modes)",
    "local(+Indicators)",
    "public(+Indicators)",
    "document_export(+Indicators)",
    "document_import(+Imports)",
    "encoding(+Encoding)",
    "license(+License)",
    "ti(+Indicators)",
    "ti_all",
    "ti_off(+Indicators)",
    "ti_off_all",
)
def accepted(_m: Machine, *_arguments: Cell) -> bool:
    """Directives that guide other systems' compilers and tools. They change nothing."""
    return True
