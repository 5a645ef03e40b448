"""Looking into tables without evaluating anything."""

import cython

if not cython.compiled:
    from tabled.tables.evaluator import Evaluator
    from tabled.tables.fields import AGGREGATED, COMPLETE, DERIVED, NEW, PROVED, SUPERSEDED, TABLE_WIDTH
    from tabled.tables.space import Policy
    from wam.access import argument, claim, pop_choice, push
    from wam.cells import Cell, Flag, Index, is_constant, untag
    from wam.interning import intern_row, load
    from wam.layout import ANSWER_RETURN, DROP_CHOICE, FRAME_PARENT, FRAME_RETURN, FRAME_SLOTS
    from wam.machine import Machine
    from wam.unify import unify


def intern_goal(m: Machine, policy: Policy, goal: Cell) -> None:
    m.row.size = 0
    claim(m.row, policy.arity)
    for i in range(policy.arity):
        m.row.cells[i] = argument(m, goal, policy.order[i] if policy.order else i)
    intern_row(m)


def variant_table(evaluator: Evaluator, m: Machine, policy: Policy, goal: Cell) -> Index:
    """The table for a variant of the goal, or -1."""
    intern_goal(m, policy, goal)
    table = evaluator.space.find(m, policy)
    return table if table >= 0 and is_visible(evaluator, table) else -1


def general_table(evaluator: Evaluator, m: Machine, policy: Policy, goal: Cell) -> Index:
    """The table that a call to the goal would use, or -1."""
    table = variant_table(evaluator, m, policy, goal)
    if table < 0 and policy.number in evaluator.subsumption.generals:
        return evaluator.subsumption.find_general(m, policy)
    return table


def is_visible(evaluator: Evaluator, table: Index) -> Flag:
    return evaluator.status(table) != NEW and not evaluator.space.flags(table) & DERIVED


def unifying_tables(evaluator: Evaluator, m: Machine, policy: Policy, goal: Cell) -> list[int]:
    """The tables whose calls unify with the goal."""
    table = variant_table(evaluator, m, policy, goal)
    if not policy.open_calls and not m.variables.size:
        return [table] if table >= 0 else []
    calls = policy.calls
    candidates = []
    for number in range(calls.count):
        for i in range(policy.arity):
            stored: Cell = calls.rows.cells[number * calls.stride + i]
            if is_constant(stored & m.row.cells[i]) and stored != m.row.cells[i]:
                break
        else:
            table = calls.rows.cells[calls.extra(number)]
            if table >= 0 and is_visible(evaluator, table):
                candidates.append(table)
    found = []
    for table in candidates:
        m.push_choice(DROP_CHOICE, 0)
        if unify(m, goal, evaluator.space.goal_of(m, table)):
            found.append(table)
        m.backtrack()
        pop_choice(m)
    return found


def is_complete(evaluator: Evaluator, table: Index) -> bool:
    return evaluator.status(table) == COMPLETE


def call_template(evaluator: Evaluator, m: Machine, table: Index) -> tuple[Cell, list[Cell]]:
    """A fresh copy of a table's call, and its variables in the order of an answer's cells."""
    goal = evaluator.space.goal_of(m, table)
    return goal, [m.bindings.cells[i] for i in range(evaluator.space.records.cells[table + TABLE_WIDTH])]


def answers_of(evaluator: Evaluator, m: Machine, table: Index) -> list[tuple[Cell, list[Cell], list[Cell]]]:
    """Each answer so far: the call as it instantiates it, its cells and, if it is conditional, its rules."""
    space = evaluator.space
    width: Index = space.records.cells[table + TABLE_WIDTH]
    found = []
    for number in range(space.count(table)):
        cells = space.answer_cells(table)
        start = space.answer_start(table, number)
        atom = evaluator.answers.conditions.find(table, number)
        if space.flags(table) & AGGREGATED and cells[start + width - 1] == SUPERSEDED:
            continue
        rules = evaluator.answers.conditions.rules_of(atom)
        if atom >= 0 and evaluator.answers.conditions.value(atom) != PROVED and not rules:
            continue
        m.bindings.size = m.variables.size = 0
        for i in range(width):
            push(m.variables, load(m, cells[start + i]))
        values = [m.variables.cells[i] for i in range(width)]
        goal = evaluator.answers.goal(m, table, m.variables.cells, 0)
        found.append((goal, values, rules))
    return found


def current_generator(m: Machine) -> Index:
    """The table that the running derivation will give its answer to, or -1."""
    frame = m.E
    address = m.CP
    while frame and address != ANSWER_RETURN:
        address = m.frames.cells[frame + FRAME_RETURN]
        frame = m.frames.cells[frame + FRAME_PARENT]
    return untag(m.frames.cells[frame + FRAME_SLOTS]) if frame else -1
