"""Calls to subsumptive tables, with or without abstraction.

A subsumed call reads a complete general table through a bucket. In any other case it gets a DERIVED
table of its own, whose only clause is that reading. That removes duplicates, completes a ground call
early, gives tnot/1 an atom to wait on, and makes the next such call as quick as a variant one.
"""

import cython

from wam.errors import Error, domain_error

if not cython.compiled:
    from tabled.tables.evaluator import Evaluator
    from tabled.tables.fields import (
        COMPLETE,
        DERIVED,
        FEW_ANSWERS,
        FILTERING,
        NEGATIVE,
        NEW,
        OPEN,
        POSITIVE,
        STALE,
        TABLE_EXTRA,
        TABLE_FLAGS,
        UNCALLED,
    )
    from tabled.tables.space import Policy
    from wam.access import new_variable, pop_choice, register
    from wam.cells import Flag, Index, functor_name, is_ref, untag
    from wam.layout import CHOICE_SAVED, FAIL, FRAME_SLOTS, RETRY_ANSWERS
    from wam.machine import Machine
    from wam.procedures import Procedure
    from wam.terms import new_compound


class SubsumptiveCall(Procedure):
    """`modes` has, for each declared index, the arguments that must be bound to use it.

    Arguments that are not in all of them are abstracted. With no modes, nothing is.
    """

    def __init__(
        self,
        evaluator: Evaluator,
        policy: Policy,
        negative: Flag,
        clauses: Index,
        feed: Index,
        modes: list[set[int]],
    ) -> None:
        super().__init__()
        self.evaluator = evaluator
        self.policy = policy
        self.sign: Index = NEGATIVE if negative else POSITIVE
        self.clauses = clauses
        self.feed = feed
        self.modes = [] if set() in modes else modes
        self.abstracted = [i for i in range(policy.arity) if any(i not in mode for mode in modes)]

    def run(self, m: Machine) -> Index:
        evaluator = self.evaluator
        space = evaluator.space
        if self.modes:
            self.require_mode(m)
        evaluator.intern_call(m, self.policy, self.sign)
        table = space.find(m, self.policy)
        if table >= 0 and self.is_current(table):
            return evaluator.use(m, table, self.sign, self.clauses)

        general = evaluator.subsumption.find_general(m, self.policy)
        if general < 0:
            return self.generalise(m) if self.abstracted else self.generate(m, self.sign)
        if (
            self.sign == POSITIVE
            and evaluator.status(general) == COMPLETE
            and not space.flags(general) & OPEN
        ):
            return read_general(evaluator, m, general)
        table = self.fresh_table(m)
        space.records.cells[table + TABLE_FLAGS] = DERIVED
        space.records.cells[table + TABLE_EXTRA] = general
        return evaluator.use(m, table, self.sign, self.feed)

    def is_current(self, table: Index) -> Flag:
        space = self.evaluator.space
        if space.flags(table) & DERIVED and space.flags(space.records.cells[table + TABLE_EXTRA]) & STALE:
            return False
        return not space.flags(table) & STALE and self.evaluator.status(table) != NEW

    def fresh_table(self, m: Machine) -> Index:
        """A NEW table for the call in `m.row`, in place of any that is not current."""
        space = self.evaluator.space
        table = space.find(m, self.policy)
        if table >= 0:
            space.forget(table)
        return space.lookup(m, self.policy)

    def require_mode(self, m: Machine) -> None:
        for mode in self.modes:
            for position in mode:
                if is_ref(register(m, position)):
                    break
            else:
                return
        raise self.no_index(m)

    def no_index(self, m: Machine) -> Error:
        arguments = [register(m, i) for i in range(self.policy.arity)]
        wanted = " or ".join(["+".join([str(i + 1) for i in sorted(mode)]) for mode in self.modes])
        goal = new_compound(m, functor_name(self.policy.key), arguments)
        return domain_error("indexed_call", goal, f"its table_index needs these arguments bound: {wanted}")

    def generate(self, m: Machine, sign: Index) -> Index:
        table = self.fresh_table(m)
        if m.variables.size:
            self.evaluator.subsumption.register(m.store, table)
        return self.evaluator.use(m, table, sign, self.clauses)

    def generalise(self, m: Machine) -> Index:
        """Evaluate the abstracted call for its table alone, and then come back to this one by failing."""
        saved = m.push_choice(self.retry, self.policy.arity)
        for i in range(self.policy.arity):
            m.choices.cells[saved + i] = m.registers.cells[i]
        position: Index
        for position in self.abstracted:
            m.registers.cells[position] = new_variable(m)
        self.evaluator.intern_call(m, self.policy, UNCALLED)
        return self.generate(m, UNCALLED)

    def redo(self, m: Machine) -> Index:
        for i in range(self.policy.arity):
            m.registers.cells[i] = m.choices.cells[m.B + CHOICE_SAVED + i]
        pop_choice(m)
        return self.run(m)


class Feed(Procedure):
    """The clause of a derived table."""

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__()
        self.evaluator = evaluator

    def run(self, m: Machine) -> Index:
        space = self.evaluator.space
        table = untag(m.frames.cells[m.E + FRAME_SLOTS])
        self.evaluator.intern_call(m, space.policy_of(table), POSITIVE)
        return read_general(self.evaluator, m, space.records.cells[table + TABLE_EXTRA])


def read_general(evaluator: Evaluator, m: Machine, general: Index) -> Index:
    """Answer the call in `m.row` from a table that subsumes it."""
    if evaluator.dependencies.tracking:
        evaluator.dependencies.note_use(m, general)
    evaluator.subsumption.match(m, general)
    if evaluator.status(general) == COMPLETE and evaluator.space.count(general) <= FEW_ANSWERS:
        evaluator.answers.push_reader(m, general, 0, FILTERING)  # too few to be worth an index
        return RETRY_ANSWERS
    bucket = evaluator.subsumption.bucket_for(m, general)
    if bucket < 0:
        return FAIL
    if evaluator.status(bucket) == NEW:
        if evaluator.status(general) == COMPLETE:
            evaluator.space.complete(bucket)
        else:
            evaluator.require_own(m, general)
            entry = evaluator.begin(bucket)
            evaluator.stack.depend_on(evaluator.status(general))
            evaluator.attach(entry, general)
    return evaluator.use(m, bucket, POSITIVE, FAIL)
