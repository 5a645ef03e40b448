"""The symbol table: atoms by name, and names by atom."""

from wam.cells import ATOM, Cell, tagged, untag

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


class Symbols(dict[str, Cell]):
    """`symbols[name]` is the atom with that name, made on first use."""

    def __init__(self) -> None:
        self.names = list(WELL_KNOWN)
        super().__init__({name: tagged(number, ATOM) for number, name in enumerate(WELL_KNOWN)})

    def __missing__(self, name: str) -> Cell:
        self.names.append(name)
        atom = self[name] = tagged(len(self.names) - 1, ATOM)
        return atom

    def name(self, atom: Cell) -> str:
        return self.names[untag(atom)]
