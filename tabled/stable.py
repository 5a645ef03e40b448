"""The stable models of a residual program, found by clingo."""

import time
from collections.abc import Iterator
from typing import Any

from tabled.conversion import VariableNames, to_python
from tabled.errors import iso_error
from tabled.extras import optional_module
from tabled.residual import rule_parts
from tabled.search import Search
from tabled.terms import Term
from wam.cells import Cell
from wam.machine import Machine
from wam.terms import nth_argument

Body = list[tuple[int, bool, Cell]]  # the atom, sign and goal of each undefined literal
PATIENCE = 0.1  # seconds between two chances for Ctrl-C to stop clingo


class ResidualProgram:
    """A goal's answers and the undefined atoms that they rest on, as a propositional program.

    Atoms are numbered from 1, and a negative number is a negated atom. The search's first variable
    stands for the goal.
    """

    def __init__(self, search: Search) -> None:
        self.goals: list[Any] = []  # of the atoms
        self.rules: list[tuple[int, list[int]]] = []
        self.numbers: dict[int, int] = {}  # by the engine's numbers
        self.pending: list[int] = []
        session = search.session
        self.conditions = session.tabling.answers.conditions
        with search.turns, session.errors_in_python():
            scratch = session.machine()
            while search.advance():
                m = search.m
                assert m is not None
                head = self.new_atom(goal_value(m, nth_argument(m, m.root(), 0)))
                self.add_rule(head, self.conditions.delayed(m) or [])
                while self.pending:
                    self.add_rules_of(scratch, self.pending.pop())

    def new_atom(self, goal: Any) -> int:
        self.goals.append(goal)
        return len(self.goals)

    def add_rule(self, head: int, body: Body) -> None:
        for atom, _, _ in body:
            if atom not in self.numbers:
                self.numbers[atom] = self.new_atom(None)
                self.pending.append(atom)
        self.rules.append((head, [self.numbers[atom] * (1 if sign else -1) for atom, sign, _ in body]))

    def add_rules_of(self, m: Machine, atom: int) -> None:
        number = self.numbers[atom]
        for rule in self.conditions.rules_of(atom):
            m.reset()
            head, body = rule_parts(m, rule)
            if self.goals[number - 1] is None:
                self.goals[number - 1] = goal_value(m, head)
            self.add_rule(number, body)


def goal_value(m: Machine, goal: Cell) -> Any:
    return to_python(m, goal, VariableNames())


def stable_models(search: Search) -> Iterator[frozenset[Any]]:
    """Evaluate the goal now, and find its models as they are asked for."""
    clingo = optional_module("clingo")
    program = ResidualProgram(search)
    control = clingo.Control(["--models=0"], logger=lambda code, message: None)
    with control.backend() as backend:
        atoms = [
            backend.add_atom(clingo.Function("atom", [clingo.Number(number)]))
            for number in range(len(program.goals))
        ]
        for head, body in program.rules:
            backend.add_rule([atoms[head - 1]], [atoms[n - 1] if n > 0 else -atoms[~n] for n in body])
    # The library's own tables, such as that of not_exists/1, mean nothing to the caller.
    shown = [(atom, goal) for atom, goal in zip(atoms, program.goals, strict=True) if not is_private(goal)]
    return models(control, shown, search.time_left)


def is_private(goal: Any) -> bool:
    name = goal.name if isinstance(goal, Term) else goal
    return not isinstance(name, str) or name.startswith("$")


def models(control: Any, shown: list[tuple[int, Any]], time_left: float) -> Iterator[frozenset[Any]]:
    with control.solve(yield_=True, async_=True) as handle:
        while True:
            deadline = time.monotonic() + time_left
            handle.resume()
            while not handle.wait(max(0, min(PATIENCE, deadline - time.monotonic()))):
                if time.monotonic() > deadline:
                    raise iso_error("resource_error", "time")
            time_left = deadline - time.monotonic()
            if (model := handle.model()) is None:
                return
            yield frozenset(goal for atom, goal in shown if model.is_true(atom))
