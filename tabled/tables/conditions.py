"""Conditional answers: those that rest on literals whose truth is not known.

A derivation carries such literals in its delay list, on the heap. An answer that arrives with a delay
list becomes an *atom* of the residual program, and the list becomes one of its rules.
"""

import weakref
from typing import Any

import cython

from wam.terms import list_items

if not cython.compiled:
    from tabled.tables.fields import (
        ATOM_FIELDS,
        ATOM_NUMBER,
        ATOM_RULES,
        ATOM_VALUE,
        NO_RULE,
        PROVED,
        REFUTED,
        UNDEFINED,
        UNSETTLED,
    )
    from tabled.tables.rows import RowSet
    from wam.access import allocate, argument, assign, claim, push
    from wam.cells import LIST, NIL, Cell, Flag, Index, functor, small, tagged, untag
    from wam.interning import intern
    from wam.layout import DELAY_LIST
    from wam.machine import Machine
    from wam.store import TermStore
    from wam.terms import new_skeleton
    from wam.vector import Budget, Vector


class Conditions:
    """A *literal* is an atom's number, or its complement under tnot/1. A delay list holds [Literal|Goal]
    pairs, the newest first. A rule is a stored list: its head, then those pairs, the oldest first.

    An atom that is not proved counts as an answer only while it has rules. Its number is its record's
    address and the count of sweeps, so a delay list that outlives it cannot take a newer atom for it.
    """

    def __init__(self, budget: Budget) -> None:
        self.records = Vector(budget)
        self.records.fill(ATOM_FIELDS, 0)
        self.records.cells[ATOM_VALUE] = UNDEFINED
        self.records.cells[ATOM_RULES] = NO_RULE
        self.unused: Index = 0  # a list of free records, linked through ATOM_RULES
        self.sweeps: Index = 0
        self.atoms = RowSet(budget, 2, 1)  # a table and an answer's number; then the atom
        self.rules = RowSet(budget, 2, 1)  # an atom and a rule; then its previous rule, or -1 once dropped
        self.pair = Vector(budget, 2)  # a row to look up
        self.holders = weakref.WeakSet[Any]()  # objects whose `atoms` must outlive their tables

    # Atoms

    def record(self, atom: Index) -> Index:
        """That of an atom that has gone, or of -1, is record 0: undefined, and without rules."""
        address = atom >> 24
        return address if 0 <= address < self.records.size and self.records.cells[address] == atom else 0

    def find(self, table: Index, answer: Index) -> Index:
        """An answer's atom, or -1."""
        self.pair.cells[0] = table
        self.pair.cells[1] = answer
        number = self.atoms.find(self.pair.cells, 0)
        return -1 if number < 0 else self.atoms.rows.cells[3 * number + 2]

    def create(self, table: Index, answer: Index) -> Index:
        address = self.unused or claim(self.records, ATOM_FIELDS)
        records = self.records.cells
        self.unused = records[address + ATOM_RULES] if self.unused else 0
        atom = address << 24 | self.sweeps & 0xFFFFFF
        records[address + ATOM_NUMBER] = atom
        records[address + ATOM_VALUE] = UNSETTLED
        records[address + ATOM_RULES] = NO_RULE
        self.enter(table, answer, atom)
        return atom

    def enter(self, table: Index, answer: Index, atom: Index) -> None:
        self.pair.cells[0] = table
        self.pair.cells[1] = answer
        number = self.atoms.add(self.pair.cells, 0)
        self.atoms.rows.cells[3 * number + 2] = atom

    def value(self, literal: Index) -> Index:
        value: Index = self.records.cells[self.record(max(literal, ~literal)) + ATOM_VALUE]
        return PROVED + REFUTED - value if literal < 0 and value >= PROVED else value

    def decide(self, atom: Index, value: Index) -> None:
        self.records.cells[self.record(atom) + ATOM_VALUE] = value
        self.drop_rules(atom)

    # Rules, each known by its row

    def last_rule(self, atom: Index) -> Index:
        return self.records.cells[self.record(atom) + ATOM_RULES]

    def previous_rule(self, rule: Index) -> Index:
        return self.rules.rows.cells[3 * rule + 2]

    def rule_term(self, rule: Index) -> Cell:
        return self.rules.rows.cells[3 * rule + 1]

    def has_rules(self, atom: Index) -> Flag:
        return self.last_rule(atom) != NO_RULE

    def add_rule(self, atom: Index, term: Cell) -> None:
        self.pair.cells[0] = atom
        self.pair.cells[1] = term
        rule = self.rules.add(self.pair.cells, 0)
        if self.previous_rule(rule) == -1:
            self.rules.rows.cells[3 * rule + 2] = self.last_rule(atom)
            self.records.cells[self.record(atom) + ATOM_RULES] = rule

    def drop_rules(self, atom: Index) -> None:
        while self.has_rules(atom):
            rule = self.last_rule(atom)
            self.records.cells[self.record(atom) + ATOM_RULES] = self.previous_rule(rule)
            self.rules.rows.cells[3 * rule + 2] = -1

    def rules_of(self, atom: Index) -> list[Cell]:
        """The terms of an atom's rules, the oldest first."""
        terms = []
        rule = self.last_rule(atom)
        while rule != NO_RULE:
            terms.append(self.rule_term(rule))
            rule = self.previous_rule(rule)
        return terms[::-1]

    # Delay lists

    def delay(self, m: Machine, literal: Index, goal: Cell) -> None:
        if literal < 0:
            negation = new_skeleton(m, functor(m.symbols["tnot"], 1))
            m.heap.cells[untag(negation)] = goal
            goal = negation
        assign(m, DELAY_LIST, cons(m, cons(m, small(literal), goal), m.heap.cells[DELAY_LIST]))

    def restore(self, m: Machine, delays: Cell) -> None:
        assign(m, DELAY_LIST, delays)

    def doubts(self, m: Machine) -> Cell:
        """The pairs of the delay list that are still in doubt, the oldest first. 0 if one is false."""
        kept: Cell = NIL
        delays: Cell = m.heap.cells[DELAY_LIST]
        while delays != NIL:
            pair = argument(m, delays, 0)
            value = self.value(untag(argument(m, pair, 0)))
            if value == REFUTED:
                return 0
            if value != PROVED:
                kept = cons(m, pair, kept)
            delays = argument(m, delays, 1)
        return kept

    def derive(self, m: Machine, atom: Index, head: Cell, doubts: Cell) -> None:
        self.add_rule(atom, intern(m, cons(m, head, doubts)))

    def delayed(self, m: Machine) -> list[tuple[int, bool, Cell]] | None:
        """`doubts`, for Python: the atom, sign and goal of each. None if one is false."""
        doubts = self.doubts(m)
        return self.unpack(m, doubts) if doubts else None

    def unpack(self, m: Machine, pairs: Cell) -> list[tuple[int, bool, Cell]]:
        """The atom, sign and goal of each pair of a list that is still in doubt."""
        found = []
        pair: Cell
        for pair in list_items(m, pairs):
            literal = untag(argument(m, pair, 0))
            if self.value(literal) < PROVED:
                found.append((max(literal, ~literal), literal >= 0, argument(m, pair, 1)))
        return found


def cons(m: Machine, head: Cell, tail: Cell) -> Cell:
    pair = allocate(m, 2)
    m.heap.cells[pair] = head
    m.heap.cells[pair + 1] = tail
    return tagged(pair, LIST)


def stack_literals(literals: Vector, store: TermStore, rule: Cell) -> None:
    """Push the literals of a rule's term."""
    terms = store.terms.cells
    pairs: Cell = terms[untag(rule) + 1]
    while pairs != NIL:
        push(literals, untag(terms[untag(terms[untag(pairs)])]))
        pairs = terms[untag(pairs) + 1]
