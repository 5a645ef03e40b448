"""What the canonical sets of library/sets.P need from the machine."""

from tabled.builtins.registry import builtin
from wam.cells import Cell, functor_name, is_atom, is_compound, is_constant, is_small, small, untag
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
    """A hash of what a ground term says, the same in every engine and every release.

    It decides the shape of a set, and a pickled engine may hold sets, so it must never change.
    """
    from hashlib import blake2b  # slow to import

    def digest(data: bytes) -> bytes:
        return blake2b(data, digest_size=7).digest()

    store = m.store
    root = _interned(m, term)
    codes: dict[Cell, bytes] = {}
    pending = [root]
    while pending:
        cell = pending[-1]
        if is_small(cell):
            codes[cell] = digest(b"i%d" % untag(cell))
        elif is_atom(cell):
            codes[cell] = digest(b"a" + m.symbols.name(cell).encode("utf-8", "surrogatepass"))
        elif cell not in codes:
            parts = [functor_name(store.functor_of(cell)), *store.arguments(cell)]
            if unknown := [part for part in parts if part not in codes]:
                pending += unknown
                continue
            codes[cell] = digest(b"c" + b"".join(codes[part] for part in parts))
        pending.pop()
    return unify(m, result, small(int.from_bytes(codes[root], "little")))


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
