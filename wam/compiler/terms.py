"""From stored terms to steps that build, match and evaluate them."""

import itertools
from collections import Counter
from collections.abc import Iterator
from typing import TypeAlias

from wam import opcodes as op
from wam.cells import (
    LIST,
    Cell,
    fits_small,
    functor_name,
    is_atom,
    is_compound,
    is_constant,
    is_slot,
    is_small,
    kind,
    small,
    untag,
)
from wam.compiler.steps import Step, Variable
from wam.functions import FUNCTION_NUMBERS
from wam.store import TermStore
from wam.symbols import Symbols

# Clauses may nest more deeply than Python may recurse, so a task yields the tasks it would call.
Task: TypeAlias = Iterator["Task"]


def perform(task: Task) -> None:
    stack = [task]
    while stack:
        if (subtask := next(stack[-1], None)) is None:
            stack.pop()
        else:
            stack.append(subtask)


class TermTranslator:
    def __init__(self, store: TermStore, symbols: Symbols) -> None:
        self.store = store
        self.symbols = symbols
        self.steps: list[Step] = []
        self.seen: set[Variable] = set()  # the clause's variables that have a value on this path
        self.temporaries = itertools.count(-1, -1)

    def view(self, term: Cell) -> tuple[str, list[Cell]]:
        """The name and arguments of a callable term. Anything else has the name ''."""
        if not (is_atom(term) or is_compound(term)):
            return "", []
        return self.symbols.name(functor_name(self.store.functor_of(term))), self.store.arguments(term)

    def occurrences(self, terms: list[Cell]) -> Counter[Variable]:
        counts = Counter[Variable]()
        pending = list(terms)
        while pending:
            term = pending.pop()
            if is_slot(term):
                counts[untag(term)] += 1
            elif not is_constant(term):
                pending += self.store.arguments(term)
        return counts

    def is_new(self, term: Cell) -> bool:
        return is_slot(term) and untag(term) not in self.seen

    def holder(self, term: Cell) -> Variable:
        """The variable to build a term in."""
        return untag(term) if is_slot(term) else next(self.temporaries)

    def define(self, variable: Variable, opcode: int, reads: list[Variable], *literals: int) -> None:
        self.steps.append(Step(opcode, variable, reads, list(literals)))
        if variable >= 0:
            self.seen.add(variable)

    def put(self, term: Cell) -> Variable:
        variable = self.holder(term)
        perform(self.build(term, variable))
        return variable

    def build(self, term: Cell, into: Variable) -> Task:
        """Build from the leaves up."""
        if is_constant(term):
            self.define(into, op.PUT_CONSTANT, [], term)
        elif is_slot(term):
            if self.is_new(term):
                self.define(untag(term), op.PUT_VARIABLE, [])
            if into != untag(term):
                self.define(into, op.MOVE, [untag(term)])
        else:
            parts = [(part, self.holder(part)) for part in self.store.arguments(term)]
            for part, variable in reversed(parts):
                if not is_constant(part) and not is_slot(part):
                    yield self.build(part, variable)
            if kind(term) == LIST:
                self.define(into, op.PUT_LIST, [])
            else:
                self.define(into, op.PUT_STRUCTURE, [], self.store.functor_of(term))
            for part, variable in parts:
                self.unify_argument(part, variable, self.is_new(part))

    def match(self, term: Cell, subject: Variable) -> Task:
        """Match from the root down."""
        if is_constant(term):
            self.steps.append(Step(op.GET_CONSTANT, None, [subject], [term]))
        elif self.is_new(term):
            self.define(untag(term), op.MOVE, [subject])
        elif is_slot(term):
            self.steps.append(Step(op.GET_VALUE, None, [subject, untag(term)]))
        else:
            if kind(term) == LIST:
                self.steps.append(Step(op.GET_LIST, None, [subject]))
            else:
                self.steps.append(Step(op.GET_STRUCTURE, None, [subject], [self.store.functor_of(term)]))
            parts = [(part, self.holder(part)) for part in self.store.arguments(term)]
            for part, variable in parts:
                self.unify_argument(part, variable, variable not in self.seen)
            for part, variable in parts:
                if not is_constant(part) and not is_slot(part):
                    yield self.match(part, variable)

    def unify_argument(self, part: Cell, variable: Variable, is_new: bool) -> None:
        if is_constant(part):
            self.steps.append(Step(op.UNIFY_CONSTANT, literals=[part]))
        elif is_new:
            self.define(variable, op.UNIFY_VARIABLE, [])
        else:
            self.steps.append(Step(op.UNIFY_VALUE, None, [variable]))

    def function(self, term: Cell) -> int | None:
        """The number of the function to apply inline, if the term is an operation."""
        name, operands = self.view(term)
        return FUNCTION_NUMBERS.get((name, len(operands))) if operands else None

    def operand(self, term: Cell, into: Variable) -> Task:
        """Compute an operation. Anything else is only built, for its instruction to evaluate."""
        function = self.function(term)
        if function is None:
            yield self.build(term, into)
            return
        operands = self.store.arguments(term)
        addend = 0
        if function in (op.PLUS, op.MINUS) and is_small(operands[1]) and fits_small(-untag(operands[1])):
            addend = untag(operands[1]) if function == op.PLUS else -untag(operands[1])
        variables = [self.holder(operand) for operand in operands[: 1 if addend else 2]]
        for operand, variable in zip(operands, variables, strict=False):
            yield self.operand(operand, variable)
        if addend:
            self.define(into, op.ADD_CONSTANT, variables, small(addend))
        elif function == op.PLUS:
            self.define(into, op.ADD, variables)
        else:
            self.define(into, op.APPLY, [variables[0], variables[-1]], function)
