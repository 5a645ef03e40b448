"""From a stored clause to steps: its head, goals and control constructs."""

from collections import Counter
from collections.abc import Callable

from wam import opcodes as op
from wam.cells import TRUE, Cell, Index, functor, is_atom, is_compound, is_slot, is_small, untag
from wam.compiler.steps import LABEL, SPILL, Label, Step, Variable
from wam.compiler.terms import Task, TermTranslator, perform
from wam.store import TermStore
from wam.symbols import Symbols

NOT_LESS, NOT_EQUAL, NOT_GREATER = op.EQUAL | op.GREATER, op.LESS | op.GREATER, op.LESS | op.EQUAL
ORDERS = (op.LESS, op.EQUAL, op.GREATER, NOT_LESS, NOT_EQUAL, NOT_GREATER)
VALUE_TESTS = dict(zip(("<", "=:=", ">", ">=", "=\\=", "=<"), ORDERS, strict=True))
TERM_TESTS = dict(zip(("@<", "==", "@>", "@>=", "\\==", "@=<"), ORDERS, strict=True))
NUMBER_TYPES = op.FLOAT_TYPE | op.INTEGER_TYPE
TYPE_TESTS = {
    "var": op.VARIABLE_TYPE,
    "nonvar": NUMBER_TYPES | op.ATOM_TYPE | op.COMPOUND_TYPE,
    "atom": op.ATOM_TYPE,
    "integer": op.INTEGER_TYPE,
    "float": op.FLOAT_TYPE,
    "number": NUMBER_TYPES,
    "atomic": NUMBER_TYPES | op.ATOM_TYPE,
    "compound": op.COMPOUND_TYPE,
    "callable": op.ATOM_TYPE | op.COMPOUND_TYPE,
}


class ClauseTranslator(TermTranslator):
    """Steps for a head and its goals. `block` gives the address that calls to a functor go through."""

    def __init__(self, store: TermStore, symbols: Symbols, block: Callable[[Cell], Index]) -> None:
        super().__init__(store, symbols)
        self.block = block
        self.fail = symbols["fail"]
        self.total = Counter[Variable]()

    def clause(self, head: list[Cell], body: Cell) -> list[Variable]:
        """Translate, and return the variables that arrive in the argument registers."""
        self.total = self.occurrences([*head, body])
        parameters = []
        for term in head:
            parameters.append(untag(term) if self.is_new(term) else next(self.temporaries))
            if self.is_new(term):
                self.seen.add(untag(term))
        level = next(self.temporaries)
        for term, parameter in zip(head, parameters, strict=True):
            if parameter < 0:
                perform(self.match(term, parameter))
        self.define(level, op.GET_LEVEL, [])
        perform(self.goal(body, level, last=True))
        return parameters

    def goal(self, goal: Cell, level: Variable, last: bool) -> Task:
        """`level` is the barrier that a cut here cuts to. A last goal also leaves the clause."""
        match self.view(goal):
            case ",", [first, rest]:
                yield self.goal(first, level, last=False)
                yield self.goal(rest, level, last)
            case ((";" | "|" | "->" | "*->"), [_, _]) | ("\\+", [_]):
                yield self.branches(goal, level, last)
            case name, arguments if self.inline(goal, name, arguments, level):
                if last:
                    self.steps.append(Step(op.PROCEED))
            case name, arguments if (is_atom(goal) or is_compound(goal)) and (name, len(arguments)) != (
                ":",
                2,
            ):
                self.call(self.store.functor_of(goal), arguments, last)
            case _:  # M:Goal, or a variable or number under \+, whose argument is not converted
                self.call(functor(self.symbols["call"], 1), [goal], last)

    def call(self, key: Cell, arguments: list[Cell], last: bool) -> None:
        reads = [self.put(argument) for argument in arguments]
        self.steps.append(Step(op.EXECUTE if last else op.CALL, None, reads, [self.block(key)]))

    def inline(self, goal: Cell, name: str, arguments: list[Cell], level: Variable) -> bool:
        match name, arguments:
            case "true", []:
                pass
            case (("fail" | "false"), []):
                self.steps.append(Step(op.BACKTRACK))
            case "!", []:
                self.steps.append(Step(op.CUT, None, [level]))
            case "=", [left, right]:
                self.unification(left, right)
            case "is", [result, expression]:
                self.evaluation(result, expression)
            case _ if self.is_test(goal):
                self.test(goal, Label())  # an unplaced label is address 0, which backtracks
            case _:
                return False
        return True

    def unification(self, left: Cell, right: Cell) -> None:
        if self.is_new(right) or (is_slot(right) and not is_slot(left)):
            left, right = right, left
        if self.is_new(left) and untag(left) not in self.occurrences([right]):
            perform(self.build(right, untag(left)))
        else:
            perform(self.match(right, self.put(left)))

    def evaluation(self, result: Cell, expression: Cell) -> None:
        direct = self.is_new(result) and untag(result) not in self.occurrences([expression])
        value = untag(result) if direct else next(self.temporaries)
        if self.function(expression) is None:
            self.define(value, op.EVALUATE, [self.put(expression)])
        else:
            perform(self.operand(expression, value))
        if not direct:
            self.steps.append(Step(op.GET_VALUE, None, [self.put(result), value]))

    def is_test(self, goal: Cell) -> bool:
        name, arguments = self.view(goal)
        if len(arguments) == 1:
            return name in TYPE_TESTS
        return len(arguments) == 2 and (name in VALUE_TESTS or name in TERM_TESTS)

    def test(self, goal: Cell, otherwise: Label) -> None:
        name, arguments = self.view(goal)
        constants = [arguments.pop()] if name in VALUE_TESTS and is_small(arguments[1]) else []
        reads = [self.holder(argument) for argument in arguments]
        for argument, variable in zip(arguments, reads, strict=True):
            perform((self.operand if name in VALUE_TESTS else self.build)(argument, variable))
        if name in TYPE_TESTS:
            self.steps.append(Step(op.TEST_TYPE, None, reads, [TYPE_TESTS[name]], otherwise))
        elif name in VALUE_TESTS:
            opcode = op.COMPARE_CONSTANT if constants else op.COMPARE_VALUES
            self.steps.append(Step(opcode, None, reads, [*constants, VALUE_TESTS[name]], otherwise))
        else:
            self.steps.append(Step(op.COMPARE_TERMS, None, reads, [TERM_TESTS[name]], otherwise))

    def conjuncts(self, goal: Cell) -> list[Cell]:
        goals = []
        while (view := self.view(goal))[0] == "," and len(view[1]) == 2:
            goals.append(view[1][0])
            goal = view[1][1]
        return [*goals, goal]

    def as_if_then_else(self, goal: Cell) -> tuple[str, Cell, Cell, Cell]:
        """The connective, condition, then-part and else-part. A plain disjunction's condition is true."""
        name, arguments = self.view(goal)
        if name == "\\+":
            return "->", arguments[0], self.fail, TRUE
        if name not in (";", "|"):
            return name, arguments[0], arguments[1], self.fail
        match self.view(arguments[0]):
            case (("->" | "*->") as arrow, [condition, then]):
                return arrow, condition, then, arguments[1]
        return ";", TRUE, arguments[0], arguments[1]

    def branches(self, goal: Cell, level: Variable, last: bool) -> Task:
        connective, condition, then, alternative = self.as_if_then_else(goal)
        otherwise, join = Label(), Label()
        if not last:  # a variable that outlives the branches must have a value after either
            for variable, count in self.occurrences([goal]).items():
                if variable not in self.seen and count < self.total[variable]:
                    self.define(variable, op.PUT_VARIABLE, [])
        start, seen = len(self.steps), set(self.seen)

        if connective != ";" and all(self.is_test(test) for test in self.conjuncts(condition)):
            for test in self.conjuncts(condition):
                self.test(test, otherwise)
        else:
            otherwise.alternative = True
            outer, inner = next(self.temporaries), next(self.temporaries)
            self.define(outer, op.GET_CHOICE, [])
            self.steps.append(Step(op.TRY_ELSE, target=otherwise))
            self.define(inner, op.GET_CHOICE, [])
            yield self.goal(condition, inner, last=False)
            if connective == "->":
                self.steps.append(Step(op.CUT, None, [outer]))
            elif connective == "*->":
                self.steps.append(Step(op.SOFT_CUT, None, [inner]))
        yield self.goal(then, level, last)
        if not last:
            self.steps.append(Step(op.JUMP, target=join))

        self.seen = set(seen)
        self.steps.append(Step(LABEL, target=otherwise))
        if otherwise.alternative:
            self.steps.append(Step(op.TRUST_ELSE))
        yield self.goal(alternative, level, last)
        self.seen = seen
        if not last:
            if any(step.opcode in (op.CALL, op.TRY_ELSE) for step in self.steps[start:]):
                self.steps.insert(start, Step(SPILL, target=join))
            self.steps.append(Step(LABEL, target=join))
