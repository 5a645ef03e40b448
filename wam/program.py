"""A program: its modules, and the symbols, terms and code that they share."""

from collections import defaultdict
from collections.abc import Callable
from weakref import WeakSet

from wam.cells import NECK, SYSTEM, USER, Cell, Index, functor, functor_arity
from wam.clauses import Clauses
from wam.code import Code
from wam.constants import ConstantCollector
from wam.errors import indicator, permission_error
from wam.hashing import HashTable
from wam.layout import BLOCK_NEGATED
from wam.linker import Link, clause_code
from wam.machine import Machine
from wam.metacall import Call
from wam.predicates import Library, Module, Predicate
from wam.selection import Selection
from wam.store import TermStore
from wam.symbols import Symbols
from wam.tabling import Tabling
from wam.vector import Budget

COLLECTION_INTERVAL = 1 << 18  # heap cells


class Program:
    def __init__(
        self, budget: Budget, tabling: Tabling, library: Library, constants: ConstantCollector
    ) -> None:
        self.budget = budget
        self.tabling = tabling
        self.library = library
        self.symbols = Symbols(budget)
        self.store = TermStore(budget)
        self.code = Code(budget)
        self.machines = WeakSet[Machine]()
        self.modules = defaultdict[Cell, Module](Module)
        self.by_block: dict[Index, Predicate] = {}
        self.user_blocks = HashTable(budget)  # by functor, for call/N: see `Machine.block`
        self.user_dynamics: dict[Cell, Selection] = {}  # for assert/1 and retract/1
        self.selections: list[Selection] = []
        self.clause_owners: dict[Index, tuple[Predicate, int]] = {}  # with the origin, by code address
        self.running: list[Machine] = []  # each but the last is in a built-in that runs the next
        self.constants = constants
        # Hooks: a goal to run in place of a call to a missing predicate, and code to put before any call.
        self.instead_of_unknown: Callable[[Machine, Predicate], Cell | None] | None = None
        self.instrument: Callable[[Predicate, Predicate, Index], Index] | None = None
        self.unknown_fails = False
        self.call_entry = self.code.install(Call(0))

    def key(self, name: str, arity: int) -> Cell:
        return functor(self.symbols[name], arity)

    def collection_gap(self, visited: int) -> int:
        """How much a heap may grow before its next collection, given how much the last one visited."""
        return max(COLLECTION_INTERVAL, 2 * visited)

    def predicate(self, module: Cell, key: Cell) -> Predicate:
        """What a functor names in a module, defined or not."""
        predicates = self.modules[module].predicates
        if key not in predicates:
            unlinked = self.code.install(Link(module, key))
            block = self.code.new_block(unlinked, key)
            predicates[key] = self.by_block[block] = Predicate(module, key, block, unlinked)
        return predicates[key]

    def definition(self, module: Cell, key: Cell) -> Predicate:
        """The predicate that holds, or would hold, the clauses: a module's own, or one it imports."""
        predicate = self.predicate(module, key)
        for _ in range(len(self.modules)):  # bounded, since imports may go round in a circle
            source = self.modules[predicate.module].imports.get(key)
            if predicate.defined or source is None:
                break
            predicate = self.predicate(source, key)
        return predicate

    def resolve(self, predicate: Predicate) -> Predicate | None:
        """What a call runs: the definition, or else USER's, or else the library's."""
        key = predicate.key
        if predicate.module != SYSTEM:
            for module in (predicate.module, USER):
                found = self.definition(module, key)
                if found.module == SYSTEM:
                    break
                if found.defined:
                    return found
            if not self.library.exports(self, key):
                return None
        if not self.predicate(SYSTEM, key).defined:
            self.library.load(self, key)
        return found if (found := self.predicate(SYSTEM, key)).defined else None

    def unlink(self, key: Cell) -> None:
        """Have the next call with this functor, from any module, resolve it afresh."""
        self.user_dynamics.pop(key, None)
        for module in self.modules.values():
            if predicate := module.predicates.get(key):
                self.code.words[predicate.block] = predicate.unlinked
                self.code.words[predicate.block + BLOCK_NEGATED] = 0

    def declare(self, predicate: Predicate) -> Selection:
        """Make sure that a user's predicate exists, ready for a change to its clauses or properties."""
        if predicate.procedure is not None or self.is_protected(predicate):
            raise permission_error("modify", "static_procedure", indicator(predicate.key), "it is built in")
        return self.define(predicate)

    def define(self, predicate: Predicate) -> Selection:
        if predicate.selection is None:
            selection = Selection(
                Clauses(self.store, functor_arity(predicate.key)), predicate.module, predicate.key
            )
            self.code.install(selection)
            self.selections.append(selection)
            predicate.selection = selection
        self.unlink(predicate.key)
        return predicate.selection

    def undefine(self, predicate: Predicate) -> None:
        if predicate.selection is not None:
            predicate.selection.clauses.observer = None
        predicate.selection = predicate.table = None
        predicate.dynamic = predicate.multifile = False
        self.unlink(predicate.key)

    def is_protected(self, predicate: Predicate) -> bool:
        return predicate.module == SYSTEM or self.library.protects(self, predicate.key)

    def make_dynamic(self, predicate: Predicate) -> Selection:
        """assert/1 makes a predicate dynamic, unless it has static clauses."""
        if predicate.dynamic and predicate.selection is not None:
            if predicate.module == USER and predicate.key != functor(NECK, 2):
                self.user_dynamics[predicate.key] = predicate.selection
            return predicate.selection
        selection = self.declare(predicate)
        if selection.clauses.count > selection.clauses.erased:
            raise permission_error(
                "modify", "static_procedure", indicator(predicate.key), "declare it dynamic"
            )
        predicate.dynamic = True
        return selection

    def inspected(self, predicate: Predicate, retracting: bool) -> Selection | None:
        """The clauses, if any, that clause/2 or retract/1 looks at."""
        if self.is_protected(predicate):
            action, what = ("modify", "static_procedure") if retracting else ("access", "private_procedure")
            raise permission_error(action, what, indicator(predicate.key), "it is built in")
        if predicate.dynamic or (retracting and predicate.defined):
            return self.make_dynamic(predicate)
        return predicate.selection

    def clause_code(self, selection: Selection, clause: Index) -> Index:
        return clause_code(self, selection, clause)
