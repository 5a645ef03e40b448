"""A predicate's instructions as text."""

from collections.abc import Callable, Iterator

from wam import opcodes as op
from wam.cells import FUNCTOR, TRUE, Cell, Index, functor_arity, functor_name, kind
from wam.functions import FUNCTIONS
from wam.layout import FAIL
from wam.linker import link
from wam.predicates import Predicate
from wam.program import Program

# The operands of each instruction: x a register, y a frame slot, c a constant or functor, n a number,
# f a function, o a set of orders, t a set of types, l a label, p a predicate, m a live map.
# An instruction that writes a register names it first. SWITCH goes on with pairs of c and l.
OPERANDS = {
    "MOVE": "xx",
    "SAVE": "xy",
    "LOAD": "xy",
    "PUT_VARIABLE": "x",
    "PUT_CONSTANT": "xc",
    "PUT_LIST": "x",
    "PUT_STRUCTURE": "xc",
    "GET_VALUE": "xx",
    "GET_CONSTANT": "xc",
    "GET_LIST": "x",
    "GET_LIST_VARIABLES": "xxx",
    "GET_LIST_VALUE": "xxx",
    "GET_STRUCTURE": "xc",
    "UNIFY_VARIABLE": "x",
    "UNIFY_VALUE": "x",
    "UNIFY_CONSTANT": "c",
    "RESERVE": "n",
    "ADD": "xxx",
    "ADD_CONSTANT": "xxc",
    "APPLY": "xxxf",
    "EVALUATE": "xx",
    "COMPARE_VALUES": "xxol",
    "COMPARE_CONSTANT": "xcol",
    "COMPARE_TERMS": "xxol",
    "TEST_TYPE": "xtl",
    "ALLOCATE": "n",
    "DEALLOCATE": "",
    "CALL": "pm",
    "EXECUTE": "p",
    "PROCEED": "",
    "JUMP": "l",
    "SWITCH": "xl",
    "TRY": "nl",
    "RETRY": "l",
    "TRUST": "l",
    "TRY_ELSE": "l",
    "TRUST_ELSE": "",
    "BACKTRACK": "",
    "GET_LEVEL": "x",
    "GET_CHOICE": "x",
    "CUT": "x",
    "SOFT_CUT": "x",
    "ENTER": "n",
    "TABLED_CALL": "pnl",
    "NEGATIVE_CALL": "pnl",
}
NAMES = {getattr(op, name): name for name in OPERANDS}
ORDERS = ("<", "=", ">")
TYPES = ("var", "float", "integer", "atom", "compound")


def listing(program: Program, predicate: Predicate, show: Callable[[Cell], str]) -> Iterator[str]:
    """The lines for all the code that a call can run before it calls another. `show` writes a constant."""
    starts = [link(program, predicate)]
    selection = predicate.selection
    lister = Lister(program, show)
    for start in starts:
        lister.labels.add(start)
        lister.decode(start)
        starts += sorted(lister.labels & program.code.ends.keys() - set(starts))
        if selection is not None and start == selection.entry:
            clauses = selection.clauses
            rules = [clause for clause in clauses.current() if clauses.terms(clause)[-1] != TRUE]
            starts += [program.clause_code(selection, clause) for clause in rules]
            count = clauses.count - clauses.erased
            lister.lines[start] = f"select from {count} clauses, of which {count - len(rules)} are rows"
    for address, line in lister.lines.items():
        yield f"{f'L{address}:' if address in lister.labels else '':8}{line}"


class Lister:
    def __init__(self, program: Program, show: Callable[[Cell], str]) -> None:
        self.program = program
        self.show = show
        self.labels: set[Index] = set()
        self.lines: dict[Index, str] = {}

    def decode(self, address: Index) -> None:
        words = self.program.code.words
        end = self.program.code.ends[address]
        live_maps = set()  # the word before an else-branch is not an instruction
        while address < end:
            if address in live_maps:
                address += 1
            name = NAMES[words[address]]
            forms = OPERANDS[name]
            while name == "SWITCH" and address + len(forms) + 1 < end:
                forms += "cl"
            if name == "TRY_ELSE":
                live_maps.add(words[address + 1] - 1)
            operands = [self.operand(form, words[address + 1 + i]) for i, form in enumerate(forms)]
            self.lines[address] = f"{name.lower():20}{' '.join(operands)}".rstrip()
            address += 1 + len(forms)

    def operand(self, form: str, word: int) -> str:
        match form:
            case "x" | "y":
                return f"{form}{word}"
            case "c" if word == 0:
                return "else"
            case "c" if kind(word) == FUNCTOR:
                return f"{self.show(functor_name(word))}/{functor_arity(word)}"
            case "c":
                return self.show(word)
            case "f":
                return FUNCTIONS[word][0]
            case "o" | "t":
                names = ORDERS if form == "o" else TYPES
                return "|".join(name for bit, name in enumerate(names) if word >> bit & 1)
            case "l" if word == FAIL:
                return "fail"
            case "l":
                self.labels.add(word)
                return f"L{word}"
            case "p":
                return (
                    self.operand("c", self.program.by_block[word].key)
                    if word in self.program.by_block
                    else "(table)"
                )
            case "m":
                words = self.program.code.words
                return f"[{' '.join(f'y{words[word + 1 + i]}' for i in range(words[word]))}]"
        return str(word)
