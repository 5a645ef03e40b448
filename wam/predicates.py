"""Predicates, the modules that hold them, and the library that stands behind every module."""

from typing import TYPE_CHECKING, Any, Protocol

from attrs import define, field

from wam.cells import Cell, Index
from wam.procedures import Procedure
from wam.selection import Selection

if TYPE_CHECKING:
    from wam.program import Program


class TableDeclaration(Protocol):
    @property
    def goal(self) -> Any: ...

    def link(self, program: "Program", predicate: "Predicate", clauses: Index) -> tuple[Index, Index]:
        """The code for a call and for a negative call, or 0, given the code that runs the clauses."""


@define(eq=False)
class Predicate:
    """A name in a module. Until it is defined there, calls to it go to whatever it resolves to."""

    module: Cell
    key: Cell  # its functor
    block: Index  # calls go through this address, which holds that of its code
    unlinked: Index  # what the block holds until the next call works out the code
    selection: Selection | None = None  # its clauses, once it is declared or has any
    procedure: Procedure | None = None  # for a built-in
    dynamic: bool = False
    multifile: bool = False
    table: TableDeclaration | None = None
    meta_arguments: tuple[int, ...] = ()  # the positions that name something in the caller's module
    untabled_entry: Index = 0  # once linked, the code that runs its clauses

    @property
    def defined(self) -> bool:
        return self.selection is not None or self.procedure is not None

    @property
    def tabled(self) -> bool:
        return self.table is not None

    @property
    def declaration(self) -> Any:
        """The goal that declares its tabling, or None."""
        return None if self.table is None else self.table.goal

    @property
    def incremental(self) -> bool:
        """Whether changes to its clauses are observed."""
        return self.selection is not None and self.selection.clauses.observer is not None


@define(eq=False)
class Module:
    predicates: dict[Cell, Predicate] = field(factory=dict)
    imports: dict[Cell, Cell] = field(factory=dict)  # the module that each functor comes from
    exports: set[Cell] = field(factory=set)


class Library(Protocol):
    """The source of the SYSTEM module, which is apart so that a user's append/3 cannot change its own."""

    def load(self, program: "Program", key: Cell) -> None:
        """Define this SYSTEM predicate, if there is one, without running the machine."""

    def exports(self, program: "Program", key: Cell) -> bool:
        """Whether other modules see it."""

    def protects(self, program: "Program", key: Cell) -> bool:
        """Whether other modules are forbidden to define their own."""

    def hides(self, program: "Program", key: Cell) -> bool:
        """Whether it trusts its arguments, so that only the library's own clauses may call it."""
