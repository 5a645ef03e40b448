"""Table declarations: what they may say, and the code that each gives a predicate."""

from typing import TYPE_CHECKING

from attrs import define, field

from tabled.errors import iso_error
from tabled.tables.aggregation import Mode, is_folded, link_aggregated, parse_mode, value_positions
from tabled.tables.evaluator import Evaluator
from tabled.tables.space import Policy
from tabled.tables.subsumed import Feed, SubsumptiveCall
from tabled.terms import Term, Value, Var
from wam import opcodes as op
from wam.cells import Index
from wam.layout import BLOCK_TABLING
from wam.predicates import Predicate

if TYPE_CHECKING:
    from wam.program import Program

# Options that change nothing here, since every table is private, interned and free of limits on size.
HARMLESS_OPTIONS = ("opaque", "nonincremental", "private", "shared", "intern", "tabled")


@define
class TableDeclaration:
    """`subsumptive` is None where the engine's default decides."""

    evaluator: Evaluator
    name: str
    arity: int
    default_subsumptive: bool = False
    subsumptive: bool | None = None
    incremental: bool = False
    existential: bool = False
    indexes: list[list[int]] = field(factory=list)  # the positions in each, from 1; none for the index 0
    modes: list[Mode] = field(factory=list)  # one for each argument, under answer subsumption
    policy: Policy | None = None  # made at the first call

    def set_modes(self, specification: Term) -> None:
        modes = [parse_mode(argument) for argument in specification.args]
        self.modes = modes if value_positions(modes) else []

    def set_option(self, option: Value) -> None:
        match option:
            case "subsumptive" | "variant":
                self.subsumptive = option == "subsumptive"
            case "incremental":
                self.incremental = True
            case Term("index", (list(indexes),)) if indexes:
                self.indexes = [self.index_positions(index) for index in indexes]
                self.subsumptive = True
            case Var():
                raise iso_error("instantiation_error")
            case _ if option not in HARMLESS_OPTIONS:
                known = "use variant, subsumptive, incremental, dynamic or index([...])"
                raise iso_error("domain_error", "table_option", option, message=known)

    def index_positions(self, index: Value) -> list[int]:
        positions = []
        rest: Value | None = None if index == 0 else index
        while rest is not None:
            match rest:
                case Term("+", (left, right)):
                    position, rest = right, left
                case _:
                    position, rest = rest, None
            if not isinstance(position, int) or not 1 <= position <= self.arity:
                advice = f"use 0, or positions from 1 to {self.arity} joined by +"
                raise iso_error("domain_error", "index_specification", index, message=advice)
            positions.append(position)
        return positions[::-1]

    def check(self) -> None:
        if self.modes and self.subsumptive:
            reason = "a table cannot both aggregate its answers and be subsumptive"
            raise iso_error(
                "permission_error", "declare", "table", Term("/", (self.name, self.arity)), message=reason
            )

    @property
    def is_subsumptive(self) -> bool:
        chosen = self.default_subsumptive if self.subsumptive is None else self.subsumptive
        return chosen and not self.modes

    @property
    def goal(self) -> Term:
        """A goal that would make this declaration again."""
        subject = (
            Term(self.name, [mode.term for mode in self.modes])
            if self.modes
            else Term("/", (self.name, self.arity))
        )
        options: list[Value] = ["incremental"] if self.incremental else []
        if self.indexes and self.subsumptive:
            options.append(Term("index", ([_joined("+", index) if index else 0 for index in self.indexes],)))
        elif self.subsumptive is not None:
            options.append("subsumptive" if self.subsumptive else "variant")
        return Term("table", (Term("as", (subject, options)) if options else subject,))

    def link(self, program: "Program", predicate: Predicate, clauses: Index) -> tuple[Index, Index]:
        if self.policy is None:
            self.policy = self.evaluator.space.new_policy(predicate.module, predicate.key)
            self.policy.existential = self.existential
            if self.modes and not is_folded(self.modes):
                values = value_positions(self.modes)
                self.policy.values = len(values)
                self.policy.order = (*(i for i in range(self.arity) if i not in values), *values)
        code = program.code
        code.words[predicate.block + BLOCK_TABLING] = self.policy.number

        def tabled_call(opcode: int, clauses: Index) -> Index:
            return code.emit([opcode, predicate.block, self.arity, clauses])

        if self.modes:
            entry = link_aggregated(
                program,
                predicate,
                self.evaluator,
                self.modes,
                clauses,
                lambda at: tabled_call(op.TABLED_CALL, at),
            )
            return entry, 0
        if self.is_subsumptive:
            feed = code.install(Feed(self.evaluator))
            modes = [{position - 1 for position in index} for index in self.indexes]
            positive, negative = (
                code.install(SubsumptiveCall(self.evaluator, self.policy, negative, clauses, feed, modes))
                for negative in (False, True)
            )
            return positive, negative
        return tabled_call(op.TABLED_CALL, clauses), tabled_call(op.NEGATIVE_CALL, clauses)


def _joined(operator: str, positions: list[int]) -> Value:
    term: Value = positions[0]
    for position in positions[1:]:
        term = Term(operator, (term, position))
    return term
