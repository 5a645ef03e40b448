"""What library/explanation.P needs from Python."""

from typing import TypeVar

from tabled.builtins.arguments import get_integer, is_term, session_of, strip_module, unify_value
from tabled.builtins.registry import builtin, procedure
from tabled.candidates import candidate_clauses
from tabled.explanation.justification import Justification
from tabled.explanation.proofs import Proof
from tabled.explanation.tables import Exploration
from tabled.explanation.unfolding import build_proof
from tabled.opaque import Opaque
from tabled.tables.aggregation import is_folded
from tabled.tables.declarations import TableDeclaration
from tabled.terms import Term
from wam.cells import (
    COLON,
    SYSTEM,
    USER,
    Cell,
    Index,
    functor_arity,
    functor_name,
    is_atom,
    is_constant,
    untag,
)
from wam.errors import type_error
from wam.interning import instantiate, intern
from wam.layout import DELAY_LIST
from wam.linker import link
from wam.machine import Machine
from wam.metacall import spread_arguments
from wam.predicates import Predicate
from wam.procedures import Procedure
from wam.terms import arguments, callable_functor, list_items, new_compound, new_list, nth_argument, resolve
from wam.unify import unify

Kind = TypeVar("Kind")


def get_object(m: Machine, term: Cell, kind: type[Kind]) -> Kind:
    name = m.symbols.name(term) if is_atom(term) else None
    if not isinstance(name, Opaque) or not isinstance(name.value, kind):
        raise type_error(kind.__name__.lower(), term)
    return name.value


def kind_of(predicate: Predicate) -> str:
    if isinstance(predicate.table, TableDeclaration):
        # No one clause gives a fold's answer.
        return "folded" if is_folded(predicate.table.modes) else "tabled"
    return "python" if predicate.selection is None else "clauses"


def run_nested(m: Machine, name: str, work: object) -> None:
    """Call the library's name(Work). A nested search collects no stored terms, so `work` can hold some."""
    session_of(m).once(Term(":", ("system", Term(name, (Opaque(work),)))))


@builtin("$goal_kind(+Goal, -Kind, -Resolved)")
def goal_kind(m: Machine, qualified: Cell, kind: Cell, resolved: Cell) -> bool:
    """Resolved is the goal as its predicate's clauses see it: in their module, and with meta-arguments
    that name the caller's. An unknown predicate counts as built in, so that calling it says what is wrong.
    """
    module, goal = strip_module(m, qualified)
    key = callable_functor(m, goal)
    target = m.program.resolve(m.program.predicate(module, key))
    if target is None or target.module == SYSTEM:
        name = "builtin"
    else:
        name = kind_of(target)
        if target.meta_arguments and {module, target.module} != {USER}:
            parts = arguments(m, goal)
            for position in target.meta_arguments:
                if not is_term(m, parts[position], ":", 2):
                    parts[position] = new_compound(m, COLON, [module, parts[position]])
            goal = new_compound(m, functor_name(key), parts)
        module = target.module
    return unify(m, kind, m.symbols[name]) and unify(m, resolved, new_compound(m, COLON, [module, goal]))


@builtin("$candidate_clauses(+Goal, -Clauses)")
def clauses_for(m: Machine, qualified: Cell, clauses: Cell) -> bool:
    module, goal = strip_module(m, qualified)
    selection = m.program.predicate(module, callable_functor(m, goal)).selection
    return (
        module != SYSTEM
        and selection is not None
        and unify(m, clauses, candidate_clauses(m, selection, goal))
    )


@builtin("$delayed_since(+Before, -Goals)")
def delayed_since(m: Machine, before: Cell, goals: Cell) -> bool:
    """The literals that the delay list has gained, as goals. It does not record their modules, so one is
    left out unless a single module of the program has tables of its name.
    """
    policies = session_of(m).tabling.space.policies
    found = []
    for pair in list_items(m, m.heap[DELAY_LIST])[::-1][len(list_items(m, before)) :]:
        number, literal = arguments(m, pair)
        goal = literal if untag(number) >= 0 else nth_argument(m, literal, 0)
        homes = {policy.module for policy in policies if policy.key == callable_functor(m, goal)}
        if is_term(m, goal, "$exists", 1):
            homes, literal = {USER}, new_compound(m, m.symbols["not_exists"], arguments(m, goal))
        if len(homes) == 1 and SYSTEM not in homes:
            found.append(new_compound(m, COLON, [*homes, literal]))
    return unify(m, goals, new_list(m, found))


@builtin("$justify(+Goal, +Steps, -Proof)")
def justify(m: Machine, goal: Cell, steps: Cell, proof: Cell) -> bool:
    work = Justification(m, intern(m, goal), steps)
    try:
        run_nested(m, "$derive_answers", work)
        return unify_value(m, proof, build_proof(session_of(m), work.root, m.deadline))
    finally:
        work.release()


@builtin("$next_table(+Justification, -Call)")
def next_table(m: Machine, work: Cell, call: Cell) -> bool:
    table = get_object(m, work, Justification).next_table()
    return table is not None and unify(m, call, instantiate(m, table.call))


@builtin("$enough_derivations(+Justification, +Answer, +Origin, +Steps)")
def enough_derivations(m: Machine, work: Cell, answer: Cell, origin: Cell, steps: Cell) -> bool:
    return get_object(m, work, Justification).derived(m, intern(m, answer), get_integer(m, origin), steps)


@builtin("$proof_text(+Proof, -Text)")
def proof_text(m: Machine, proof: Cell, text: Cell) -> bool:
    return unify_value(m, text, str(get_object(m, proof, Proof)))


@builtin("$dependencies(:Goal, -Graph)")
def dependencies(m: Machine, goal: Cell, graph: Cell) -> bool:
    work = Exploration(session_of(m), m, goal)
    try:
        with work.watching():
            run_nested(m, "$explore_calls", work)
        return unify_value(m, graph, work.graph())
    finally:
        work.release()


@builtin("$next_caller(+Exploration, -Goal, -Ground)")
def next_caller(m: Machine, work: Cell, goal: Cell, ground: Cell) -> bool:
    stored = get_object(m, work, Exploration).next_goal()
    return (
        stored is not None
        and unify(m, goal, instantiate(m, stored))
        and unify_value(m, ground, is_constant(stored))
    )


class CallClauses(Procedure):
    """Call a goal, but if its predicate is one of the program's tabled ones, as if it were not."""

    def run(self, m: Machine) -> Index:
        module, goal = strip_module(m, resolve(m, m.argument(0)))
        predicate = m.program.predicate(module, callable_functor(m, goal))
        if not predicate.tabled or module == SYSTEM:
            return m.program.call_entry
        link(m.program, predicate)
        spread_arguments(m, goal, functor_arity(predicate.key), 0)
        return predicate.untabled_entry


@procedure("$call_clauses(+Goal)")
def call_clauses(_: Cell) -> Procedure:
    return CallClauses()
