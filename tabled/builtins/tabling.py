"""Declaring and abolishing tables."""

from collections.abc import Iterator

from attrs import evolve

from tabled.builtins.arguments import get_indicator, is_term, session_of, strip_module
from tabled.builtins.registry import builtin
from tabled.conversion import to_cell, to_value
from tabled.tables.abolition import abolish
from tabled.tables.declarations import TableDeclaration
from tabled.tables.dependencies import Leaves
from tabled.tables.inspection import unifying_tables
from tabled.tables.space import Policy
from tabled.terms import Term, Value
from wam.cells import COLON, Cell, functor_arity, functor_name
from wam.errors import domain_error, existence_error, indicator, permission_error
from wam.machine import Machine
from wam.predicates import Predicate
from wam.terms import callable_functor, new_compound, new_skeleton

OPTION_TERMS = ("index", "subgoal_abstract", "answer_abstract", "max_answers")


def _flattened(term: Value) -> list[Value]:
    items: list[Value] = []
    pending = [term]
    while pending:
        match pending.pop():
            case Term(",", (first, rest)):
                pending += rest, first
            case list(members):
                pending += reversed(members)
            case item:
                items.append(item)
    return items


def _with_options(term: Value) -> Iterator[tuple[Value, list[Value]]]:
    """Each subject of a declaration, with its options.

    `as` binds less tightly than a comma, so `p/1 as a, q/1 as b` arrives as `p/1 as ((a, q/1) as b)`.
    """
    stages = []
    while isinstance(term, Term) and term.name == "as" and len(term.args) == 2:
        stages.append(_flattened(term.args[0]))
        term = term.args[1]
    subjects: list[Value] = []
    for number, items in enumerate([*stages, _flattened(term)]):
        options = [
            item for item in items if number and (not isinstance(item, Term) or item.name in OPTION_TERMS)
        ]
        for subject in subjects:
            yield from ((inner, own + options) for inner, own in _nested(subject))
        subjects = [item for item in items if item not in options]
    for subject in subjects:
        yield from _nested(subject)


def _nested(subject: Value) -> Iterator[tuple[Value, list[Value]]]:
    if isinstance(subject, Term) and subject.name == "as" and len(subject.args) == 2:
        return _with_options(subject)
    return iter([(subject, [])])


def subjects(
    m: Machine, qualified: Cell, modes: bool = False
) -> Iterator[tuple[Predicate, Term | None, list[Value]]]:
    """The predicates that a declaration names, each with its modes, if those are allowed, and options."""
    default, term = strip_module(m, qualified)
    for subject, options in _with_options(to_value(m, term)):
        module, cell = strip_module(m, to_cell(m, subject), default)
        plain = to_value(m, cell)
        if modes and isinstance(plain, Term) and not (is_term(m, cell, "/", 2) or is_term(m, cell, "//", 2)):
            yield m.program.predicate(module, callable_functor(m, cell)), plain, options
        elif modes and isinstance(plain, str):
            yield m.program.predicate(module, callable_functor(m, cell)), None, options
        elif isinstance(plain, str):
            raise domain_error("predicate_indicator", cell)
        else:
            yield m.program.predicate(*get_indicator(m, cell, module)), None, options


def declare(m: Machine, predicate: Predicate) -> None:
    session_of(m).sources.note_declared(predicate)
    m.program.declare(predicate)


def declare_dynamic(m: Machine, predicate: Predicate, incremental: bool) -> None:
    session = session_of(m)
    if incremental and not predicate.incremental:
        session.abolish_all_tables()  # they have not said what they used
    declare(m, predicate)
    predicate.dynamic = True
    if incremental and not predicate.incremental:
        session.tabling.dependencies.tracking = True
        assert predicate.selection is not None
        clauses = predicate.selection.clauses
        clauses.observer = Leaves(session.tabling.dependencies, m.program.store, clauses.arity)


def declare_table(m: Machine, predicate: Predicate, modes: Term | None, options: list[Value]) -> None:
    """Declarations of one predicate add up."""
    session = session_of(m)
    if isinstance(predicate.table, TableDeclaration):
        declaration = evolve(predicate.table, policy=None)
    else:
        name, arity = m.symbols.name(functor_name(predicate.key)), functor_arity(predicate.key)
        declaration = TableDeclaration(session.tabling, name, arity, session.tabling_default == "subsumptive")
    if modes is not None:
        declaration.set_modes(modes)
    for option in options:
        if option not in ("dynamic", "dyn"):
            declaration.set_option(option)
    declaration.check()
    session.abolish_all_tables()
    declare(m, predicate)
    predicate.table = declaration
    session.tabling.dependencies.tracking |= declaration.incremental
    if predicate.dynamic or "dynamic" in options or "dyn" in options:
        declare_dynamic(m, predicate, declaration.incremental)


@builtin("table(:Declarations)")
def table(m: Machine, declarations: Cell) -> bool:
    """Declare tabled predicates: Name/Arity, Name//Arity, or a term of modes such as `d(_, min)`.

    Options follow `as`: variant, subsumptive, index([...]), incremental and dynamic.
    """
    for predicate, modes, options in subjects(m, declarations, modes=True):
        declare_table(m, predicate, modes, options)
    return True


@builtin("dynamic(:Declarations)")
def dynamic(m: Machine, declarations: Cell) -> bool:
    """Declare predicates whose clauses change at run time. Calling one that has none fails.

    With `as incremental`, a change invalidates the tables that depend on it. With `as tabled`, or any
    other option of table/1, the predicate is tabled too.
    """
    for predicate, _, options in subjects(m, declarations):
        if any(
            option not in ("incremental", "nonincremental", "opaque", "private", "shared")
            for option in options
        ):
            declare_table(m, predicate, None, options)
        tabled_so = isinstance(predicate.table, TableDeclaration) and predicate.table.incremental
        declare_dynamic(m, predicate, "incremental" in options or tabled_so)
    return True


@builtin("use_subsumptive_tabling(:Indicators)")
def use_subsumptive_tabling(m: Machine, indicators: Cell) -> bool:
    """The same as `table Indicators as subsumptive`."""
    for predicate, _, options in subjects(m, indicators):
        declare_table(m, predicate, None, [*options, "subsumptive"])
    return True


@builtin("use_variant_tabling(:Indicators)")
def use_variant_tabling(m: Machine, indicators: Cell) -> bool:
    """The same as `table Indicators as variant`."""
    for predicate, _, options in subjects(m, indicators):
        declare_table(m, predicate, None, [*options, "variant"])
    return True


@builtin("table_index(:Indicator, +Indexes)")
def table_index(m: Machine, name: Cell, indexes: Cell) -> bool:
    """Declare a subsumptive table with abstraction, such as `table_index(p/3, [1+2, 1])`.

    A call must bind all the arguments of some index, and 0 stands for no argument. Those that are not in
    every index are replaced by variables before the clauses run.
    """
    predicate = m.program.predicate(*get_indicator(m, name))
    declare_table(m, predicate, None, [Term("index", (to_value(m, indexes),))])
    return True


def tabled_predicate(
    m: Machine, module: Cell, key: Cell, action: str, advice: str | None = None
) -> Predicate:
    predicate = m.program.resolve(m.program.predicate(module, key))
    if predicate is None:
        raise existence_error("procedure", indicator(key))
    if predicate.table is None:
        raise permission_error(action, "untabled_predicate", indicator(key), advice)
    return predicate


def policy_for(m: Machine, qualified: Cell, action: str) -> tuple[Policy | None, Cell]:
    """The policy of a goal's predicate, if it has been called, and the goal without its module."""
    module, goal = strip_module(m, qualified)
    declaration = tabled_predicate(m, module, callable_functor(m, goal), action).table
    assert isinstance(declaration, TableDeclaration)
    return declaration.policy, goal


@builtin("abolish_all_tables")
def abolish_all_tables(m: Machine) -> bool:
    """Forget every table. A query that is reading one keeps its answers."""
    session_of(m).abolish_all_tables()
    return True


@builtin("abolish_table_call(:Goal)", "abolish_table_subgoals(:Goal)")
def abolish_table_call(m: Machine, qualified: Cell) -> bool:
    """Forget the tables whose calls unify with Goal."""
    policy, goal = policy_for(m, qualified, "abolish")
    if policy is not None:
        evaluator = session_of(m).tabling
        abolish(evaluator, m, unifying_tables(evaluator, m, policy, goal))
    return True


def most_general_goal(m: Machine, qualified: Cell) -> Cell:
    """Module:Name(_, ...) for Name/Arity, or for any term with that functor."""
    module, term = strip_module(m, qualified)
    if is_term(m, term, "/", 2) or is_term(m, term, "//", 2):
        module, key = get_indicator(m, term, module)
    else:
        key = callable_functor(m, term)
    goal = new_skeleton(m, key) if functor_arity(key) else functor_name(key)
    return new_compound(m, COLON, [module, goal])


@builtin("abolish_table_pred(:Indicator)")
def abolish_table_pred(m: Machine, name: Cell) -> bool:
    """Forget the tables of a predicate, given as Name/Arity or as any goal for it."""
    return abolish_table_call(m, most_general_goal(m, name))
