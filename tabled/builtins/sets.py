"""What the canonical sets of library/sets.P need from the machine."""

import zlib

from tabled.builtins.registry import builtin
from wam.cells import Cell, functor_name, is_atom, is_compound, is_constant, is_small, mix, small
from wam.errors import instantiation_error
from wam.interning import intern
from wam.machine import Machine
from wam.terms import callable_functor
from wam.unify import unify


@builtin("$intern(+Term, -Constant)")
def intern_ground(m: Machine, term: Cell, constant: Cell) -> bool:
    return unify(m, constant, _interned(m, term))


@builtin("$content_hash(+Term, -Hash)")
def content_hash(m: Machine, term: Cell, result: Cell) -> bool:
    """A hash of what a ground term says, so it is the same wherever and whenever the term is stored."""
    store = m.store
    root = _interned(m, term)
    codes: dict[Cell, int] = {}
    pending = [root]
    while pending:
        cell = pending[-1]
        if is_small(cell):
            codes[cell] = mix(1, cell)
        elif is_atom(cell):
            codes[cell] = zlib.crc32(m.symbols.name(cell).encode("utf-8", "surrogatepass"))
        elif cell not in codes:
            parts = [functor_name(store.functor_of(cell)), *store.arguments(cell)]
            if unknown := [part for part in parts if part not in codes]:
                pending += unknown
                continue
            code = 0
            for part in parts:
                code = mix(code, codes[part])
            codes[cell] = code
        pending.pop()
    return unify(m, result, small(mix(2, codes[root]) >> 8))


def _interned(m: Machine, term: Cell) -> Cell:
    stored = intern(m, term)
    if not is_constant(stored):
        raise instantiation_error()
    return stored


@builtin("$is_iso_goal(+Goal)")
def is_iso_goal(m: Machine, goal: Cell) -> bool:
    return (is_atom(goal) or is_compound(goal)) and m.program.library.protects(
        m.program, callable_functor(m, goal)
    )
