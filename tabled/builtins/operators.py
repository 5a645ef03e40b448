"""Declaring and listing operators."""

from tabled.builtins.arguments import (
    get_atom,
    get_choice,
    get_integer,
    part_of,
    require_bound,
    session_of,
    strip_module,
    unify_value,
)
from tabled.builtins.registry import builtin
from tabled.syntax.operators import MAX_PRIORITY
from tabled.terms import Term
from wam.cells import NIL, Cell, is_atom, is_ref, is_small, untag
from wam.errors import domain_error
from wam.machine import Machine
from wam.terms import list_items

SPECIFIERS = ("xfx", "xfy", "yfx", "fy", "fx", "xf", "yf")


def _require_priority(term: Cell) -> None:
    if not is_small(term) or not 0 <= untag(term) <= MAX_PRIORITY:
        raise domain_error("operator_priority", term)


@builtin("op(+Priority, +Specifier, +Names)")
def op(m: Machine, priority: Cell, specifier: Cell, names: Cell) -> bool:
    """Make an atom, or each in a list, an operator in every module. Priority 0 removes the operator."""
    require_bound(specifier)
    level = get_integer(m, priority)
    kind = get_atom(m, specifier)
    names = strip_module(m, names)[1]
    items = [names] if is_atom(names) and names != NIL else list_items(m, names)
    atoms = [get_atom(m, strip_module(m, item)[1]) for item in items]
    _require_priority(priority)
    get_choice(m, specifier, SPECIFIERS, "operator_specifier", specifier)
    for atom in atoms:
        session_of(m).operators.define(level, kind, atom)
    return True


@builtin("$operators(?Priority, ?Specifier, ?Name, -List)")
@part_of("current_op", 3)
def operators(m: Machine, priority: Cell, specifier: Cell, name: Cell, result: Cell) -> bool:
    if not is_ref(priority):
        _require_priority(priority)
    if not is_ref(specifier):
        get_choice(m, specifier, SPECIFIERS, "operator_specifier", specifier)
    wanted = None if is_ref(name) else get_atom(m, name)
    return unify_value(
        m, result, [Term("op", row) for row in session_of(m).operators if wanted in (None, row[2])]
    )
