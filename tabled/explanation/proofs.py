"""Proofs: why an answer is true, or why it is undefined."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal, NoReturn

from tabled.answers import Truth
from tabled.conversion import VariableNames, to_python
from tabled.display import Picture, dot_graph
from tabled.syntax.writer import term_pieces
from tabled.terms import Term
from tabled.turns import Turns
from wam.cells import Cell
from wam.interning import instantiate

if TYPE_CHECKING:
    from tabled.session import Session

Kind = Literal["rule", "fact", "builtin", "python", "negation", "loop", "table", "query"]

DEEPEST_INDENT = 30  # levels; below that a line states its depth, or the text would grow quadratically
LONGEST_GOAL = 160  # characters
REMARKS = {"builtin": "built in", "python": "Python", "table": "from its table", "loop": "loops back"}
COLOURS = {"fact": "#e2f0d9", "builtin": "#eeeeee", "python": "#dcebfa", "negation": "#fbe3e0"}
NEGATIVE_COLOUR = "#c0392b"
UNDEFINED_COLOUR = "#fff3c4"


class Goals:
    """The goals of one proof, left as stored terms until they are asked for.

    As Python values, the steps of a parse would each hold their own copy of the rest of the input.
    """

    def __init__(self, session: "Session") -> None:
        self.session = session
        self.m = session.machine()  # its bags hold them, where the collector sees them

    def keep(self, stored: Cell) -> int:
        return self.m.bags.extend([stored])

    def value(self, number: int) -> Any:
        with self.session.state(Turns), self.session.errors_in_python():
            self.m.reset()
            goal = to_python(self.m, instantiate(self.m, self.m.bags[number]), VariableNames())
        return without_user(goal)


def without_user(goal: Any) -> Any:
    match goal:
        case Term(":", ("user", plain)):
            return plain
    return goal


def goal_text(session: "Session", goal: Any) -> str:
    """A goal in the program's own operators, cut short if it is large."""
    text = ""
    for piece in term_pieces(goal, session.operators, quoted=True, max_depth=12):
        text += piece
        if len(text) > LONGEST_GOAL:
            return text[:LONGEST_GOAL] + " ..."
    return text


class Proof(Picture):
    """One step of a proof and, through `premises`, all that it rests on. Steps may be shared."""

    __slots__ = ("_goals", "_kind", "_number", "_place", "_premises", "_repeats", "_truth")

    def __init__(
        self, goals: Goals, number: int, kind: Kind, truth: Truth, place: tuple[str, int] | None
    ) -> None:
        self._goals = goals
        self._number = number
        self._kind = kind
        self._truth = truth
        self._place = place
        self._premises: tuple[Proof, ...] = ()
        self._repeats: Proof | None = None  # for a loop, the step that it goes back to

    @property
    def goal(self) -> Any:
        """What this step proves."""
        return self._goals.value(self._number)

    @property
    def kind(self) -> Kind:
        return self._kind

    @property
    def truth(self) -> Truth:
        """TRUE or UNDEFINED."""
        return self._truth

    @property
    def premises(self) -> tuple["Proof", ...]:
        """The proofs of the goals in a rule's body, in order."""
        return self._premises

    @property
    def file(self) -> str | None:
        """Where the rule or fact was read, or None if it was added in some other way."""
        return self._place[0] if self._place else None

    @property
    def line(self) -> int | None:
        return self._place[1] if self._place else None

    @property
    def loop(self) -> tuple[Any, ...]:
        """For an undefined step, the goals of a loop through negation that it rests on, each resting on
        the next and the last on the first. Empty for a true step, or if undefined/0 is the only cause.
        """
        if self._truth is Truth.TRUE:
            return ()
        path: dict[Proof, Iterator[Proof]] = {self: self._doubtful()}
        seen = {self}
        while path:
            step = next(path[next(reversed(path))], None)
            if step is None:
                path.popitem()
            elif step in path:
                steps = list(path)
                return tuple(member.goal for member in steps[steps.index(step) :])
            elif step not in seen:
                seen.add(step)
                path[step] = step._doubtful()
        return ()

    def _doubtful(self) -> Iterator["Proof"]:
        return (step._repeats or step for step in self._premises if step._truth is Truth.UNDEFINED)

    def steps(self) -> Iterator["Proof"]:
        """This step and each one below it, once, depth first."""
        return (step for _, step, is_new in self._walk() if is_new)

    def _walk(self) -> Iterator[tuple[int, "Proof", bool]]:
        """Each use of a step, with its depth and whether it is the first. Only the first is entered."""
        seen = set()
        pending = [(0, self)]
        while pending:
            depth, step = pending.pop()
            yield depth, step, step not in seen
            if step not in seen:
                seen.add(step)
                pending += [(depth + 1, premise) for premise in reversed(step._premises)]

    def _text(self) -> str:
        return goal_text(self._goals.session, self.goal)

    def _remarks(self) -> list[str]:
        source = f"{self.file}:{self.line}" if self._place else REMARKS.get(self._kind)
        if source is None and self._kind in ("fact", "rule"):
            source = self._kind
        return ["undefined"] * (self._truth is Truth.UNDEFINED) + ([source] if source else [])

    def _lines(self) -> Iterator[str]:
        for depth, step, is_new in self._walk():
            margin = "  " * min(depth, DEEPEST_INDENT) + f"[{depth}] " * (depth > DEEPEST_INDENT)
            remarks = step._remarks() if is_new or not step._premises else ["as above"]
            yield margin + step._text() + (f"  % {', '.join(remarks)}" if remarks else "")

    def __repr__(self) -> str:
        return f"<Proof of {self._text()}: {self._truth.value}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Proof belongs to its engine, and cannot be pickled: keep its str() or to_dot()")

    def to_dot(self, limit: int | None = None) -> str:
        """The proof in Graphviz's language. With a `limit`, only that many steps nearest the top."""
        numbers = {self: 0}
        steps = [self]
        edges: list[tuple[int, int, dict[str, str]]] = []
        cut_short = set()
        for number, step in enumerate(steps):  # which grows
            for premise in step._premises:
                target = premise._repeats or premise
                if target not in numbers and (limit is None or len(steps) < limit):
                    numbers[target] = len(steps)
                    steps.append(target)
                if target not in numbers:
                    cut_short.add(step)
                else:
                    style = {"style": "dashed", "color": NEGATIVE_COLOUR, "constraint": "false"}
                    edges.append((number, numbers[target], style if premise._repeats else {}))
        return dot_graph((step._node(step in cut_short) for step in steps), edges)

    def _node(self, cut_short: bool) -> dict[str, str]:
        remarks = ", ".join(self._remarks() + ["premises left out"] * cut_short)
        colour = COLOURS.get(self._kind, "white") if self._truth is Truth.TRUE else UNDEFINED_COLOUR
        return {"label": f"{self._text()}\n{remarks}", "fillcolor": colour, "ordering": "out"}
