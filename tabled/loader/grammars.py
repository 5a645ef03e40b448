"""Loading grammar rules. Their terminals go through 'C'/3 once their module has its own."""

from collections import defaultdict
from typing import TYPE_CHECKING

from tabled.loader.definitions import replace_clauses
from tabled.loader.sources import GrammarRule
from tabled.syntax.dcg import has_terminals, translate_rule
from tabled.terms import Term, Value
from wam.predicates import Predicate

if TYPE_CHECKING:
    from tabled.loader.load import Load
    from tabled.session import Session


def defines_connects(session: "Session", module: str = "user") -> bool:
    """Whether the module defines or imports a 'C'/3 other than the library's."""
    program = session.program
    found = program.definition(program.symbols[module], program.key("C", 3))
    return found.defined and not program.is_protected(found)


def add_rule(load: "Load", rule: Term) -> None:
    connects = defines_connects(load.session, load.module)
    predicate = load.definitions.add(translate_rule(rule, connects=connects))
    if not connects and has_terminals(rule):
        rank = load.definitions.open[predicate].generation
        load.source.grammar_rules.append(GrammarRule(rule, load.module, predicate, rank))


def reconnect(session: "Session") -> None:
    """Translate again the rules that were loaded before their module's 'C'/3.

    This is never undone: if the definition goes, the library's 'C'/3 reads lists.
    """
    program = session.program
    key = program.key("C", 3)
    if not any(
        key in module.predicates and module.predicates[key].defined for module in program.modules.values()
    ):
        return
    new = defaultdict[Predicate, dict[int, Value]](dict)
    for source in session.sources.all:
        rules, source.grammar_rules = source.grammar_rules, []
        for kept in rules:
            if not defines_connects(session, kept.module):
                source.grammar_rules.append(kept)
            elif kept.predicate in source.predicates and kept.predicate.defined:
                clause = translate_rule(kept.rule, connects=True)
                new[kept.predicate][kept.rank] = Term(":", (kept.module, clause))
    for predicate, clauses in new.items():
        replace_clauses(session, predicate, clauses)
