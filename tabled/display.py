"""HTML, DOT and SVG, for notebooks. All text passes through here to be escaped."""

import html
import itertools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from tabled.syntax.writer import abbreviate
from tabled.terms import Value

# A line of a label has at most 48 characters, and ends at a comma or a space if it can.
_LABEL_LINE = re.compile(r".{1,48}$|.{1,47}[, ]|.{48}")
MOST_NODES = 300  # a larger graph takes Graphviz long to draw, and is too dense to read

Attributes = Mapping[str, str]


class Picture:
    """A graph that a notebook draws or, without Graphviz, shows as text."""

    __slots__ = ()

    def to_dot(self, limit: int | None = None) -> str:
        raise NotImplementedError

    def _lines(self) -> Iterator[str]:
        raise NotImplementedError

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _repr_svg_(self) -> str | None:
        return svg_picture(self.to_dot(MOST_NODES))

    def _repr_html_(self) -> str:
        if picture := self._repr_svg_():
            return picture
        lines = list(itertools.islice(self._lines(), MOST_NODES + 1))
        lines[MOST_NODES:] = ["..."] * (len(lines) > MOST_NODES)
        return "<pre>" + escape_html("\n".join(lines)) + "</pre>"


def html_table(heading: Sequence[str], rows: Iterable[Sequence[Value]]) -> str:
    def line(tag: str, texts: Iterable[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape_html(text)}</{tag}>' for text in texts)}</tr>"

    body = "".join(line("td", map(abbreviate, row)) for row in rows)
    return f"<table><thead>{line('th', heading)}</thead><tbody>{body}</tbody></table>"


def escape_html(text: str) -> str:
    # Notebooks take text between dollar signs for mathematics, unless a tag comes between them.
    return html.escape(text).replace("$", "<span>$</span>")


def dot_graph(nodes: Iterable[Attributes], edges: Iterable[tuple[int, int, Attributes]]) -> str:
    """A directed graph. An edge names its ends by their positions among the nodes."""
    lines = [
        "digraph {",
        '  node [shape=box, style="rounded,filled", fillcolor=white, fontname=Helvetica, fontsize=11];',
        "  edge [arrowsize=0.7, fontname=Helvetica, fontsize=10];",
        *(f"  n{number}{_attribute_list(node)};" for number, node in enumerate(nodes)),
        *(f"  n{tail} -> n{head}{_attribute_list(edge)};" for tail, head, edge in edges),
        "}\n",
    ]
    return "\n".join(lines)


def _attribute_list(attributes: Attributes) -> str:
    pairs = ", ".join(f'{name}="{_escape_dot(text)}"' for name, text in attributes.items())
    return f" [{pairs}]" if pairs else ""


def _escape_dot(text: str) -> str:
    lines = [part for line in text.split("\n") for part in _LABEL_LINE.findall(line)]
    return "\\n".join("".join(map(_escape_dot_character, line)) for line in lines)


def _escape_dot_character(character: str) -> str:
    escapes = {"\\": "\\\\", '"': '\\"', "&": "&amp;"}  # Graphviz reads HTML entities in any label
    return escapes.get(character, character if character.isprintable() else "?")


def svg_picture(dot: str) -> str | None:
    """What Graphviz draws, or None if it is not installed or does not finish."""
    import subprocess  # slow to import, and seldom needed

    try:
        drawn = subprocess.run(
            ["dot", "-Tsvg"], input=dot, capture_output=True, encoding="utf-8", check=True, timeout=30
        )
    except (OSError, subprocess.SubprocessError):
        return None
    return drawn.stdout[drawn.stdout.index("<svg") :]
