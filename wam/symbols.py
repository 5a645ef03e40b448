"""The symbol table: atoms by name, and names by atom."""

from typing import Any

import cython

if not cython.compiled:
    from wam.cells import ATOM, Cell, Index, tagged, untag
    from wam.hashing import HashTable
    from wam.probing import first_probe, is_vacant, make_room, next_probe, occupy, value_at
    from wam.vector import Budget

# In the order of the constants in `wam.cells`.
WELL_KNOWN = (
    "[]",
    ".",
    "true",
    "!",
    ",",
    ";",
    "->",
    "*->",
    "|",
    ":",
    "call",
    "$float",
    "$integer",
    ":-",
    "user",
    "system",
)


# To Cython a `str` annotation would mean exactly that type, and some names are of a subclass.
AtomName = str

ATOM_OVERHEAD = 24  # bytes that an atom takes here, beside its name


class Symbols:
    """`symbols[name]` is the atom with that name, made on first use. A dict would take twice the memory."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.names: list[Any] = list(WELL_KNOWN)
        self.unused: list[int] = []  # positions whose atoms have been collected
        self.added: Index = 0  # bytes since the last collection
        self.table = HashTable(budget)
        self.rehash()

    def __len__(self) -> int:
        return len(self.names) - len(self.unused)

    def __getitem__(self, name: object) -> Cell:
        make_room(self.table)
        at = self.probe(name)
        if is_vacant(self.table, at):
            size: Index = ATOM_OVERHEAD + name.__sizeof__()
            self.budget.require(size)
            self.budget.used += size
            self.added += size
            number: Index = self.unused.pop() if self.unused else len(self.names)
            self.names[number : number + 1] = [name]
            occupy(self.table, at, hash(name) & 0x7FFFFFFF, number)
        return tagged(value_at(self.table, at), ATOM)

    def get(self, name: str, default: Cell) -> Cell:
        at = self.probe(name)
        return default if is_vacant(self.table, at) else tagged(value_at(self.table, at), ATOM)

    def name(self, atom: Cell) -> AtomName:
        name: AtomName = self.names[untag(atom)]
        return name

    def release(self, numbers: list[int]) -> None:
        for number in set(numbers).difference(self.unused, range(len(WELL_KNOWN))):
            self.budget.used -= ATOM_OVERHEAD + self.names[number].__sizeof__()
            self.names[number] = ""
            self.unused.append(number)
        self.added = 0
        self.rehash()

    def probe(self, name: object) -> Index:
        """The bucket that holds the name, or the vacant one where it belongs."""
        code: Cell = hash(name) & 0x7FFFFFFF
        at = first_probe(self.table, code)
        while not is_vacant(self.table, at) and self.names[value_at(self.table, at)] != name:
            at = next_probe(self.table, code, at)
        return at

    def rehash(self) -> None:
        self.table.clear(len(self))
        unused = set(self.unused)
        for number, name in enumerate(self.names):
            if number not in unused:
                make_room(self.table)
                occupy(self.table, self.probe(name), hash(name) & 0x7FFFFFFF, number)
