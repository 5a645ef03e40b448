"""What the generated clauses of a fold need from Python: see `tabled.tables.aggregation`."""

from attrs import define, field

from tabled.builtins.arguments import session_of, strip_module
from tabled.builtins.registry import builtin
from tabled.builtins.tabling import policy_for
from tabled.tables.inspection import current_generator, variant_table
from tabled.tables.lattices import undefined_in_aggregate
from wam.cells import COLON, NIL, Cell, functor, functor_arity, functor_name
from wam.errors import Error
from wam.interning import instantiate, intern
from wam.machine import Machine
from wam.terms import arguments, callable_functor, list_items, new_compound, new_list
from wam.unify import unify

SPARE_ROUNDS = 10_000  # beyond one for each key, which is enough where no key depends on itself


@define
class Fold:
    totals: Cell = NIL  # stored: those of the last round
    rounds: int = 0
    recursive: bool = False


@define
class Folds:
    """The folds under way, by table."""

    running: dict[int, Fold] = field(factory=dict)

    def constants(self) -> list[Cell]:
        return [fold.totals for fold in self.running.values()]


@builtin("$begin_fold")
def begin_fold(m: Machine) -> bool:
    session_of(m).state(Folds).running[current_generator(m)] = Fold()
    return True


@builtin("$provisional(+Goal, -Totals)")
def provisional(m: Machine, qualified: Cell, totals: Cell) -> bool:
    """If a fold is calling itself, give it the totals of its last round."""
    session = session_of(m)
    policy, goal = policy_for(m, qualified, "call")
    table = -1 if policy is None else variant_table(session.tabling, m, policy, goal)
    fold = session.state(Folds).running.get(table)
    if fold is None or table != current_generator(m):
        return True
    fold.recursive = True
    return unify(m, totals, instantiate(m, fold.totals))


@builtin("$fold_settled(+Totals)")
def fold_settled(m: Machine, totals: Cell) -> bool:
    running, table = session_of(m).state(Folds).running, current_generator(m)
    fold = running[table]
    if fold.recursive and (stored := intern(m, totals)) != fold.totals:
        fold.totals = stored
        fold.rounds += 1
        if fold.rounds > SPARE_ROUNDS + len(list_items(m, totals)):
            raise Error(("resource_error", "iterations"), "a recursive fold or sum does not converge")
        return False
    del running[table]
    return True


@builtin("$unconditional")
def unconditional(m: Machine) -> bool:
    evaluator = session_of(m).tabling
    delayed = evaluator.answers.conditions.delayed(m)
    if delayed:
        raise undefined_in_aggregate(evaluator.space.goal_of(m, current_generator(m)))
    return delayed is not None


@builtin("$group_variants(+Pairs, -Groups)")
def group_variants(m: Machine, pairs: Cell, result: Cell) -> bool:
    """Key-Values for each key up to variance, in the order of their first pairs."""
    groups: dict[Cell, tuple[Cell, list[Cell]]] = {}
    for pair in list_items(m, pairs):
        key, value = arguments(m, pair)
        first, values = groups.setdefault(intern(m, key), (key, []))
        unify(m, first, key)
        values.append(value)
    minus = m.symbols["-"]
    return unify(
        m, result, new_list(m, [new_compound(m, minus, [k, new_list(m, v)]) for k, v in groups.values()])
    )


@builtin("$bag_goal(+Bag, ?Member, -Goal)")
def bag_goal(m: Machine, qualified: Cell, member: Cell, result: Cell) -> bool:
    """A bag is a predicate that lacks its last argument or, failing that, a HiLog term."""
    module, bag = strip_module(m, qualified)
    key = callable_functor(m, bag)

    def is_defined(key: Cell) -> bool:
        return m.program.resolve(m.program.predicate(module, key)) is not None

    if is_defined(functor(functor_name(key), functor_arity(key) + 1)) or not is_defined(
        m.program.key("apply", 2)
    ):
        goal = new_compound(m, functor_name(key), [*arguments(m, bag), member])
    else:
        goal = new_compound(m, m.symbols["apply"], [bag, member])
    return unify(m, result, new_compound(m, COLON, [module, goal]))
