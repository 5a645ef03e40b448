"""The symbol table: atoms by name, and names by atom."""

from wam.cells import ATOM, Cell, tagged, untag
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


ATOM_OVERHEAD = 120  # bytes that an atom takes here, beside its name


class Symbols(dict[str, Cell]):
    """`symbols[name]` is the atom with that name, made on first use."""

    def __init__(self, budget: Budget) -> None:
        super().__init__({name: tagged(number, ATOM) for number, name in enumerate(WELL_KNOWN)})
        self.budget = budget
        self.names = list(WELL_KNOWN)
        self.unused: list[int] = []  # positions whose atoms have been collected
        self.added = 0  # bytes since the last collection

    def __missing__(self, name: str) -> Cell:
        size = ATOM_OVERHEAD + name.__sizeof__()
        self.budget.require(size)
        self.budget.used += size
        self.added += size
        if self.unused:
            number = self.unused.pop()
            self.names[number] = name
        else:
            number = len(self.names)
            self.names.append(name)
        atom = self[name] = tagged(number, ATOM)
        return atom

    def name(self, atom: Cell) -> str:
        return self.names[untag(atom)]

    def release(self, numbers: list[int]) -> None:
        for number in set(numbers).difference(self.unused, range(len(WELL_KNOWN))):
            name = self.names[number]
            self.pop(name, None)
            self.budget.used -= ATOM_OVERHEAD + name.__sizeof__()
            self.names[number] = ""
            self.unused.append(number)
        self.added = 0
