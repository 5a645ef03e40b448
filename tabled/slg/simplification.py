"""The well-founded model of a completed component's residual program.

Simplification propagates known values through the rules. Answer completion then makes false the
greatest unfounded set: the atoms that only a positive loop still supports. The two take turns until
nothing changes, and what is left is undefined.
"""

import cython

if not cython.compiled:
    from tabled.tables.conditions import Conditions, stack_literals
    from tabled.tables.fields import (
        ATOM_MARK,
        ATOM_SUPPORT,
        ATOM_USES,
        NO_RULE,
        PROVED,
        REFUTED,
        RULE_FIELDS,
        RULE_HEAD,
        RULE_MISSING,
        RULE_PENDING,
        RULE_TERM,
        UNDEFINED,
        UNSETTLED,
        USE_FIELDS,
        USE_LITERAL,
        USE_NEXT,
        USE_RULE,
    )
    from tabled.tables.space import TableSpace
    from wam.access import claim, pop, push
    from wam.cells import Flag, Index
    from wam.store import TermStore
    from wam.vector import Vector


class Simplifier:
    def __init__(self, space: TableSpace, conditions: Conditions) -> None:
        self.space = space
        self.conditions = conditions
        self.open = Vector(space.budget)  # the component's unsettled atoms
        self.rules = Vector(space.budget)  # theirs, each atom's from the newest to the oldest
        self.uses = Vector(space.budget)  # for each atom, a list of the literals that it is in
        self.stack = Vector(space.budget)  # atoms whose new value or mark has yet to be propagated
        self.literals = Vector(space.budget)

    def settle(self, store: TermStore, tables: Vector) -> None:
        """Every atom that these tables' rules mention must be among theirs, or have its final value."""
        self.open.size = self.rules.size = self.uses.size = self.stack.size = 0
        for i in range(tables.size):
            self.take_atoms(tables.cells[i])
        for i in range(self.open.size):
            self.watch(store, self.open.cells[i])
        for number in range(self.rules.size // RULE_FIELDS):
            self.review(number * RULE_FIELDS)
        self.propagate()
        while self.refute_unfounded():
            self.propagate()
        self.leave_undefined()

    def field(self, atom: Index, offset: Index) -> Index:
        """Where a field of an atom is in `conditions.records`."""
        return self.conditions.record(atom) + offset

    def take_atoms(self, table: Index) -> None:
        for answer in range(self.space.atom_count(table)):
            atom = self.conditions.find(table, answer)
            if atom >= 0 and self.conditions.value(atom) == UNSETTLED:
                self.conditions.records.cells[self.field(atom, ATOM_USES)] = -1
                push(self.open, atom)

    def watch(self, store: TermStore, atom: Index) -> None:
        """Copy an atom's rules, and note where each unsettled literal is used."""
        conditions = self.conditions
        conditions.records.cells[self.field(atom, ATOM_SUPPORT)] = 0
        original = conditions.last_rule(atom)
        if original == NO_RULE:
            self.decide(atom, REFUTED)
        while original != NO_RULE:
            conditions.records.cells[self.field(atom, ATOM_SUPPORT)] += 1
            rule = claim(self.rules, RULE_FIELDS)
            self.rules.cells[rule + RULE_HEAD] = atom
            self.rules.cells[rule + RULE_TERM] = conditions.rule_term(original)
            self.rules.cells[rule + RULE_PENDING] = self.watch_literals(store, rule)
            original = conditions.previous_rule(original)

    def watch_literals(self, store: TermStore, rule: Index) -> Index:
        """Return the rule's RULE_PENDING."""
        self.literals.size = 0
        stack_literals(self.literals, store, self.rules.cells[rule + RULE_TERM])
        pending: Index = 0
        for i in range(self.literals.size):
            literal: Index = self.literals.cells[i]
            value = self.conditions.value(literal)
            if value == REFUTED:
                return -1
            if value != PROVED:
                pending += 1
            if value == UNSETTLED:
                uses = self.field(max(literal, ~literal), ATOM_USES)
                use = claim(self.uses, USE_FIELDS)
                self.uses.cells[use + USE_RULE] = rule
                self.uses.cells[use + USE_LITERAL] = literal
                self.uses.cells[use + USE_NEXT] = self.conditions.records.cells[uses]
                self.conditions.records.cells[uses] = use
        return pending

    def review(self, rule: Index) -> None:
        """Act on a rule if it has just become true or false."""
        head: Index = self.rules.cells[rule + RULE_HEAD]
        if self.rules.cells[rule + RULE_PENDING] == 0:
            self.decide(head, PROVED)
        elif self.rules.cells[rule + RULE_PENDING] < 0:
            support = self.field(head, ATOM_SUPPORT)
            self.conditions.records.cells[support] -= 1
            if not self.conditions.records.cells[support]:
                self.decide(head, REFUTED)

    def decide(self, atom: Index, value: Index) -> None:
        if self.conditions.value(atom) == UNSETTLED:
            push(self.stack, atom)
            self.conditions.decide(atom, value)

    def propagate(self) -> None:
        rules = self.rules.cells
        uses = self.uses.cells
        while self.stack.size:
            use: Index = self.conditions.records.cells[self.field(pop(self.stack), ATOM_USES)]
            while use >= 0:
                rule: Index = uses[use + USE_RULE]
                if rules[rule + RULE_PENDING] > 0:
                    holds: Flag = self.conditions.value(uses[use + USE_LITERAL]) == PROVED
                    rules[rule + RULE_PENDING] = rules[rule + RULE_PENDING] - 1 if holds else -1
                    self.review(rule)
                use = uses[use + USE_NEXT]

    def refute_unfounded(self) -> Flag:
        """Refute the atoms that could not be derived even if every open negative literal were true."""
        rules = self.rules.cells
        uses = self.uses.cells
        records = self.conditions.records.cells
        for i in range(self.open.size):
            records[self.field(self.open.cells[i], ATOM_MARK)] = 0
        for number in range(self.rules.size // RULE_FIELDS):
            rules[number * RULE_FIELDS + RULE_MISSING] = 0
        for number in range(self.uses.size // USE_FIELDS):
            literal: Index = uses[number * USE_FIELDS + USE_LITERAL]
            if literal >= 0 and self.conditions.value(literal) == UNSETTLED:
                rules[uses[number * USE_FIELDS + USE_RULE] + RULE_MISSING] += 1

        for number in range(self.rules.size // RULE_FIELDS):
            self.mark_if_derived(number * RULE_FIELDS)
        while self.stack.size:
            use: Index = records[self.field(pop(self.stack), ATOM_USES)]
            while use >= 0:
                if uses[use + USE_LITERAL] >= 0:
                    rules[uses[use + USE_RULE] + RULE_MISSING] -= 1
                    self.mark_if_derived(uses[use + USE_RULE])
                use = uses[use + USE_NEXT]

        for i in range(self.open.size):
            if not records[self.field(self.open.cells[i], ATOM_MARK)]:
                self.decide(self.open.cells[i], REFUTED)
        return self.stack.size > 0

    def mark_if_derived(self, rule: Index) -> None:
        if self.rules.cells[rule + RULE_PENDING] > 0 and not self.rules.cells[rule + RULE_MISSING]:
            head: Index = self.rules.cells[rule + RULE_HEAD]
            mark = self.field(head, ATOM_MARK)
            if not self.conditions.records.cells[mark] and self.conditions.value(head) == UNSETTLED:
                self.conditions.records.cells[mark] = 1
                push(self.stack, head)

    def leave_undefined(self) -> None:
        """What is still open is undefined, and keeps the rules that are not false."""
        for i in range(self.open.size):
            if self.conditions.value(self.open.cells[i]) == UNSETTLED:
                self.conditions.decide(self.open.cells[i], UNDEFINED)
        while self.rules.size:
            self.rules.size -= RULE_FIELDS
            rule = self.rules.size
            head: Index = self.rules.cells[rule + RULE_HEAD]
            if self.rules.cells[rule + RULE_PENDING] > 0 and self.conditions.value(head) == UNDEFINED:
                self.conditions.add_rule(head, self.rules.cells[rule + RULE_TERM])
        self.open.trim(1024)
        self.rules.trim(1024)
        self.uses.trim(1024)
        self.stack.trim(1024)
