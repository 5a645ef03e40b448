"""Answer subsumption, as two generated clauses around a predicate's own.

The outer clause calls the table with fresh variables for the aggregated arguments, so that what the
caller has there is compared with the final value. The inner one turns derivations into answers.

For `:- table d(_, lattice(j/3))` they are:

    d(K, V) :- '$tabled'(K, Best), V = Best.
    d(K, Best) :-
        '$clauses'(K, New), '$best'(Found, Old),
        ( Found == true -> j(Old, New, Best) ; Best = New ).

A fold is not idempotent, so it cannot take a provisional value back out of a total. Its inner clause
folds all derivations at once, and does so again until a recursive call sees the final totals.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

from attrs import frozen

from tabled.conversion import to_cell
from tabled.errors import iso_error
from tabled.tables.evaluator import Evaluator
from tabled.tables.lattices import Best
from tabled.terms import Term, Value, Var
from wam.cells import SYSTEM, Cell, Index, functor_name
from wam.compiler import compile_clause
from wam.database import intern_clause
from wam.machine import Machine
from wam.predicates import Predicate

if TYPE_CHECKING:
    from wam.program import Program

KEYS = ("index", "^")
FOLDS = ("sum", "last", "fold")
PLAIN_MODES = {"index": "index", "+": "index", "^": "^", "-": "first"}
PLAIN_MODES |= {name: name for name in ("first", "last", "min", "max", "sum")}


@frozen
class Mode:
    term: Value  # as it was declared
    kind: str
    operation: Value = ""  # a name, perhaps with its module
    identity: Value = ""


def parse_mode(term: Value) -> Mode:
    match term:
        case Var():
            return Mode(Var("_"), "index")
        case str() if term in PLAIN_MODES:
            return Mode(term, PLAIN_MODES[term])
        case Term("lattice" | "po" as kind, (operation,)):
            return Mode(term, kind, _operation(operation, 3 if kind == "lattice" else 2))
        case Term("fold", (operation, identity)):
            return Mode(term, "fold", _operation(operation, 3), identity)
    known = "use _, ^, lattice(F/3), po(F/2), fold(F/3, Identity), min, max, sum, first or last"
    raise iso_error("domain_error", "table_mode", term, message=known)


def _operation(term: Value, arity: int) -> Value:
    match term:
        case str():
            return term
        case Term("/", (str() | Term(":", (str(), str())) as name, int(given))) if given == arity:
            return name
        case Term(":", (str(module), str() | Term("/", _) as inner)):
            return Term(":", (module, _operation(inner, arity)))
        case Term(name, args) if len(args) == arity and all(isinstance(part, Var) for part in args):
            return name
    raise iso_error("domain_error", "aggregate_operation", term, message=f"write it as Name/{arity}")


def value_positions(modes: list[Mode]) -> list[int]:
    return [i for i, mode in enumerate(modes) if mode.kind not in KEYS]


def is_folded(modes: list[Mode]) -> bool:
    return any(mode.kind in FOLDS for mode in modes)


def link_aggregated(
    program: "Program",
    predicate: Predicate,
    evaluator: Evaluator,
    modes: list[Mode],
    clauses: Index,
    tabled_call: Callable[[Index], Index],
) -> Index:
    """The predicate's entry. `tabled_call` makes the code that calls the table for given clauses."""
    writer = ClauseWriter(
        program.symbols.name(predicate.module), program.symbols.name(functor_name(predicate.key)), modes
    )
    entries = {"$clauses": clauses, "$best": program.code.install(Best(evaluator.space))}
    inner = writer.fold_clause() if is_folded(modes) else writer.lattice_clause()
    entries["$tabled"] = tabled_call(_compile(program, predicate, inner, entries))
    return _compile(program, predicate, writer.outer_clause(), entries)


def _compile(
    program: "Program", predicate: Predicate, clause: tuple[Value, Value], entries: dict[str, Index]
) -> Index:
    """Compile a clause whose `$` goals go to these entries, or else to the library."""

    def block(key: Cell) -> Index:
        name = program.symbols.name(functor_name(key))
        if name in entries:
            return program.code.new_block(entries[name], key)
        return program.predicate(SYSTEM if name.startswith("$") else predicate.module, key).block

    m = Machine(program, None)
    variables: dict[str, Cell] = {}
    head, body = (to_cell(m, term, variables) for term in clause)
    intern_clause(m, head, body, predicate.module, predicate.module)
    terms = [m.row[i] for i in range(len(m.row))]
    return compile_clause(program.code, program.store, program.symbols, terms, block)


class ClauseWriter:
    def __init__(self, module: str, name: str, modes: list[Mode]) -> None:
        self.module = module
        self.name = name
        self.modes = modes
        self.values = value_positions(modes)
        self.keys: list[Value] = [Var(f"A{i}") for i in range(len(modes)) if i not in self.values]

    def each(self, prefix: str) -> list[Value]:
        return [Var(f"{prefix}{i}") for i in self.values]

    def arguments(self, prefix: str) -> list[Value]:
        return [Var(f"{prefix if i in self.values else 'A'}{i}") for i in range(len(self.modes))]

    def outer_clause(self) -> tuple[Value, Value]:
        if is_folded(self.modes):
            goal = Term(":", (self.module, Term(self.name, self.arguments("Best"))))
            provisional = Term("$member", (Term("-", (self.keys, self.each("Best"))), Var("Totals")))
            call: Value = _and(
                Term("$provisional", (goal, Var("Totals"))),
                _if(Term("var", (Var("Totals"),)), Term("$tabled", self.arguments("Best")), provisional),
            )
        else:
            call = Term("$tabled", [*self.keys, *self.each("Best")])
        results = (
            Term("$member" if self.modes[i].kind == "po" else "=", (Var(f"V{i}"), Var(f"Best{i}")))
            for i in self.values
        )
        return Term(self.name, self.arguments("V")), _and(call, *results)

    def derivation(self) -> Value:
        """A `^` argument is passed as a copy, so that the key does not gain its value."""
        arguments = self.arguments("New")
        copies = []
        for i, mode in enumerate(self.modes):
            if mode.kind == "^":
                copies.append(Term("$copy", (arguments[i], Var(f"Copy{i}"))))
                arguments[i] = Var(f"Copy{i}")
        return _and(*copies, Term("$clauses", arguments))

    def operation(self, mode: Mode) -> Value:
        """The mode as `$start` and `$combine` in the library take it."""
        goal = Term(":", (self.module, mode.operation))
        return Term(mode.kind, (goal, mode.identity)) if mode.operation else mode.kind

    def join(self, i: int) -> Value:
        mode, operands = self.modes[i], (Var(f"Old{i}"), Var(f"New{i}"), Var(f"Best{i}"))
        if mode.kind == "lattice" and isinstance(mode.operation, str) and not mode.operation.startswith("$"):
            return Term(mode.operation, operands)
        return Term("$combine", (self.operation(mode), *operands))

    def lattice_clause(self) -> tuple[Value, Value]:
        starts = (
            Term("$start", (self.operation(self.modes[i]), Var(f"New{i}"), Var(f"Best{i}")))
            for i in self.values
        )
        joins = Term("->", (_and(*map(self.join, self.values)), "true"))
        return Term(self.name, [*self.keys, *self.each("Best")]), _and(
            self.derivation(),
            Term("$best", (Var("Found"), *self.each("Old"))),
            _if(Term("==", (Var("Found"), "true")), joins, _and(*starts)),
        )

    def fold_clause(self) -> tuple[Value, Value]:
        bag, pairs, totals = Var("Bag"), Var("Pairs"), Var("Totals")
        add = Term("$add_to_bag", (bag, Term("-", (self.keys, self.each("New")))))
        operations: Value = [self.operation(self.modes[i]) for i in self.values]
        return Term(self.name, self.arguments("Best")), _and(
            "$fold_rounds",
            Term("$open_bag", (bag,)),
            Term(";", (_and(self.derivation(), "$unconditional", add), Term("$close_bag", (bag, pairs)))),
            Term("$fold_groups", (pairs, operations, totals)),
            Term("$fold_settled", (totals,)),
            "!",
            Term("$member", (Term("-", (self.keys, self.each("Best"))), totals)),
        )


def _and(*goals: Value) -> Value:
    body = goals[-1]
    for goal in reversed(goals[:-1]):
        body = Term(",", (goal, body))
    return body


def _if(condition: Value, then: Value, otherwise: Value) -> Value:
    return Term(";", (Term("->", (condition, then)), otherwise))
