"""Tracing: Byrd's four ports for each call, and the events of tabling between them.

While it is on, calls are linked through '$traced'/2 and the evaluator has an `Observer`. While it is
off, nothing of it is in the machine's way.
"""

from tabled.builtins.arguments import session_of
from tabled.conversion import VariableNames, to_cell, to_value
from tabled.explanation.instruments import Watch, called_goal, relink
from tabled.explanation.observer import Observer
from tabled.explanation.proofs import goal_text, without_user
from tabled.streams import Streams
from tabled.tables.declarations import TableDeclaration
from tabled.tables.fields import STALE
from tabled.tables.inspection import general_table, is_complete
from wam.cells import SYSTEM, Cell, Index, functor_arity, functor_name
from wam.layout import BLOCK_NEGATED
from wam.linker import link
from wam.machine import Machine
from wam.metacall import unqualified
from wam.predicates import Predicate
from wam.procedures import Procedure
from wam.program import Program
from wam.terms import arguments, fresh_variable, is_acyclic, new_compound

# Control constructs, whose parts are traced instead, and the tracer's own switches.
UNTRACED = {",", ";", "|", "->", "*->", "call", "true", "trace", "notrace", "spy", "nospy", "nospyall"}


class Tracer:
    def __init__(self) -> None:
        self.everything = False
        self.spied: set[tuple[str, int | None]] = set()  # names and arities; None stands for any
        self.calls = 0  # each call that is shown has a number, to match up its ports

    def shows(self, program: Program, key: Cell) -> bool:
        name = program.symbols.name(functor_name(key))
        return self.everything or (name, functor_arity(key)) in self.spied or (name, None) in self.spied

    def apply(self, m: Machine) -> None:
        """Call this after a change to what is shown."""
        session, program = session_of(m), m.program

        def instrument(predicate: Predicate, target: Predicate, entry: Index) -> Index:
            """Wrap a program's predicate where it is defined, and the library's where a program calls it."""
            name = program.symbols.name(functor_name(predicate.key))
            hidden = name in UNTRACED if target.module == SYSTEM else predicate is not target
            if hidden or predicate.module == SYSTEM or not self.shows(program, predicate.key):
                return entry
            if isinstance(predicate.table, TableDeclaration) and predicate.table.is_subsumptive:
                entry = program.code.install(Watch(self.lookup, predicate, entry))
                negated = program.code.words[predicate.block + BLOCK_NEGATED]
                negated = program.code.install(Watch(self.lookup, predicate, negated))
                program.code.words[predicate.block + BLOCK_NEGATED] = negated
            return program.code.install(Trap(predicate, entry))

        active = self.everything or self.spied
        program.instrument = instrument if active else None
        program.tabling = Observer(session.tabling, self.table_event) if active else session.tabling
        relink(program, [each for each in program.by_block.values() if each.module != SYSTEM])

    def port(self, m: Machine, port: str, number: int, goal: Cell) -> None:
        self.write(m, f"({number}) {port}: {self.text(m, goal)}")

    def lookup(self, m: Machine, predicate: Predicate) -> None:
        """Report the table that a subsumptive call will use, since such a call misses the `Observer`."""
        declaration, evaluator = predicate.table, session_of(m).tabling
        assert isinstance(declaration, TableDeclaration) and declaration.policy is not None
        goal = unqualified(m, called_goal(m, predicate))
        table = general_table(evaluator, m, declaration.policy, goal)
        if table >= 0 and not evaluator.space.flags(table) & STALE:
            event = "Complete table" if is_complete(evaluator, table) else "Incomplete table"
            self.table_event(m, event, [table], 0)
        else:
            parts = [
                part if all(position in index for index in declaration.indexes) else fresh_variable(m)
                for position, part in enumerate(arguments(m, goal), 1)
            ]
            abstracted = new_compound(m, functor_name(predicate.key), parts)
            self.write(m, f"    New table: {self.text(m, abstracted)}")

    def table_event(self, m: Machine, event: str, tables: list[int], answer: Cell) -> None:
        session = session_of(m)
        space = session.tabling.space
        shown = [table for table in tables if self.shows(m.program, space.policy_of(table).key)]
        if shown and answer:
            self.write(m, f"    {event}: {self.text(m, answer)}")
        elif shown:
            scratch = session.machine()  # `m` is in the middle of an instruction
            goals = (to_value(scratch, space.goal_of(scratch, table), VariableNames()) for table in shown)
            self.write(m, f"    {event}: {', '.join(goal_text(session, goal) for goal in goals)}")

    def text(self, m: Machine, goal: Cell) -> str:
        if not is_acyclic(m, goal):
            return "a goal with a cyclic term"
        return goal_text(session_of(m), without_user(to_value(m, goal, VariableNames())))

    def write(self, m: Machine, line: str) -> None:
        session_of(m).state(Streams).user_error.write(line + "\n")


class Trap(Procedure):
    """Turns a call into '$traced'(Goal, Trap), which comes back to `target` through '$untraced'/2."""

    def __init__(self, predicate: Predicate, target: Index) -> None:
        super().__init__()
        self.predicate = predicate
        self.target = target

    def run(self, m: Machine) -> Index:
        program = m.program
        entry = link(program, program.predicate(SYSTEM, program.key("$traced", 2)))
        m.set_argument(0, called_goal(m, self.predicate))
        m.set_argument(1, to_cell(m, self))
        return entry
