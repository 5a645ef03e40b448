"""What someone may have meant by a predicate that does not exist."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from tabled.builtins.registry import Indicator, catalogue
from tabled.syntax.writer import abbreviate
from tabled.terms import Term, Value
from wam.cells import SYSTEM, USER, functor_arity, functor_name
from wam.predicates import Predicate

if TYPE_CHECKING:
    from tabled.session import Session

MOST_SUGGESTIONS = 4
LEAST_LIKENESS = 0.75
LONGEST_NAME = 100  # comparing two names takes quadratic time


def indicator_of(session: "Session", predicate: Predicate) -> Indicator:
    return session.program.symbols.name(functor_name(predicate.key)), functor_arity(predicate.key)


def indicator_text(indicator: Indicator, module: str = "user") -> str:
    term: Value = Term("/", indicator)
    return abbreviate(term if module in ("user", "system") else Term(":", (module, term)))


def predicate_text(session: "Session", predicate: Predicate) -> str:
    return indicator_text(indicator_of(session, predicate), session.program.symbols.name(predicate.module))


def user_predicates(session: "Session") -> list[Predicate]:
    """Those that the program defines or declares, in any module."""
    modules = (module for name, module in session.program.modules.items() if name != SYSTEM)
    return [predicate for module in modules for predicate in module.predicates.values() if predicate.defined]


def visible_indicators(session: "Session", module: str = "user") -> list[Indicator]:
    """What a goal in a module can call: the program's predicates first, then the library's."""
    program = session.program
    seen_from = {USER, program.symbols.get(module, USER)}
    own = (
        indicator_of(session, predicate)
        for predicate in user_predicates(session)
        if predicate.module in seen_from
        or any(predicate.key in program.modules[name].imports for name in seen_from & program.modules.keys())
    )
    library = (key for key, entry in catalogue().items() if not (entry.unsafe and session.sandbox))
    return [key for key in dict.fromkeys([*own, *library]) if not key[0].startswith("$")]


def similar(name: str, arity: int | None, candidates: Iterable[Indicator]) -> list[Indicator]:
    """The name's other arities, then names that are spelled nearly the same. Ties keep their order."""
    from difflib import SequenceMatcher  # not needed until something goes wrong

    wanted = name.lower()
    matcher = SequenceMatcher(b=wanted[:LONGEST_NAME])

    def likeness(other: str) -> float:
        if other == wanted:
            return 1.0
        if max(len(other), len(wanted)) > LONGEST_NAME or not wanted[:1].isalpha():
            return 0.0
        matcher.set_seq1(other)
        letters_in_common = matcher.quick_ratio()
        if letters_in_common < LEAST_LIKENESS:
            return 0.0
        # In a short name, two swapped letters would otherwise count for too much.
        return max(matcher.ratio(), LEAST_LIKENESS if letters_in_common == 1 else 0.0)

    scores = {key: score for key in candidates if (score := likeness(key[0].lower())) >= LEAST_LIKENESS}
    if any(key[1] == arity or key[0] == name for key in scores):
        scores = {key: score for key, score in scores.items() if arity in (key[1], None) or key[0] == name}
    ranked = sorted(scores, key=lambda key: (-scores[key], 0 if arity is None else abs(key[1] - arity)))
    return ranked[:MOST_SUGGESTIONS]


def did_you_mean(indicators: list[Indicator]) -> str:
    *others, last = map(indicator_text, indicators)
    return f"did you mean {', '.join(others)} or {last}?" if others else f"did you mean {last}?"


def advice_on_unknown(session: "Session", module: str, indicator: Indicator) -> Iterator[str]:
    entry = catalogue().get(indicator)
    if entry is not None and entry.unsafe and session.sandbox:
        yield "it can reach files or the process, so a sandbox does not have it"
    elif indicator in ((":-", 2), ("-->", 2)):
        yield "a rule is not a goal: consult it from a file, or add it with assertz/1"
    elif elsewhere := [
        predicate_text(session, predicate)
        for predicate in user_predicates(session)
        if indicator_of(session, predicate) == indicator
    ]:
        yield f"{elsewhere[0]} exists, but module {abbreviate(module)} does not import it"
    elif near := similar(*indicator, visible_indicators(session, module)):
        yield did_you_mean(near)
