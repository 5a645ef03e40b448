"""What Tab offers: files where a file is expected, and predicates elsewhere."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document

from tabled.builtins.registry import catalogue
from tabled.session import Session
from tabled.suggestions import visible_indicators
from tabled.syntax.lexer import is_unquoted_name, lexer_for
from tabled.syntax.writer import write_term

_WORD = re.compile(r"\w*\Z")
_LOADERS = "consult|reconsult|ensure_loaded|use_module|load_files|load_dync?|compile"
# A query that is a list, or the first argument of a predicate that loads.
_BEFORE_SOURCE = re.compile(rf"(?:\A\s*\[(?:[^][]*,)?|\b(?:{_LOADERS})\(\s*(?:\[(?:[^][]*,)?)?)\s*\Z")
_SOURCE_SUFFIXES = (".P", ".pl")


class PrologCompleter(Completer):
    def __init__(self, session: Session) -> None:
        self.session = session

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        text = document.text_before_cursor
        quote = _open_quote(text)
        if quote is not None:
            return _quoted_files(text[quote + 1 :])
        match = _WORD.search(text[-200:])
        assert match is not None
        word = match[0]
        if _BEFORE_SOURCE.search(text.removesuffix(word)):
            return _sources(word)
        return self._predicates(word) if word[:1].islower() else iter(())

    def _predicates(self, prefix: str) -> Iterator[Completion]:
        arities = defaultdict[str, list[int]](list)
        for name, arity in visible_indicators(self.session):
            if name.startswith(prefix) and is_unquoted_name(name):
                arities[name].append(arity)
        for name, counts in arities.items():
            counts.sort()
            entry = catalogue().get((name, counts[0]))
            yield Completion(
                name if counts[0] == 0 else f"{name}(",
                -len(prefix),
                display=f"{name}/{','.join(map(str, counts[:4]))}{',...' if counts[4:] else ''}",
                display_meta=entry.signature if entry else "",
            )


def _open_quote(text: str) -> int | None:
    """Where the quoted atom starts that the text ends inside, if it does."""
    for token in iter(lexer_for(text).token, None):
        if token.type == "UNCLOSED":
            return token.lexpos if text[token.lexpos] == "'" else None
    return None


def _entries(prefix: str) -> list[str]:
    """The names in the prefix's folder that go on from it. Those of folders end in a slash."""
    folder, start = os.path.split(prefix)
    try:
        with os.scandir(os.path.expanduser(folder) or ".") as entries:
            names = [entry.name + "/" * entry.is_dir() for entry in entries if entry.name.startswith(start)]
    except (OSError, ValueError):
        return []
    return sorted(name for name in names if name.isprintable() and (start or not name.startswith(".")))


def _inside_quotes(name: str) -> str:
    """The quote stays open after a folder."""
    return name.replace("\\", "\\\\").replace("'", "\\'") + ("" if name.endswith("/") else "'")


def _quoted_files(prefix: str) -> Iterator[Completion]:
    for name in _entries(prefix):
        yield Completion(_inside_quotes(name), -len(os.path.basename(prefix)), display=name)


def _sources(prefix: str) -> Iterator[Completion]:
    names = _entries(prefix)
    for name in names:
        stem, suffix = os.path.splitext(name)
        if name.endswith("/"):
            yield Completion(f"'{_inside_quotes(name)}", -len(prefix), display=name)
        elif suffix in _SOURCE_SUFFIXES:
            shadowed = suffix == ".pl" and f"{stem}.P" in names
            yield Completion(write_term(name if shadowed else stem, quoted=True), -len(prefix), display=name)
