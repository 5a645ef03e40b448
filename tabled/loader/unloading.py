"""Taking back what a source gave, and nothing that came from elsewhere."""

from collections.abc import Collection
from functools import partial
from typing import TYPE_CHECKING

from tabled.loader.sources import Properties, Source
from wam.layout import CLAUSE_ORIGIN
from wam.predicates import Predicate

if TYPE_CHECKING:
    from tabled.session import Session


def claim_predicate(session: "Session", predicate: Predicate) -> None:
    """The source that is loading has a part in this predicate."""
    session.sources.claim((predicate, "defined"), partial(_undefine_if_empty, session, predicate))
    if source := session.sources.current:
        source.predicates.add(predicate)


def claim_property(session: "Session", predicate: Predicate, name: str) -> None:
    claim_predicate(session, predicate)
    session.sources.claim((predicate, name), partial(_drop_property, session, predicate, name))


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
        session.sources.release((predicate, name), source)


def unload(session: "Session", source: Source) -> None:
    for predicate in list(source.predicates):
        withdraw(session, predicate, source)
    for key in list(source.claims):
        session.sources.release(key, source)
    source.grammar_rules.clear()
    for included in source.included.values():
        included.stamp = None


def _undefine_if_empty(session: "Session", predicate: Predicate) -> None:
    if predicate.selection is not None and not predicate.selection.clauses.current():
        session.program.undefine(predicate)


def _drop_property(session: "Session", predicate: Predicate, name: str) -> None:
    if name == "tabled":
        # `undefine` knows every option that a table can have.
        kept = predicate.selection, predicate.dynamic, predicate.multifile
        session.program.undefine(predicate)
        predicate.selection, predicate.dynamic, predicate.multifile = kept
    elif name == "multifile":
        predicate.multifile = False
    elif None not in owners(session, predicate):
        predicate.dynamic = False
        session.program.unlink(predicate.key)
