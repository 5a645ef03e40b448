"""Running, reading or retracting the clauses that an index selects."""

from collections.abc import Iterable

import cython

if not cython.compiled:
    from wam.access import bind, deref, pop_choice, register
    from wam.cells import TRUE, Cell, Flag, Index, is_constant, is_ref, small, untag
    from wam.clauses import Clauses
    from wam.indexing import ClauseIndex
    from wam.interning import load
    from wam.layout import (
        ANSWER_RETURN,
        CHOICE_ALTERNATIVE,
        CHOICE_PREVIOUS,
        CHOICE_SAVED,
        CLAUSE_CODE,
        CLAUSE_ERASED,
        CLAUSE_HEAD,
        CLAUSE_RANK,
        CURSOR_ARGUMENTS,
        CURSOR_GENERATION,
        CURSOR_INDEX,
        CURSOR_KEYED,
        CURSOR_PURPOSE,
        CURSOR_WILD,
        FAIL,
        TO_CALL,
        TO_RETRACT,
    )
    from wam.machine import Machine
    from wam.modes import Modes
    from wam.procedures import Procedure
    from wam.tabling import Tabling
    from wam.unify import unify


class Selection(Procedure):
    """A cursor merges two chains: the clauses with the call's key, and the wild ones.

    It always stands on clauses that its generation sees, so the last one leaves no choice point.
    """

    def __init__(self, clauses: Clauses, module: Cell, key: Cell) -> None:
        super().__init__()
        self.clauses = clauses
        self.module = module
        self.key = key
        self.modes = Modes(clauses)
        self.tolerated: Index = 64  # erased clauses beyond the live ones that are not worth compacting

    def run(self, m: Machine) -> Index:
        return self.select(m, TO_CALL)

    def select(self, m: Machine, purpose: Index) -> Index:
        """The head's arguments are in the registers, followed by the body unless this is a call."""
        clauses = self.clauses
        if clauses.observer is not None and purpose != TO_RETRACT:
            clauses.observer.reading(m)
        number = self.modes.index_for(m)
        index: ClauseIndex = cython.cast(ClauseIndex, clauses.indexes[number])
        key = index.key(m.registers.cells, 0, m.heap.cells, m.store.terms.cells)
        if key < 0:
            number = key = 0
            index = clauses.indexes[0]
        keyed = clauses.first(index, index.last_keyed(key))
        wild = clauses.first(index, index.last_wild) if index.last_wild >= 0 else -1
        if keyed < 0 and wild < 0:
            return FAIL
        if (
            m.CP == ANSWER_RETURN
            and purpose == TO_CALL
            and clauses.only_rows
            and self.pass_on(m, index, keyed)
        ):
            return FAIL

        clause = self.earlier(keyed, wild)
        following = clauses.visible_from(index, index.links.cells[clause], clauses.generation)
        other = wild if clause == keyed else keyed
        if following >= 0 or other >= 0:
            width = self.width(purpose)
            cursor = m.push_choice(self.retry, CURSOR_ARGUMENTS + width)
            choices = m.choices.cells
            choices[cursor + CURSOR_KEYED] = small(following if clause == keyed else keyed)
            choices[cursor + CURSOR_WILD] = small(following if clause == wild else wild)
            choices[cursor + CURSOR_INDEX] = small(number)
            choices[cursor + CURSOR_GENERATION] = small(clauses.generation)
            choices[cursor + CURSOR_PURPOSE] = small(purpose)
            for i in range(width):
                choices[cursor + CURSOR_ARGUMENTS + i] = m.registers.cells[i]
        return self.use(m, clause, purpose)

    def pass_on(self, m: Machine, index: ClauseIndex, clause: Index) -> Flag:
        """Offer the generator that the call would return to all the matching rows at once."""
        clauses = self.clauses
        x = m.registers.cells
        for i in range(clauses.arity):
            x[i] = deref(m.heap.cells, x[i])
            if not is_constant(x[i]):
                if not is_ref(x[i]):
                    return False
                for j in range(i):
                    if x[j] == x[i]:
                        return False
        tabling = cython.cast(Tabling, m.tabling)
        if not tabling.takes_rows(m, x, 0, clauses.arity):
            return False
        rows = clauses.rows.cells
        while clause >= 0:
            row = clause * clauses.stride
            matches: Flag = not rows[row + CLAUSE_ERASED]
            for i in range(clauses.arity):
                matches &= x[i] == rows[row + CLAUSE_HEAD + i] or is_ref(x[i])
            if matches:
                tabling.new_row(m, rows, row + CLAUSE_HEAD)
            m.fuel -= 1
            clause = index.links.cells[clause]
        return True

    def redo(self, m: Machine) -> Index:
        clauses = self.clauses
        choices = m.choices.cells
        cursor = m.B + CHOICE_SAVED
        purpose = untag(choices[cursor + CURSOR_PURPOSE])
        for i in range(self.width(purpose)):
            m.registers.cells[i] = choices[cursor + CURSOR_ARGUMENTS + i]
        m.B0 = choices[m.B + CHOICE_PREVIOUS]

        index = cython.cast(ClauseIndex, clauses.indexes[untag(choices[cursor + CURSOR_INDEX])])
        keyed = untag(choices[cursor + CURSOR_KEYED])
        wild = untag(choices[cursor + CURSOR_WILD])
        clause = self.earlier(keyed, wild)
        generation = untag(choices[cursor + CURSOR_GENERATION])
        following = clauses.visible_from(index, index.links.cells[clause], generation)
        choices[cursor + (CURSOR_KEYED if clause == keyed else CURSOR_WILD)] = small(following)
        if following < 0 and (wild if clause == keyed else keyed) < 0:
            pop_choice(m)
        return self.use(m, clause, purpose)

    def width(self, purpose: Index) -> Index:
        return self.clauses.arity if purpose == TO_CALL else self.clauses.arity + 1

    def earlier(self, keyed: Index, wild: Index) -> Index:
        if wild < 0 or keyed < 0:
            return max(keyed, wild)
        return (
            keyed if self.clauses.field(keyed, CLAUSE_RANK) < self.clauses.field(wild, CLAUSE_RANK) else wild
        )

    def use(self, m: Machine, clause: Index, purpose: Index) -> Index:
        clauses = self.clauses
        row = clause * clauses.stride
        if purpose == TO_CALL:
            if clauses.rows.cells[row + CLAUSE_CODE]:
                return clauses.rows.cells[row + CLAUSE_CODE]
            if clauses.rows.cells[row + CLAUSE_HEAD + clauses.arity] != TRUE:
                address: Index = m.program.clause_code(self, clause)
                return address

        m.bindings.size = 0
        for i in range(self.width(purpose)):
            term = register(m, i)
            stored: Cell = clauses.rows.cells[row + CLAUSE_HEAD + i]
            if is_constant(stored) and is_ref(term):
                bind(m, term, stored)
            elif not (term == stored and is_constant(term)) and not unify(m, term, load(m, stored)):
                return FAIL
        if purpose == TO_RETRACT:
            clauses.erase(clause)
            if 2 * clauses.erased > clauses.count:
                self.tidy(m.program.machines)
        return m.CP

    def tidy(self, machines: Iterable[Machine]) -> None:
        """Compact the clauses if most are erased, and renumber the cursors of the open queries."""
        clauses = self.clauses
        if 2 * clauses.erased <= clauses.count + self.tolerated:
            return
        cursors = []
        oldest = clauses.generation
        newest: Index = 0
        searched: Index = 0
        m: Machine
        for m in machines:
            choice = m.B
            while choice:
                searched += 1
                if m.choices.cells[choice + CHOICE_ALTERNATIVE] == self.retry:
                    cursors.append((m, choice + CHOICE_SAVED))
                    generation = untag(m.choices.cells[choice + CHOICE_SAVED + CURSOR_GENERATION])
                    oldest = min(oldest, generation)
                    newest = max(newest, generation)
                choice = m.choices.cells[choice + CHOICE_PREVIOUS]

        numbers = clauses.compact(oldest, newest)
        cursor: Index
        for m, cursor in cursors:
            for at in range(cursor + CURSOR_KEYED, cursor + CURSOR_WILD + 1):
                if m.choices.cells[at] >= 0:
                    m.choices.cells[at] = small(numbers.cells[untag(m.choices.cells[at])])
        self.tolerated = 64 + 2 * clauses.erased + searched
