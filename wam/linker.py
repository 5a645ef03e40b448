"""Giving a predicate its code, at the first call after it has changed."""

from typing import TYPE_CHECKING

from wam.cells import SYSTEM, TRUE, USER, Cell, Index, is_constant
from wam.compiler import compile_clause
from wam.compiler.switching import emit_switches
from wam.errors import existence_error, indicator
from wam.layout import BLOCK_NEGATED, CLAUSE_CODE, CLAUSE_ORIGIN, FAIL
from wam.machine import Machine
from wam.metacall import Qualify
from wam.predicates import Predicate
from wam.procedures import Procedure
from wam.selection import Selection

if TYPE_CHECKING:
    from wam.program import Program

FEW_CLAUSES = 8  # more than this are selected through a hash index


class Link(Procedure):
    """What a predicate's block points at until it is linked."""

    def __init__(self, module: Cell, key: Cell) -> None:
        super().__init__()
        self.module = module
        self.key = key

    def run(self, m: Machine) -> Index:
        program = m.program
        predicate = program.predicate(self.module, self.key)
        if (
            program.instead_of_unknown
            and self.module not in (USER, SYSTEM)
            and not program.resolve(predicate)
        ):
            goal = program.instead_of_unknown(m, predicate)
            if goal is not None:
                m.set_argument(0, goal)
                return program.call_entry
        if program.unknown_fails and not program.resolve(predicate):
            m.host.note_unknown(m, indicator(self.key))
        return link(program, predicate)


def link(program: "Program", predicate: Predicate) -> Index:
    """The address at which a call to the predicate starts."""
    words = program.code.words
    if words[predicate.block] != predicate.unlinked:
        return words[predicate.block]
    target = program.resolve(predicate)
    if target is None:
        if program.unknown_fails:
            return FAIL
        name = indicator(predicate.key)
        raise existence_error(
            "procedure", name if predicate.module in (USER, SYSTEM) else (":", predicate.module, name)
        )
    entry = own_code(program, predicate) if target is predicate else link(program, target)
    # A goal without a module is USER's, so between USER and SYSTEM none need be added.
    if target.meta_arguments and not {predicate.module, target.module} <= {USER, SYSTEM}:
        entry = program.code.install(Qualify(predicate.module, target.meta_arguments, entry))
    if program.instrument is not None:
        entry = program.instrument(predicate, target, entry)
    words[predicate.block] = entry
    return entry


def own_code(program: "Program", predicate: Predicate) -> Index:
    if predicate.procedure is not None:
        return program.code.install(predicate.procedure)
    selection = predicate.selection
    assert selection is not None
    entry = selection.entry
    clauses = selection.clauses
    if not predicate.dynamic and clauses.count - clauses.erased <= FEW_CLAUSES:
        rows = {clause: clauses.terms(clause) for clause in clauses.current()}
        if not all(row[-1] == TRUE and all(map(is_constant, row)) for row in rows.values()):
            addresses = [clause_code(program, selection, clause) for clause in rows]
            entry = emit_switches(program.code, program.store, [row[:-1] for row in rows.values()], addresses)
    predicate.untabled_entry = entry
    if predicate.table is not None:
        entry, negated = predicate.table.link(program, predicate, entry)
        program.code.words[predicate.block + BLOCK_NEGATED] = negated
    return entry


def clause_code(program: "Program", selection: Selection, clause: Index) -> Index:
    """The address of a clause's code. A clause is compiled when it is first needed."""

    def block(key: Cell) -> Index:
        return program.predicate(selection.module, key).block

    clauses = selection.clauses
    if not clauses.field(clause, CLAUSE_CODE):
        address = compile_clause(program.code, program.store, program.symbols, clauses.terms(clause), block)
        owner = program.predicate(selection.module, selection.key)
        program.clause_owners[address] = owner, clauses.field(clause, CLAUSE_ORIGIN)
        clauses.set_code(clause, address)
    return clauses.field(clause, CLAUSE_CODE)
