"""The code that chooses among the few clauses of a static predicate."""

import functools

from wam import opcodes as op
from wam.cells import Cell, Index, has_arguments, is_slot
from wam.code import Code
from wam.layout import FAIL
from wam.store import TermStore

ANY = 0  # the key of a variable, and the end of a SWITCH's table
MOST_SWITCHES = 4  # on the way to a clause


def emit_switches(code: Code, store: TermStore, heads: list[list[Cell]], addresses: list[Index]) -> Index:
    """Switch on each bound argument that tells clauses apart, and try the clauses that are left."""

    def key(term: Cell) -> Cell:
        return ANY if is_slot(term) else store.functor_of(term) if has_arguments(term) else term

    columns = {position: list(map(key, column)) for position, column in enumerate(zip(*heads, strict=True))}
    positions = [position for position, keys in columns.items() if len(set(keys)) > 1][:MOST_SWITCHES]

    def chain(clauses: tuple[int, ...]) -> Index:
        if len(clauses) < 2:
            return addresses[clauses[0]] if clauses else FAIL
        first, *middle, last = (addresses[clause] for clause in clauses)
        retries = [word for address in middle for word in (op.RETRY, address)]
        return code.emit([op.TRY, len(columns), first, *retries, op.TRUST, last])

    @functools.cache
    def choose(clauses: tuple[int, ...], depth: int) -> Index:
        if depth == len(positions):
            return chain(clauses)
        keys = {clause: columns[positions[depth]][clause] for clause in clauses}
        if len(set(keys.values())) < 2:
            return choose(clauses, depth + 1)
        words = [op.SWITCH, positions[depth], choose(clauses, depth + 1)]
        for wanted in [*dict.fromkeys(filter(None, keys.values())), ANY]:
            words += [wanted, choose(tuple(c for c in clauses if keys[c] in (wanted, ANY)), depth + 1)]
        return code.emit(words)

    return choose(tuple(range(len(heads))), 0)
