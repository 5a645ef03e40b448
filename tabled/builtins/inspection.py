"""Looking into tables. The predicates that give one solution at a time are in library/tabling.P."""

from tabled.builtins.arguments import is_term, require_bound, session_of, strip_module
from tabled.builtins.registry import builtin
from tabled.builtins.tabling import most_general_goal, policy_for
from tabled.residual import rule_terms
from tabled.tables.inspection import (
    answers_of,
    call_template,
    general_table,
    is_complete,
    unifying_tables,
    variant_table,
)
from wam.cells import COLON, Cell
from wam.copying import copy_term
from wam.errors import type_error
from wam.interning import intern
from wam.machine import Machine
from wam.terms import new_compound, new_list, nth_argument
from wam.unify import unify


def _describe(m: Machine, table: int) -> list[Cell]:
    """A table's call, handle and template. The handle names the call, so it is safe to keep."""
    evaluator = session_of(m).tabling
    goal, variables = call_template(evaluator, m, table)
    qualified = new_compound(m, COLON, [evaluator.space.policy_of(table).module, copy_term(m, goal)])
    return [
        goal,
        new_compound(m, m.symbols["$table"], [qualified]),
        new_compound(m, m.symbols["ret"], variables),
    ]


@builtin("get_call(:Goal, -Handle, -Template)")
def get_call(m: Machine, qualified: Cell, handle: Cell, template: Cell) -> bool:
    """Goal is a variant of a table's call or, if that is subsumptive, an instance. See get_returns/2."""
    policy, goal = policy_for(m, qualified, "inspect")
    table = -1 if policy is None else general_table(session_of(m).tabling, m, policy, goal)
    return table >= 0 and all(map(lambda a, b: unify(m, a, b), [goal, handle, template], _describe(m, table)))


@builtin("$calls(+Goal, -Plain, -Calls)")
def calls(m: Machine, qualified: Cell, plain: Cell, result: Cell) -> bool:
    policy, goal = policy_for(m, qualified, "inspect")
    tables = [] if policy is None else unifying_tables(session_of(m).tabling, m, policy, goal)
    found = [new_compound(m, m.symbols["call"], _describe(m, table)) for table in tables]
    return unify(m, plain, goal) and unify(m, result, new_list(m, found))


@builtin("$returns(+Handle, -Templates)")
def returns(m: Machine, handle: Cell, result: Cell) -> bool:
    require_bound(handle)
    if not is_term(m, handle, "$table", 1):
        raise type_error("table_handle", handle)
    evaluator = session_of(m).tabling
    policy, goal = policy_for(m, nth_argument(m, handle, 0), "inspect")
    table = -1 if policy is None else variant_table(evaluator, m, policy, goal)
    answers = answers_of(evaluator, m, table) if table >= 0 else []
    return unify(
        m, result, new_list(m, [new_compound(m, m.symbols["ret"], values) for _, values, _ in answers])
    )


@builtin("$residual(+Goal, -Plain, -Clauses)")
def residual(m: Machine, qualified: Cell, plain: Cell, result: Cell) -> bool:
    evaluator = session_of(m).tabling
    policy, goal = policy_for(m, qualified, "inspect")
    tables = [] if policy is None else unifying_tables(evaluator, m, policy, goal)
    clauses: list[Cell] = []
    for table in filter(lambda table: is_complete(evaluator, table), tables):
        for answer, _, rules in answers_of(evaluator, m, table):
            terms = [rule_terms(m, rule) for rule in rules] or [(answer, [])]
            pairs = [new_compound(m, m.symbols["-"], [head, new_list(m, goals)]) for head, goals in terms]
            clauses += {intern(m, pair): pair for pair in pairs}.values()
    return unify(m, plain, goal) and unify(m, result, new_list(m, clauses))


@builtin("$most_general(+Indicator, -Goal)")
def most_general(m: Machine, name: Cell, goal: Cell) -> bool:
    return unify(m, goal, most_general_goal(m, name))


@builtin("$plain(+Goal, -Plain)")
def without_module(m: Machine, qualified: Cell, plain: Cell) -> bool:
    return unify(m, plain, strip_module(m, qualified)[1])
