"""The code that chooses among the few clauses of a static predicate."""

from wam import opcodes as op
from wam.cells import Cell, Index, has_arguments, is_slot
from wam.code import Code
from wam.layout import FAIL
from wam.store import TermStore

ANY = 0  # the key of a variable, and the end of a SWITCH's table


def emit_switches(code: Code, store: TermStore, heads: list[list[Cell]], addresses: list[Index]) -> Index:
    """Switch on the first bound argument that tells clauses apart, and try those that it leaves."""
    chains: dict[tuple[Index, ...], Index] = {(): FAIL}

    def chain(clauses: tuple[Index, ...]) -> Index:
        if len(clauses) == 1:
            return clauses[0]
        if clauses not in chains:
            retries = [word for clause in clauses[1:-1] for word in (op.RETRY, clause)]
            chains[clauses] = code.emit([op.TRY, len(heads[0]), clauses[0], *retries, op.TRUST, clauses[-1]])
        return chains[clauses]

    def key(term: Cell) -> Cell:
        return ANY if is_slot(term) else store.functor_of(term) if has_arguments(term) else term

    entry = chain(tuple(addresses))
    for position, column in reversed(list(enumerate(zip(*heads, strict=True)))):
        keys = [key(term) for term in column]
        if len(set(keys)) > 1:
            words = [op.SWITCH, position, entry]
            for wanted in [*dict.fromkeys(filter(None, keys)), ANY]:
                matching = (at for at, found in zip(addresses, keys, strict=True) if found in (wanted, ANY))
                words += [wanted, chain(tuple(matching))]
            entry = code.emit(words)
    return entry
