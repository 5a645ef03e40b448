"""The built-in manual: the catalogue of predicates, laid out for a terminal."""

import textwrap
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import TYPE_CHECKING

from tabled.builtins.registry import Entry, catalogue
from tabled.suggestions import (
    did_you_mean,
    indicator_of,
    indicator_text,
    predicate_text,
    similar,
    user_predicates,
    visible_indicators,
)
from tabled.syntax.writer import abbreviate
from wam.layout import CLAUSE_ORIGIN
from wam.predicates import Predicate

if TYPE_CHECKING:
    from tabled.session import Session

WIDTH = 79

_PROMPT_HELP = """\
End a query with a full stop. After an answer, ; shows the next and Enter stops.
    [file].           consult file.P or file.pl
    make.             reload the files that have changed
    help(findall).    describe a predicate, list a family, or search for a word
    halt.             leave; so does Ctrl-D
Tab completes the names of predicates and files. Ctrl-C stops a query.
"""


def overview() -> str:
    families = sorted({entry.family for entry in _public_entries()})
    return f"{_PROMPT_HELP}\nThe families of predicates:\n{_indented(', '.join(families))}\n"


def look_up(session: "Session", name: str, arity: int | None) -> str:
    return "\n\n".join(_sections(session, name, arity)) + "\n"


def _sections(session: "Session", name: str, arity: int | None) -> Iterator[str]:
    def is_wanted(indicator: tuple[str, int]) -> bool:
        return indicator[0] == name and arity in (None, indicator[1])

    entries = _public_entries()
    own = [predicate for predicate in user_predicates(session) if is_wanted(indicator_of(session, predicate))]
    named = [entry for entry in entries if is_wanted(entry.indicator)]
    family = [entry for entry in entries if entry.family == name and arity is None]
    yield from (_description(session, predicate) for predicate in own)
    for doc, group in groupby(named, lambda entry: entry.doc):
        yield "\n".join([*(entry.signature for entry in group), _indented(doc)])
    if family:
        yield f"The family {name}:\n{_listed(family)}"
    if own or named or family:
        return
    near = similar(name, arity, visible_indicators(session))
    topic = abbreviate(name) if arity is None else indicator_text((name, arity))
    yield f"There is no predicate {topic}{f': {did_you_mean(near)}' if near else '.'}"
    mentions = [entry for entry in entries if name.lower() in f"{entry.signature} {entry.doc}".lower()]
    if mentions and arity is None:
        yield f"These mention it:\n{_listed(mentions)}"


def _public_entries() -> list[Entry]:
    return [entry for (name, _), entry in sorted(catalogue().items()) if not name.startswith("$")]


def _description(session: "Session", predicate: Predicate) -> str:
    assert predicate.selection is not None
    clauses = predicate.selection.clauses
    current = clauses.current()
    facts = [word for word in ("tabled", "dynamic", "multifile") if getattr(predicate, word)]
    facts.append("1 clause" if len(current) == 1 else f"{len(current):,} clauses")
    if current and (place := session.sources.place(clauses.field(current[0], CLAUSE_ORIGIN))):
        facts.append(f"from {place[0]}:{place[1]}")
    return f"{predicate_text(session, predicate)}\n    In this program: {', '.join(facts)}."


def _listed(entries: Iterable[Entry]) -> str:
    return _indented(" ".join(indicator_text(entry.indicator) for entry in entries))


def _indented(text: str) -> str:
    """Prose is filled to the width. A paragraph that is laid out as a list or an example is kept."""
    filler = textwrap.TextWrapper(WIDTH - 4, break_long_words=False, break_on_hyphens=False)
    paragraphs = (
        paragraph if any(line[:1] in " -|" for line in paragraph.splitlines()) else filler.fill(paragraph)
        for paragraph in text.split("\n\n")
    )
    return textwrap.indent("\n\n".join(paragraphs), "    ")
