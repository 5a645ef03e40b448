"""The stable models of a residual program, found by clingo."""

import time
from collections.abc import Iterator
from typing import Any

from tabled.conversion import VariableNames, to_python
from tabled.errors import iso_error
from tabled.extras import optional_module
from tabled.residual import rule_terms
from tabled.search import Search
from tabled.tables.conditions import Atom
from tabled.terms import Term
from wam.cells import Cell
from wam.machine import Machine
from wam.terms import nth_argument

Body = list[tuple[Atom, bool]]
PATIENCE = 0.1  # seconds between two chances for Ctrl-C to stop clingo


class ResidualProgram:
    """A goal's answers and the undefined atoms that they rest on, as a propositional program.

    Atoms are numbered from 1, and a negative number is a negated atom. The search's first variable
    stands for the goal.
    """

    def __init__(self, search: Search) -> None:
        self.goals: list[Any] = []  # of the atoms
        self.rules: list[tuple[int, list[int]]] = []
        self.numbers: dict[Atom, int] = {}
        self.pending: list[Atom] = []
        session = search.session
        with search.turns, session.errors_in_python():
            scratch = session.machine()
            while search.advance():
                m = search.m
                assert m is not None
                head = self.new_atom(goal_value(m, nth_argument(m, m.root(), 0)))
                delayed = session.tabling.answers.conditions.delayed(m) or ()
                self.add_rule(head, [(atom, sign) for atom, sign, _ in delayed])
                while self.pending:
                    self.add_rules_of(scratch, self.pending.pop())

    def new_atom(self, goal: Any) -> int:
        self.goals.append(goal)
        return len(self.goals)

    def add_rule(self, head: int, body: Body) -> None:
        if any(atom.value is (not sign) for atom, sign in body):
            return
        for atom, _ in body:
            if atom.value is None and atom not in self.numbers:
                self.numbers[atom] = self.new_atom(None)
                self.pending.append(atom)
        literals = [self.numbers[atom] * (1 if sign else -1) for atom, sign in body if atom.value is None]
        self.rules.append((head, literals))

    def add_rules_of(self, m: Machine, atom: Atom) -> None:
        number = self.numbers[atom]
        for rule in atom.rules.values():
            if self.goals[number - 1] is None:
                m.reset()
                self.goals[number - 1] = goal_value(m, rule_terms(m, rule)[0])
            self.add_rule(number, rule.literals)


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
