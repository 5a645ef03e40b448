"""Conditional answers: those that rest on literals whose truth is not known.

A derivation carries such literals in its delay list, on the heap. An answer that arrives with a delay
list becomes an `Atom` of the residual program, and the list becomes one of its rules.
"""

from collections.abc import Iterable

import cython

from wam.terms import list_items

if not cython.compiled:
    from wam.access import argument, assign
    from wam.cells import DOT, Cell, Flag, Index, small, untag
    from wam.interning import intern
    from wam.layout import DELAY_LIST
    from wam.machine import Machine
    from wam.terms import new_compound, new_list


class Atom:
    """`value` is None while it is unknown and, once `settled`, if it is undefined.

    One that is not true counts as an answer only while it has rules.
    """

    def __init__(self, number: Index) -> None:
        self.number = number
        self.value: bool | None = None
        self.settled: Flag = False
        self.rules: dict[tuple[int, ...], Rule] = {}

    def decide(self, value: Flag) -> None:
        self.value = value
        self.rules = {}


class Rule:
    """Each literal is an atom and the value that would make it true.

    `terms` is a stored list of the head and then the literals, as the derivation had bound them.
    """

    def __init__(self, head: Atom, literals: list[tuple[Atom, bool]], terms: Cell) -> None:
        self.head = head
        self.literals = literals
        self.terms = terms
        self.pending: Index = 0  # for simplification: literals not yet true, or -1 if one is false


class Conditions:
    """A delayed literal is the pair [Number|Goal]: an atom's number, or its complement under tnot/1."""

    def __init__(self) -> None:
        self.next_number: Index = 0  # never reused, since delay lists outlive abolished tables
        self.by_number: dict[int, Atom] = {}
        self.by_table: dict[int, dict[int, Atom]] = {}  # then by answer number

    def find(self, table: Index, answer: Index) -> Atom | None:
        atoms = self.by_table.get(table)
        return None if atoms is None else atoms.get(answer)

    def create(self, table: Index, answer: Index) -> Atom:
        atom = Atom(self.next_number)
        self.next_number += 1
        self.by_number[atom.number] = self.by_table.setdefault(table, {})[answer] = atom
        return atom

    def atoms(self, table: Index) -> list[Atom]:
        return list(self.by_table.get(table, {}).values())

    def keep_only(self, tables: object, machines: Iterable[Machine]) -> None:
        """Forget the atoms that belong to none of these tables and are on no delay list."""
        assert isinstance(tables, set)
        atom: Atom
        self.by_table = {table: atoms for table, atoms in self.by_table.items() if table in tables}
        kept = [literal[0] for m in machines for literal in self.delayed(m) or ()]
        for table in self.by_table:
            kept += self.atoms(table)
        self.by_number = {}
        for atom in kept:
            self.by_number[atom.number] = atom

    def delay(self, m: Machine, atom: Atom, positive: Flag, goal: Cell) -> None:
        if not positive:
            goal = new_compound(m, m.symbols["tnot"], [goal])
        literal = new_compound(m, DOT, [small(atom.number if positive else ~atom.number), goal])
        assign(m, DELAY_LIST, new_compound(m, DOT, [literal, m.heap.cells[DELAY_LIST]]))

    def restore(self, m: Machine, literals: Cell) -> None:
        assign(m, DELAY_LIST, literals)

    def delayed(self, m: Machine) -> list[tuple[Atom, bool, Cell]] | None:
        """The delayed literals still in doubt, oldest first and with their goals. None if one is false."""
        literals = []
        literal: Cell
        for literal in reversed(list_items(m, m.heap.cells[DELAY_LIST])):
            number = untag(argument(m, literal, 0))
            atom: Atom = self.by_number.get(max(number, ~number)) or Atom(-1)
            if atom.value is None:
                literals.append((atom, number >= 0, argument(m, literal, 1)))
            elif atom.value != (number >= 0):
                return None
        return literals

    def add_rule(self, m: Machine, atom: Atom, head: Cell, delayed: object) -> None:
        assert isinstance(delayed, list)
        terms = intern(m, new_list(m, [head] + [literal[2] for literal in delayed]))
        identity = (terms, *[literal[0].number for literal in delayed])
        if identity not in atom.rules:
            atom.rules[identity] = Rule(atom, [literal[:2] for literal in delayed], terms)
