"""Taking back what a source gave, and nothing that came from elsewhere."""

from collections.abc import Collection
from typing import TYPE_CHECKING

from tabled.loader.sources import Claim, Properties, Source
from wam.layout import CLAUSE_ORIGIN
from wam.predicates import Predicate
from wam.selection import Selection

if TYPE_CHECKING:
    from tabled.session import Session


def claim_predicate(session: "Session", predicate: Predicate) -> None:
    """The source that is loading has a part in this predicate."""
    session.sources.claim(Claim("defined", predicate))
    if source := session.sources.current:
        source.predicates.add(predicate)


def claim_property(session: "Session", predicate: Predicate, name: str) -> None:
    claim_predicate(session, predicate)
    session.sources.claim(Claim(name, predicate))


def claim_declarations(session: "Session", named: Collection[str] = Properties._fields) -> None:
    """Credit the declarations since the last call to the source that is loading, or else to a query.

    One that changed nothing is taken to have repeated those of the `named` properties that hold.
    """
    declared, session.sources.declared = session.sources.declared, {}
    for predicate, before in declared.items():
        claim_predicate(session, predicate)
        now = Properties.of(predicate)
        held = [name for name in Properties._fields if getattr(now, name)]
        changed = [name for name in held if not getattr(before, name)]
        for name in changed or [name for name in held if name in named]:
            claim_property(session, predicate, name)


def owners(session: "Session", predicate: Predicate) -> set[Source | None]:
    """The sources of a predicate's clauses, and None if any was asserted."""
    if predicate.selection is None:
        return set()
    clauses = predicate.selection.clauses
    return {session.sources.owner(clauses.field(clause, CLAUSE_ORIGIN)) for clause in clauses.current()}


def withdraw(session: "Session", predicate: Predicate, source: Source) -> None:
    """Take back one source's part in one predicate."""
    if predicate.selection is not None:
        clauses = predicate.selection.clauses
        for clause in clauses.current():
            if session.sources.owner(clauses.field(clause, CLAUSE_ORIGIN)) is source:
                clauses.erase(clause)
        predicate.selection.tidy(session.program.machines)
        session.program.unlink(predicate.key)
    source.predicates.discard(predicate)
    for name in (*Properties._fields, "defined"):
        release(session, Claim(name, predicate), source)


def unload(session: "Session", source: Source) -> None:
    for predicate in list(source.predicates):
        withdraw(session, predicate, source)
    for claim in list(source.claims):
        release(session, claim, source)
    source.grammar_rules.clear()
    for included in source.included.values():
        included.stamp = None


def release(session: "Session", claim: Claim, holder: Source | None) -> None:
    holders = session.sources.holders
    if holder in holders.get(claim, ()):
        holders[claim].remove(holder)
        if holder is not None:
            holder.claims.remove(claim)
        if not holders[claim]:
            del holders[claim]
            _undo(session, claim)


def _undo(session: "Session", claim: Claim) -> None:
    program = session.program
    match claim:
        case Claim("hilog", str(name)):
            session.operators.hilog.remove(name)
        case Claim("module", str(name)):
            del session.sources.modules[name]
        case Claim("import", Predicate(module=module, key=key), Predicate(module=exporter)):
            if program.modules[module].imports.get(key) == exporter:
                del program.modules[module].imports[key]
        case Claim("export", Predicate(module=module, key=key)):
            program.modules[module].exports.remove(key)
        case Claim("meta_predicate", Predicate() as predicate):
            predicate.meta_arguments = ()
        case Claim("multifile", Predicate() as predicate):
            predicate.multifile = False
        case Claim("dynamic", Predicate() as predicate) if None not in owners(session, predicate):
            predicate.dynamic = False
        case Claim("tabled", Predicate() as predicate):
            predicate.table = None
        case Claim("incremental", Predicate(selection=Selection(clauses=clauses))):
            clauses.observer = None
        case Claim("defined", Predicate() as predicate) if not owners(session, predicate):
            program.undefine(predicate)
    if isinstance(claim.subject, Predicate):
        program.unlink(claim.subject.key)
