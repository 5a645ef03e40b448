"""All that the machine knows about tabling. An evaluation strategy implements it."""

import cython

if not cython.compiled:
    from wam.cells import Cells, Flag, Index
    from wam.machine import Machine


class Tabling:
    """The first five methods each return the address at which the machine goes on."""

    def call(self, m: Machine, predicate: Index, arity: Index, clauses: Index) -> Index:
        """A tabled predicate was called. Its arguments are in the registers, its code at `clauses`."""
        raise NotImplementedError

    def negative_call(self, m: Machine, predicate: Index, arity: Index, clauses: Index) -> Index:
        """Likewise, under tnot/1."""
        raise NotImplementedError

    def new_answer(self, m: Machine) -> Index:
        """A derivation returned to ANSWER_RETURN, so the current frame is a generator's."""
        raise NotImplementedError

    def next_answer(self, m: Machine) -> Index:
        """The machine failed to a choice point whose alternative is RETRY_ANSWERS."""
        raise NotImplementedError

    def exhausted(self, m: Machine) -> Index:
        """The machine failed to a choice point whose alternative is RETRY_GENERATOR."""
        raise NotImplementedError

    def takes_rows(self, m: Machine, columns: Cells, start: Index, count: Index) -> Flag:
        """A short cut, offered when CP is ANSWER_RETURN and these terms are about to be unified with
        each of some ground rows. If it is taken, the rows go to `new_row` and the machine then fails.
        """
        return False

    def new_row(self, m: Machine, row: Cells, start: Index) -> None:
        raise NotImplementedError

    def depth(self) -> Index:
        """A mark for the evaluation under way: 0 when every table is complete."""
        raise NotImplementedError

    def can_discard(self, m: Machine, depth: Index, choice: Index) -> Flag:
        """Whether all that is newer than a mark and its choice point can go, leaving no table short."""
        raise NotImplementedError

    def discard(self, depth: Index) -> None:
        """Forget the incomplete tables begun since that mark."""
        raise NotImplementedError
