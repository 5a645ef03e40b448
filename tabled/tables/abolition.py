"""Abolishing tables, and getting their memory back.

An abolished table is only put out of reach, so a query that is reading it goes on undisturbed. A sweep
frees those that nothing reads. It leaves the other tables at their addresses.
"""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

import cython

from wam.errors import permission_error

if not cython.compiled:
    from tabled.tables.evaluator import Evaluator
    from tabled.tables.fields import (
        ATOM_FIELDS,
        BUCKET,
        COMPLETE,
        DERIVED,
        FREE,
        GONE,
        READER_TABLE,
        STALE,
        TABLE_ANSWERS,
        TABLE_CALL,
        TABLE_EXTRA,
        TABLE_FIELDS,
        TABLE_FLAGS,
        TABLE_STATUS,
        TABLE_WIDTH,
    )
    from tabled.tables.reclamation import reclaim_atoms
    from tabled.tables.rows import RowSet
    from tabled.tables.shapes import Shape, Shapes
    from tabled.tables.space import Policy, TableSpace
    from wam.cells import Cell, Flag, Index, untag
    from wam.layout import CHOICE_ALTERNATIVE, CHOICE_PREVIOUS, CHOICE_SAVED, RETRY_ANSWERS
    from wam.machine import Machine
    from wam.marking import Marker
    from wam.store import TermStore
    from wam.vector import Vector
if TYPE_CHECKING:
    from wam.program import Program


def abolish(evaluator: Evaluator, m: Machine, tables: list[int]) -> None:
    """Abolish these tables, and invalidate the incremental ones that have used them."""
    space = evaluator.space
    dependencies = evaluator.dependencies
    table: Index
    for table in tables:
        if evaluator.status(table) != COMPLETE:
            raise permission_error("abolish", "incomplete_table", space.goal_of(m, table))
    for table in tables:
        affected = dependencies.affected_by_table(table)
        dependencies.require_complete(affected)
        dependencies.invalidate(affected)
        space.forget(table)
    sweep_if_worthwhile(evaluator, m.program)


def abolish_all(evaluator: Evaluator, program: "Program") -> None:
    """No table may be incomplete."""
    space = evaluator.space
    if space.records.size:
        evaluator.dependencies.invalidate(set(evaluator.dependencies.nodes.values()))
        for number in range(space.records.size // TABLE_FIELDS):
            space.records.cells[number * TABLE_FIELDS + TABLE_FLAGS] |= GONE | STALE
        sweep(evaluator, program)


def sweep_if_worthwhile(evaluator: Evaluator, program: "Program") -> None:
    """A sweep takes time for every table and small answer, and so waits for a like amount of garbage."""
    space = evaluator.space
    if evaluator.depth() == 0 and 4 * space.garbage > space.records.size + space.arena.size:
        sweep(evaluator, program)


def sweep(evaluator: Evaluator, program: "Program") -> None:
    space = evaluator.space
    limit, used = space.budget.limit, space.budget.used
    space.budget.limit = sys.maxsize  # it ends with less than it began with, and must not stop halfway
    try:
        free_unread(space, tables_being_read(space, program.machines))
        compact(evaluator, program.store)
        if evaluator.answers.conditions.records.size > ATOM_FIELDS:
            reclaim_atoms(evaluator.answers.conditions, space, program.store, program.machines)
    finally:
        space.budget.limit = limit
    indexes = evaluator.subsumption.indexes
    evaluator.subsumption.indexes = {
        table: indexes[table] for table in surviving(space, indexes) if not space.flags(table) & GONE
    }
    space.garbage = 0
    program.constants.note_freed(max(0, used - space.budget.used))


def surviving(space: TableSpace, tables: Iterable[int]) -> set[int]:
    return {table for table in tables if table < space.records.size and space.records[table] != FREE}


def tables_being_read(space: TableSpace, machines: Iterable[Machine]) -> set[int]:
    tables = set()
    m: Machine
    for m in machines:
        choice = m.B
        while choice:
            if m.choices.cells[choice + CHOICE_ALTERNATIVE] == RETRY_ANSWERS:
                table = untag(m.choices.cells[choice + CHOICE_SAVED + READER_TABLE])
                tables.add(table)
                if space.flags(table) & BUCKET:
                    tables.add(space.records.cells[table + TABLE_EXTRA])
            choice = m.choices.cells[choice + CHOICE_PREVIOUS]
    return tables


def free_unread(space: TableSpace, being_read: object) -> None:
    assert isinstance(being_read, set)
    records = space.records.cells
    count = space.records.size // TABLE_FIELDS
    for number in range(count):  # buckets and derived tables go with their general table
        table = number * TABLE_FIELDS
        dependent: Flag = space.flags(table) & (BUCKET | DERIVED) != 0 and not space.flags(table) & GONE
        if dependent and space.flags(records[table + TABLE_EXTRA]) & GONE:
            space.forget(table)
    space.unused = -1
    for number in range(count - 1, -1, -1):
        table = number * TABLE_FIELDS
        if space.flags(table) & GONE and not (being_read and table in being_read):
            records[table + TABLE_STATUS] = FREE
            records[table + TABLE_FLAGS] = GONE
            if table + TABLE_FIELDS == space.records.size:
                space.records.size = table
            else:
                records[table + TABLE_EXTRA] = space.unused
                space.unused = table
    space.records.trim(2 * space.records.size + TABLE_FIELDS)


def compact(evaluator: Evaluator, store: TermStore) -> None:
    """Copy the calls and small answers of the tables that are left."""
    space = evaluator.space
    records = space.records.cells
    arena = Vector(space.budget)
    large: list[RowSet | None] = []
    policy: Policy
    calls = [RowSet(space.budget, policy.arity, 1) for policy in space.policies]
    for number in range(space.records.size // TABLE_FIELDS):
        table = number * TABLE_FIELDS
        if records[table + TABLE_STATUS] == FREE:
            continue
        if records[table + TABLE_ANSWERS] >= 0:
            space.move_to_arena(table, arena)
        else:
            large.append(space.large_set(table))
            records[table + TABLE_ANSWERS] = -len(large)
        policy = space.policy_of(table)
        rows: RowSet = calls[policy.number]
        row: Cell = rows.add(policy.calls.rows.cells, space.call_start(table))
        records[table + TABLE_CALL] = policy.number << 32 | row
        if not space.flags(table) & (GONE | BUCKET):
            rows.rows.cells[rows.extra(row)] = table
    space.arena = arena
    space.large = large
    for policy in space.policies:
        policy.calls = calls[policy.number]

    subsumption = evaluator.subsumption
    subsumptive = set(subsumption.generals)
    subsumption.generals = {}
    if subsumptive:
        for table in space.tables():
            if records[table + TABLE_WIDTH] and space.policy_of(table).number in subsumptive:
                subsumption.register(store, table)


def mark(evaluator: Evaluator, marker: Marker) -> None:
    """Show the collector of constants all that the tables hold."""
    space = evaluator.space
    marker.scan(space.arena, space.arena.size)
    marker.scan(evaluator.batch.rows, evaluator.batch.count * evaluator.batch.width)
    policy: Policy
    rows: RowSet | None
    for policy in space.policies:
        marker.mark(policy.module)
        marker.mark(policy.key)
        marker.scan(policy.calls.rows, policy.calls.rows.size)
    for rows in space.large:
        if rows is not None:
            marker.scan(rows.rows, rows.rows.size)
    shapes: Shapes
    shape: Shape
    for shapes in evaluator.subsumption.indexes.values():
        for shape in shapes.all:
            marker.scan(shape.keys.rows, shape.keys.rows.size)
    evaluator.mark_suspended(marker)
    rules = evaluator.answers.conditions.rules.rows
    marker.scan(rules, rules.size)
