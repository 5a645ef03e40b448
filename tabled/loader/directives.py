"""Telling declarations from other directives, and turning a directive into the goal that runs it."""

from collections.abc import Collection
from typing import TYPE_CHECKING

from tabled.builtins.registry import catalogue
from tabled.loader.sources import Properties
from tabled.terms import Term, Value, Var, subterms

if TYPE_CHECKING:
    from tabled.session import Session

# These run no part of the program, and keep their meaning in one that has, say, its own table/1.
_TABLE_DECLARATIONS = {"table", "table_index", "use_subsumptive_tabling", "use_variant_tabling"}
_DECLARATIONS = _TABLE_DECLARATIONS | {
    *("auto_table", "suppl_table", "edb", "dynamic", "discontiguous", "multifile", "meta_predicate"),
    *("module", "export", "import", "use_module", "include", "initialization", "hilog", "index", "mode"),
    *("op", "local", "public"),
}


def is_directive(term: Value) -> bool:
    return isinstance(term, Term) and term.name in (":-", "?-") and len(term.args) == 1


def conjuncts(goal: Value) -> list[Value]:
    """The parts of `A, B, ...`."""
    parts, pending = [], [goal]
    while pending:
        match pending.pop():
            case Term(",", (first, second)):
                pending += second, first
            case part:
                parts.append(part)
    return parts


def name_and_arity(goal: Value) -> tuple[str, int]:
    if isinstance(goal, Term):
        return goal.name, len(goal.args)
    return goal if isinstance(goal, str) else "", 0


def is_declaration(goal: Value) -> bool:
    return name_and_arity(goal)[0] in _DECLARATIONS and name_and_arity(goal) in catalogue()


def properties_declared(goal: Value) -> Collection[str]:
    """The properties that a directive may have given to the predicates that it declared."""
    if not all(map(is_declaration, conjuncts(goal))):
        return Properties._fields
    names = {name_and_arity(part)[0] for part in conjuncts(goal)}
    if any(part == "incremental" for part in subterms(goal)):
        names.add("incremental")
    return names | {"tabled"} if names & _TABLE_DECLARATIONS else names


def to_goal(session: "Session", goal: Value, module: str) -> Value:
    if not is_declaration(goal):
        return goal if module == "user" else Term(":", (module, goal))
    name, arity = name_and_arity(goal)
    if isinstance(goal, Term):
        args = [_with_hilog(session, goal.args[0]), *goal.args[1:]] if name in _OF_PREDICATES else goal.args
        qualified = [
            Term(":", (module, argument)) if parameter.startswith(":") and module != "user" else argument
            for parameter, argument in zip(catalogue()[name, arity].parameters, args, strict=True)
        ]
        goal = Term(name, qualified)
    program = session.program
    is_hidden = program.definition(program.symbols["user"], program.key(name, arity)).defined
    return Term(":", ("system", goal)) if is_hidden or module != "user" else goal


_OF_PREDICATES = _TABLE_DECLARATIONS | {"dynamic", "discontiguous", "multifile", "edb"}


def _with_hilog(session: "Session", specs: Value) -> Value:
    """The clauses of a HiLog predicate, `closure(_)(_, _)` or `parent/2`, are those of apply/3."""

    def translate(spec: Value) -> Value:
        match spec:
            case Term("apply", (Term() | str(), *args)) if all(isinstance(arg, Var) for arg in args):
                return Term("/", ("apply", len(args) + 1))
            case Term("/" | "//" as slash, (str(name), int(arity))) if name in session.operators.hilog:
                return Term(slash, ("apply", arity + 1))
        return spec

    def translate_all(specs: Value) -> Value:
        if isinstance(specs, list):
            return [translate(spec) for spec in specs]
        return conjunction([translate(spec) for spec in conjuncts(specs)])

    if isinstance(specs, Term) and specs.name == "as" and len(specs.args) == 2:
        return Term("as", (translate_all(specs.args[0]), specs.args[1]))
    return translate_all(specs)


def conjunction(goals: list[Value]) -> Value:
    joined = goals[-1]
    for goal in reversed(goals[:-1]):
        joined = Term(",", (goal, joined))
    return joined
