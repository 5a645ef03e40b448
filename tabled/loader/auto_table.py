"""`:- auto_table` and `:- suppl_table`: letting the loader choose what to table."""

from typing import TYPE_CHECKING

from tabled.loader.call_graph import callees, feedback_vertex_set
from tabled.loader.definitions import indicator_of
from tabled.loader.factoring import factor_clauses
from tabled.loader.unloading import claim_declarations
from tabled.terms import Term
from wam.predicates import Predicate

if TYPE_CHECKING:
    from tabled.loader.load import Load


class AutomaticTables:
    """What one source has asked for. It applies to all of that source, wherever it says so."""

    def __init__(self, load: "Load") -> None:
        self.load = load
        self.breaks_cycles = False
        self.join_limit: int | None = None  # the most relations that one clause may join
        self.extensional: set[Predicate] = set()

    def break_cycles(self) -> None:
        """Table what tnot/1 calls, and then enough to leave no cycle of untabled predicates."""
        if not self.breaks_cycles:
            return
        program = self.load.session.program
        calls = {predicate: callees(program, predicate) for predicate in self.load.definitions.started}
        negated = {callee for found in calls.values() for callee, by_tnot in found if by_tnot}
        self.table([predicate for predicate in calls if predicate in negated and not predicate.tabled])
        graph = {
            predicate: [callee for callee, _ in found]
            for predicate, found in calls.items()
            if not predicate.tabled
        }
        self.table(feedback_vertex_set(graph))

    def factor_clauses(self) -> None:
        if self.join_limit is not None:
            self.load.catch_up()
            self.table(factor_clauses(self.load, self.extensional, self.join_limit))

    def table(self, predicates: list[Predicate]) -> None:
        session = self.load.session
        for predicate in predicates:
            session.once(Term(":", ("system", Term("table", (indicator_of(session, predicate),)))))
        claim_declarations(session, ["tabled"])
