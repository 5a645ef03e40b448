"""term_expansion/2: a program's own translation of the terms that are loaded."""

from typing import TYPE_CHECKING

from tabled.conversion import to_value
from tabled.search import Search
from tabled.terms import Term, Value, Var
from wam.terms import arguments

if TYPE_CHECKING:
    from tabled.session import Session

RESULT = Var("#result")  # no text can give a variable this name


def first_result(session: "Session", goal: Value) -> "Value | None":
    """What the goal's first solution makes of RESULT, or None if it has none."""
    search = Search(session, goal)
    try:
        if not search.advance():
            return None
        assert search.m is not None
        return to_value(search.m, arguments(search.m, search.m.root())[search.names.index(RESULT.name)])
    finally:
        search.close()


def hook_modules(session: "Session", module: str) -> list[str]:
    """Those of this module and `user` that have clauses for the hook."""
    program = session.program
    key = program.key("term_expansion", 2)
    return [
        name
        for name in dict.fromkeys([module, "user"])
        if (hook := program.definition(program.symbols[name], key).selection)
        and hook.clauses.count > hook.clauses.erased
    ]


def expand(session: "Session", modules: list[str], term: Value) -> list[Value]:
    """The terms to load in place of `term`. Each module's hook is given what the one before it made."""
    terms = [term]
    for module in modules:
        given, terms = terms, []
        for term in given:
            result = first_result(session, Term(":", (module, Term("term_expansion", (term, RESULT)))))
            terms += [term] if result is None else result if isinstance(result, list) else [result]
    return terms
