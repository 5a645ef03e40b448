"""What is in the tables, and how they depend on one another."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from attrs import frozen

from tabled.conversion import VariableNames, to_python
from tabled.display import Picture, dot_graph, html_table
from tabled.explanation.instruments import Watch, called_goal, relink
from tabled.explanation.proofs import NEGATIVE_COLOUR, goal_text, without_user
from tabled.terms import Term
from wam.cells import COLON, SYSTEM, USER, Cell, Index, is_atom, is_compound
from wam.interning import instantiate, intern
from wam.machine import Machine
from wam.metacall import module_of, unqualified
from wam.predicates import Predicate
from wam.terms import callable_functor, new_compound, resolve

if TYPE_CHECKING:
    from tabled.session import Session

NEGATIONS = ("tnot", "not_exists")
SHOWN_TABLES = 20  # in a notebook


@frozen
class TableInfo:
    """One table: the call that it answers, how many answers it has, and the memory that they take."""

    goal: Any
    answers: int
    bytes: int


class TableList(list[TableInfo]):
    def _repr_html_(self) -> str:
        rows = [(table.goal, table.answers, table.bytes) for table in self[:SHOWN_TABLES]]
        return html_table(("goal", "answers", "bytes"), rows) + f"<p>{len(self):,} in all</p>"


def list_tables(session: "Session", limit: int | None) -> list[TableInfo]:
    space, m = session.tabling.space, session.machine()
    found = TableList()
    for table in sorted(space.tables(), key=lambda table: (-space.bytes(table), -space.count(table)))[:limit]:
        m.reset()
        goal = to_python(m, space.goal_of(m, table), VariableNames())
        module = space.policy_of(table).module
        if isinstance(goal, Term) and module == SYSTEM and goal.name == "$exists":
            goal = Term("not_exists", goal.args)
        elif module not in (USER, SYSTEM):
            goal = Term(":", (m.symbols.name(module), goal))
        found.append(TableInfo(goal, space.count(table), space.bytes(table)))
    return found


class DependencyGraph(Picture):
    """`goals` are a query and the tabled calls that it leads to. Each of the `edges` is a caller, a goal
    that its clauses call, and whether they call it under negation.
    """

    def __init__(self, goals: list[Any], labels: list[str], edges: list[tuple[int, int, bool]]) -> None:
        self.goals = tuple(goals)
        self.edges = tuple((goals[caller], goals[callee], negative) for caller, callee, negative in edges)
        self._labels = labels
        self._edges = edges

    def __repr__(self) -> str:
        return f"<DependencyGraph of {self._labels[0]}: {len(self.goals)} goals, {len(self.edges)} edges>"

    def _lines(self) -> Iterator[str]:
        for caller, callee, negative in self._edges:
            yield f"{self._labels[caller]} -> {'not ' * negative}{self._labels[callee]}"

    def to_dot(self, limit: int | None = None) -> str:
        """The graph in Graphviz's language. With a `limit`, only that many goals nearest the query."""
        labels = self._labels[:limit]
        cut_short = {caller for caller, callee, _ in self._edges if callee >= len(labels)}
        negated = {"label": " not", "style": "dashed", "color": NEGATIVE_COLOUR, "fontcolor": NEGATIVE_COLOUR}
        return dot_graph(
            ({"label": label + "\ncalls left out" * (n in cut_short)} for n, label in enumerate(labels)),
            (
                (caller, callee, negated if negative else {})
                for caller, callee, negative in self._edges
                if max(caller, callee) < len(labels)
            ),
        )


class Exploration:
    """Tables keep no record of their calls. So '$explore_calls'/1 runs the clauses of each goal again,
    and this notes the tabled calls that they make, however deep in other predicates.
    """

    def __init__(self, session: "Session", m: Machine, query: Cell) -> None:
        self.session = session
        self.floor = session.tabling.depth()  # a call above it is made by some table's own evaluation
        self.numbers: dict[Cell, int] = {}  # of stored goals, with their modules
        self.pending: deque[Cell] = deque()
        self.edges: dict[tuple[int, int, bool], None] = {}
        self.caller = self.number(m, query)
        self.active = False

    def number(self, m: Machine, qualified: Cell) -> int:
        module, goal = module_of(m, qualified, USER), unqualified(m, qualified)
        target = m.program.resolve(m.program.predicate(module, callable_functor(m, goal)))
        home = target.module if target and target.module != SYSTEM else module
        stored = intern(m, new_compound(m, COLON, [home, goal]))
        if stored not in self.numbers:
            self.numbers[stored] = len(self.numbers)
            self.pending.append(stored)
        return self.numbers[stored]

    def next_goal(self) -> Cell | None:
        if not self.pending:
            return None
        goal = self.pending.popleft()
        self.caller = self.numbers[goal]
        return goal

    def note(self, m: Machine, predicate: Predicate) -> None:
        if self.active and self.session.tabling.depth() == self.floor:
            negative = predicate.module == SYSTEM
            goal = resolve(m, m.argument(0)) if negative else called_goal(m, predicate)
            if is_atom(goal) or is_compound(goal):
                self.edges[self.caller, self.number(m, goal), negative] = None

    @contextmanager
    def watching(self) -> Iterator[None]:
        program = self.session.program
        watched = {program.predicate(SYSTEM, program.key(name, 1)) for name in NEGATIONS}
        watched |= {each for each in program.by_block.values() if each.tabled and each.module != SYSTEM}
        other = program.instrument

        def instrument(predicate: Predicate, target: Predicate, entry: Index) -> Index:
            if predicate in watched and predicate is target:
                entry = program.code.install(Watch(self.note, predicate, entry))
            return entry if other is None else other(predicate, target, entry)

        program.instrument, self.active = instrument, True
        try:
            relink(program, watched)
            yield
        finally:
            program.instrument, self.active = other, False
            relink(program, watched)

    def graph(self) -> DependencyGraph:
        m = self.session.machine()
        goals = []
        for stored in self.numbers:
            m.reset()
            goals.append(without_user(to_python(m, instantiate(m, stored), VariableNames())))
        return DependencyGraph(goals, [goal_text(self.session, goal) for goal in goals], list(self.edges))

    def release(self) -> None:
        """The code of its watches is never freed, and must not keep all this alive."""
        self.numbers, self.edges, self.pending = {}, {}, deque()
