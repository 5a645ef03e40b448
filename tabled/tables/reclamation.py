"""Reclaiming the part of the residual program that nothing leads to any more."""

from collections.abc import Iterable

import cython

if not cython.compiled:
    from tabled.tables.conditions import Conditions, stack_literals
    from tabled.tables.fields import ATOM_FIELDS, ATOM_MARK, ATOM_NUMBER, ATOM_RULES, FREE, NO_RULE
    from tabled.tables.rows import RowSet
    from tabled.tables.space import TableSpace
    from wam.access import pop, push
    from wam.cells import Index
    from wam.machine import Machine
    from wam.store import TermStore
    from wam.vector import Vector


def reclaim_atoms(
    conditions: Conditions, space: TableSpace, store: TermStore, machines: Iterable[Machine]
) -> None:
    """Keep the atoms of tables, delay lists and holders, and all that their rules mention."""
    pending = Vector(space.budget)
    pending.extend([literal[0] for m in machines for literal in conditions.delayed(m) or ()])
    pending.extend([atom for holder in conditions.holders for atom in holder.atoms])
    atoms, conditions.atoms = conditions.atoms, RowSet(space.budget, 2, 1)
    rows = atoms.rows.cells
    for number in range(atoms.count):
        table: Index = rows[3 * number]
        if table < space.records.size and space.records.cells[table] != FREE:
            conditions.enter(table, rows[3 * number + 1], rows[3 * number + 2])
            push(pending, rows[3 * number + 2])
    kept = mark_atoms(conditions, store, pending)
    conditions.rules = RowSet(space.budget, 2, 1)
    free_unmarked(conditions)
    while kept.size:
        term = pop(kept)
        conditions.add_rule(pop(kept), term)


def mark_atoms(conditions: Conditions, store: TermStore, pending: Vector) -> Vector:
    """Mark all that these literals lead to, and take away their rules: pairs of an atom and a term."""
    records = conditions.records.cells
    for number in range(conditions.records.size // ATOM_FIELDS):
        records[number * ATOM_FIELDS + ATOM_MARK] = 0
    rules = Vector(pending.budget)
    while pending.size:
        literal: Index = pop(pending)
        record = conditions.record(max(literal, ~literal))
        records[record + ATOM_MARK] = 1
        while records[record + ATOM_RULES] != NO_RULE:
            rule: Index = records[record + ATOM_RULES]
            push(rules, records[record + ATOM_NUMBER])
            push(rules, conditions.rule_term(rule))
            stack_literals(pending, store, conditions.rule_term(rule))
            records[record + ATOM_RULES] = conditions.previous_rule(rule)
    return rules


def free_unmarked(conditions: Conditions) -> None:
    records = conditions.records
    conditions.sweeps += 1
    conditions.unused = 0
    record = records.size - ATOM_FIELDS
    while record:
        if not records.cells[record + ATOM_MARK]:
            if record + ATOM_FIELDS == records.size:
                records.size = record
            else:
                records.cells[record + ATOM_NUMBER] = 0
                records.cells[record + ATOM_RULES] = conditions.unused
                conditions.unused = record
        record -= ATOM_FIELDS
    records.trim(2 * records.size)
