"""The residual program as terms: why an answer is undefined."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from tabled.conversion import to_value
from tabled.terms import Term, Var
from wam.cells import COMMA, NECK, TRUE, Cell
from wam.interning import instantiate
from wam.machine import Machine
from wam.terms import arguments, new_compound, term_variables

if TYPE_CHECKING:
    from tabled.session import Session


def rule_parts(m: Machine, rule: Cell) -> tuple[Cell, list[tuple[int, bool, Cell]]]:
    """A rule's head, and the atom, sign and goal of each literal that is undefined."""
    head, pairs = arguments(m, instantiate(m, rule))
    return head, m.host.tabling.answers.conditions.unpack(m, pairs)


def rule_terms(m: Machine, rule: Cell) -> tuple[Cell, list[Cell]]:
    """A rule's head, and the goals of the literals that are undefined, each once."""
    head, literals = rule_parts(m, rule)
    return head, _goals(literals)


def _goals(literals: list[tuple[int, bool, Cell]]) -> list[Cell]:
    return list(dict.fromkeys(goal for _, _, goal in literals))


def conjunction(m: Machine, goals: list[Cell]) -> Cell:
    body = goals[-1] if goals else TRUE
    for goal in reversed(goals[:-1]):
        body = new_compound(m, COMMA, [goal, body])
    return body


def residual_program(session: "Session", atoms: Iterable[int]) -> tuple[Term, ...]:
    """The rules of these atoms, and of every undefined atom that they lead to."""
    clauses: dict[Term, None] = {}
    reached = list(dict.fromkeys(atoms))
    seen = set(reached)
    with session.errors_in_python():
        m = session.machine()
        for atom in reached:
            for rule in session.tabling.answers.conditions.rules_of(atom):
                m.reset()
                head, literals = rule_parts(m, rule)
                clause = _clause(m, head, _goals(literals))
                if clause.args[0] != clause.args[1]:  # as it is for a table derived from a general one
                    clauses[clause] = None
                for other, _, _ in literals:
                    if other not in seen:
                        seen.add(other)
                        reached.append(other)
    return tuple(clauses)


def _clause(m: Machine, head: Cell, goals: list[Cell]) -> Term:
    clause = new_compound(m, NECK, [head, conjunction(m, goals)])
    names = {variable: Var(f"_G{number}") for number, variable in enumerate(term_variables(m, clause), 1)}
    value = to_value(m, clause, names.__getitem__)
    assert isinstance(value, Term)
    return value
