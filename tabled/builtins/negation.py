"""Negation under the well-founded semantics. The rest of it is in library/negation.P."""

from tabled.builtins.arguments import session_of, strip_module
from tabled.builtins.registry import builtin, procedure
from tabled.residual import conjunction
from tabled.syntax.writer import abbreviate
from tabled.terms import Term
from wam.cells import COLON, SYSTEM, USER, Cell, Index, functor_arity, functor_name
from wam.errors import Error, existence_error, indicator, permission_error
from wam.layout import BLOCK_NEGATED, DELAY_LIST
from wam.linker import link
from wam.machine import Machine
from wam.metacall import spread_arguments
from wam.negation import Negation
from wam.procedures import Procedure
from wam.terms import callable_functor, new_compound, term_variables
from wam.unify import unify


@procedure("tnot(:Goal)")
def tnot(key: Cell) -> Procedure:
    """The ground, tabled Goal is false in the well-founded model. If Goal is undefined, so is this."""
    return TabledNegation(key, USER)


@procedure("$negate(+Goal)")
def negate(key: Cell) -> Procedure:
    return TabledNegation(key, SYSTEM)


class TabledNegation(Negation):
    def unprepared(self, m: Machine, module: Cell, goal: Cell) -> Index:
        key = callable_functor(m, goal)
        predicate = m.program.resolve(m.program.predicate(module, key))
        if predicate is None:
            raise existence_error("procedure", indicator(key))
        if predicate.table is None:
            name = abbreviate(Term("/", (m.symbols.name(functor_name(key)), functor_arity(key))))
            advice = (
                "use \\+ or not_exists/1"
                if predicate.module == SYSTEM
                else f"declare it with :- table {name}."
            )
            raise permission_error("negate", "untabled_predicate", indicator(key), advice)
        link(m.program, m.program.predicate(module, key))
        if m.code[predicate.block + BLOCK_NEGATED]:
            spread_arguments(m, goal, functor_arity(key), 0)
            return m.code[predicate.block + BLOCK_NEGATED]
        # An aggregated predicate's table does not say whether a given value is the final one.
        qualified = new_compound(m, COLON, [module, goal])
        if term_variables(m, goal):
            raise Error(("floundered", goal))
        return self.negate(m, SYSTEM, new_compound(m, m.symbols["$exists"], [qualified]))


@builtin("$negatable(+Goal)")
def negatable(m: Machine, qualified: Cell) -> bool:
    module, goal = strip_module(m, qualified)
    predicate = m.program.resolve(m.program.predicate(module, callable_functor(m, goal)))
    return predicate is not None and predicate.table is not None and not term_variables(m, goal)


@builtin("$delays(-List)")
def delays(m: Machine, result: Cell) -> bool:
    return unify(m, result, m.heap[DELAY_LIST])


@builtin("$set_delays(+List)")
def set_delays(m: Machine, literals: Cell) -> bool:
    session_of(m).tabling.answers.conditions.restore(m, literals)
    return True


@builtin("$delay_condition(-Condition)")
def delay_condition(m: Machine, result: Cell) -> bool:
    delayed = session_of(m).tabling.answers.conditions.delayed(m)
    return delayed is not None and unify(m, result, conjunction(m, [goal for _, _, goal in delayed]))
