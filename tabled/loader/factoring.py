"""Supplementary tabling: folding the start of a long join into a tabled predicate of its own.

With a limit of two relations,

    courses(Year, Name) :- student(S, Year), enrolled(S, C), course(C, Name).

becomes

    courses(Year, Name) :- join(Year, C), course(C, Name).
    join(Year, C) :- student(S, Year), enrolled(S, C).

where the table of `join` projects S away, so that each course is looked up once.
"""

from collections.abc import Collection
from typing import TYPE_CHECKING

from tabled.graphs import strongly_connected_components
from tabled.loader.call_graph import callees
from tabled.loader.definitions import replace_clauses
from tabled.loader.directives import conjunction, conjuncts, name_and_arity
from tabled.loader.expansion import RESULT, first_result
from tabled.terms import Term, Value, Var, subterms
from wam.cells import TRUE, functor_arity, functor_name
from wam.layout import CLAUSE_ORIGIN, CLAUSE_RANK
from wam.predicates import Predicate

if TYPE_CHECKING:
    from tabled.loader.load import Load


def factor_clauses(load: "Load", extensional: Collection[Predicate], limit: int) -> list[Predicate]:
    """Factor the source's clauses that join more than `limit` relations; return the new predicates."""
    return _Factoring(load, extensional, limit).run()


class _Factoring:
    def __init__(self, load: "Load", extensional: Collection[Predicate], limit: int) -> None:
        self.load, self.extensional, self.limit = load, extensional, limit
        self.program = load.session.program
        self.weights: dict[Predicate, int] = {}  # how many relations a call to each untabled one joins
        self.joins: list[Predicate] = []

    def run(self) -> list[Predicate]:
        own = dict(self.load.definitions.started)

        def successors(predicate: Predicate) -> list[Predicate]:
            return [callee for callee, _ in callees(self.program, predicate) if callee in own]

        # A rule that awaits 'C'/3 is known by its rank, which factoring would change.
        grammars = {kept.predicate for kept in self.load.source.grammar_rules}
        for component in strongly_connected_components(own, successors):
            for predicate in component:
                if not predicate.dynamic and predicate not in grammars:
                    self.factor_predicate(predicate)
        return self.joins

    def factor_predicate(self, predicate: Predicate) -> None:
        assert predicate.selection is not None
        clauses, session = predicate.selection.clauses, self.load.session
        numbers = clauses.current()
        if all(clauses.terms(number)[-1] == TRUE for number in numbers):
            return
        module = self.program.symbols.name(predicate.module)
        new: dict[int, Value] = {}
        for number, rule in zip(numbers, self.rules(predicate, module), strict=True):
            head, body = rule.args
            goals = conjuncts(body)
            origin = clauses.field(number, CLAUSE_ORIGIN)
            if session.sources.owner(origin) is self.load.source:
                factored = self.factor(module, head, goals, origin)
                if factored != goals:
                    new[clauses.field(number, CLAUSE_RANK)] = Term(":-", (head, conjunction(factored)))
                    goals = factored
            total = sum(self.weight(module, goal) for goal in goals)
            self.weights[predicate] = max(self.weights.get(predicate, 0), total)
        if new:
            replace_clauses(session, predicate, new)

    def rules(self, predicate: Predicate, module: str) -> list[Term]:
        name = self.program.symbols.name(functor_name(predicate.key))
        head = _goal(name, [Var(f"A{i}") for i in range(functor_arity(predicate.key))])
        found = Term("clause", (Term(":", (module, head)), Var("Body")))
        rules = first_result(
            self.load.session, Term("findall", (Term(":-", (head, Var("Body"))), found, RESULT))
        )
        assert isinstance(rules, list)
        return [rule for rule in rules if isinstance(rule, Term)]

    def factor(self, module: str, head: Value, goals: list[Value], origin: int) -> list[Value]:
        """The body, with each start that would take it over the limit folded. A cut is never crossed."""
        if any(part == "!" for goal in goals for part in subterms(goal)):
            return goals
        done: list[Value] = []
        total = 0
        for position, goal in enumerate(goals):
            weight = self.weight(module, goal)
            if weight and total > 1 and total + weight > self.limit:
                done, total = [self.fold(module, done, [head, *goals[position:]], origin)], 1
            done.append(goal)
            total += weight
        return done

    def fold(self, module: str, goals: list[Value], context: list[Value], origin: int) -> Value:
        outside = {part for part in subterms(context) if isinstance(part, Var)}
        shared = dict.fromkeys(part for part in subterms(goals) if isinstance(part, Var) and part in outside)
        head = _goal(f"$join_{self.load.source.number}_{len(self.joins) + 1}", list(shared))
        clause = Term(":", (module, Term(":-", (head, conjunction(goals)))))
        self.joins.append(self.load.definitions.add(clause, origin))
        self.weights[self.joins[-1]] = 1
        return head

    def weight(self, module: str, goal: Value) -> int:
        callee = self.program.definition(
            self.program.symbols[module], self.program.key(*name_and_arity(goal))
        )
        return 1 if callee.tabled or callee in self.extensional else self.weights.get(callee, 0)


def _goal(name: str, args: list[Value]) -> Value:
    return Term(name, args) if args else name
