"""Finding the index for a call, from its *mode*: which parts of its arguments are bound."""

import cython

from wam.planner import choose_paths, cost, sample

if not cython.compiled:
    from wam.access import argument, functor_of, push, register
    from wam.cells import Cell, Flag, Index, finish, functor_arity, is_compound, is_ref, mix
    from wam.clauses import Clauses
    from wam.hashing import HashTable
    from wam.indexing import ClauseIndex
    from wam.layout import CLAUSE_HEAD
    from wam.machine import Machine
    from wam.probing import first_probe, make_room, occupy, value_at


class Modes:
    """Remembers a plan for each mode seen: twice an index's number, plus 1 to look inside arguments.

    Modes are told apart by hash code alone. A collision costs time but no answers, because a call
    that is wild for its index falls back on the chain of all clauses.
    """

    def __init__(self, clauses: Clauses) -> None:
        self.clauses = clauses
        self.plans = HashTable(clauses.rows.budget)
        self.last_mode: Cell = -1
        self.last_plan: Index = 0
        self.expiry: Index = 0  # the generation at which the clauses may look quite different

    def index_for(self, m: Machine) -> Index:
        """The number of the best index for the arguments in the registers."""
        if self.clauses.generation > self.expiry:
            self.plans.clear(0)
            self.last_mode = -1
            self.expiry = 4 * self.clauses.generation
        mode: Cell = 0
        for i in range(min(self.clauses.arity, 62)):
            mode <<= 1
            if not is_ref(register(m, i)):
                mode += 1
        if mode != self.last_mode:
            self.last_plan = self.plan(m, finish(mode), False)
            self.last_mode = mode
        plan = self.last_plan
        if plan & 1:
            plan = self.plan(m, finish(walk_bound_parts(m, self.clauses.arity, 16)), True)
        return plan >> 1

    def plan(self, m: Machine, mode: Cell, deep: Flag) -> Index:
        plan = value_at(self.plans, first_probe(self.plans, mode))
        if plan < 0:
            plan = self.new_plan(m, deep)
            make_room(self.plans)
            occupy(self.plans, first_probe(self.plans, mode), mode, plan)
        return plan

    def new_plan(self, m: Machine, deep: Flag) -> Index:
        clauses = self.clauses
        walk_bound_parts(m, clauses.arity, 16 if deep else 0)
        paths: list[tuple[int, ...]] = []
        for part in range(0, m.work.size, 3):
            parent: Index = m.work.cells[part + 1]
            paths.append((*(paths[parent // 3] if parent >= 0 else ()), m.work.cells[part + 2]))

        numbers = sample(clauses.count)
        keys = {}
        nested = False
        for path in paths:
            probe = ClauseIndex(clauses.rows.budget, (path,))
            keys[path] = [clauses.key(probe, clause) for clause in numbers]
            for clause in numbers:
                nested |= is_compound(clauses.field(clause, CLAUSE_HEAD + path[0]))

        existing = [index.paths for index in clauses.indexes]
        chosen = choose_paths(keys, existing)
        if chosen not in existing:
            index = ClauseIndex(clauses.rows.budget, chosen)
            clauses.fill(index)
            clauses.indexes.append(index)
            existing.append(chosen)
        coarse = nested and not deep and cost(keys, chosen) * (clauses.count - clauses.erased) > 4
        return 2 * existing.index(chosen) + coarse


def walk_bound_parts(m: Machine, arity: Index, limit: Index) -> Cell:
    """List in `m.work` the bound arguments, then up to `limit` bound subterms, breadth first.

    Each part is three cells: the term, where its parent is in the list, and its argument number.
    The result is a hash code of their places.
    """
    m.work.size = 0
    mode: Cell = 1
    for i in range(arity):
        mode = add_part(m, mode, register(m, i), -1, i)
    limit = m.work.size + 3 * limit
    parent: Index = 0
    while parent < m.work.size < limit:
        term: Cell = m.work.cells[parent]
        if is_compound(term):
            for i in range(min(functor_arity(functor_of(m, term)), 16)):
                mode = add_part(m, mode, argument(m, term, i), parent, i)
        parent += 3
    return mode


def add_part(m: Machine, mode: Cell, term: Cell, parent: Index, position: Index) -> Cell:
    if is_ref(term):
        return mode
    push(m.work, term)
    push(m.work, parent)
    push(m.work, position)
    return mix(mix(mode, parent), position)
