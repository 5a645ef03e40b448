"""The prompt: read a query, show an answer, ask whether to look for another."""

import enum
import re
from typing import Protocol

from attrs import define

from tabled.answers import Answer, Query, Truth
from tabled.cli.runner import Runner
from tabled.cli.screen import Screen
from tabled.cli.text import answer_parts, full_stop, residual_summary
from tabled.syntax.lexer import lexer_for
from tabled.syntax.parser import is_complete, split_clauses

PROMPT = "?- "
CONTINUATION = "|  "
LONGEST_BINDING = 4000  # characters, for someone who is typing


class Reply(enum.Enum):
    STOP = enum.auto()
    NEXT = enum.auto()
    ALL = enum.auto()


class Console(Protocol):
    @property
    def prompts(self) -> bool:
        """Whether someone is typing."""

    def read(self) -> str | None:
        """The text of one or more queries, or None at the end of the input."""

    def ask(self, answer: str) -> Reply:
        """Show an answer that may not be the last, and leave the cursor after it."""


def is_blank(text: str) -> bool:
    return lexer_for(text).token() is None


def is_finished(text: str) -> bool:
    return is_blank(split_clauses(text)[1] if is_complete(text) else text)


@define
class Lines:
    """The console of a pipe or a dumb terminal. A line that holds only `;` asks for the next answer."""

    screen: Screen
    prompts: bool
    unread: str | None = None  # the line that followed an answer, when it was no reply

    def read(self) -> str | None:
        text = ""
        while line := self._line(CONTINUATION if text else PROMPT):
            if not text and line.strip() == ";":
                continue  # there was no further answer to ask for
            text += line
            if (text == line or "." in line or "*/" in line) and is_finished(text):
                return text
        return text or None

    def ask(self, answer: str) -> Reply:
        self.screen.out.write(f"{answer} " if self.prompts else answer)
        line = self.screen.input.readline()
        if line.strip() == ";":
            return Reply.NEXT
        self.unread = None if line.isspace() else line
        return Reply.STOP

    def _line(self, prompt: str) -> str:
        if self.unread is not None:
            line, self.unread = self.unread, None
            return line
        if self.prompts:
            self.screen.out.write(prompt)
        return self.screen.input.readline()


@define
class Toplevel:
    runner: Runner
    console: Console

    def run(self) -> None:
        screen = self.runner.screen
        while True:
            try:
                text = self.console.read()
                if text is None:
                    return
                queries, rest = split_clauses(text)
                for query in queries if is_blank(rest) else [*queries, rest]:
                    self._attempt(query)
            except KeyboardInterrupt:
                if not self.console.prompts:
                    raise
                screen.out.mid_line = True  # the terminal has echoed ^C
                screen.say("Interrupted.")
                screen.out.write("\n")

    def _attempt(self, text: str) -> None:
        screen = self.runner.screen
        if re.search("[\0\udc80-\udcff]", text):
            encoding = (screen.input.encoding or "utf-8").upper()
            screen.say(f"Error: a query is not {encoding} text: convert the input to {encoding}")
            return
        self.runner.discard_input()
        try:
            # A query may be pasted with its prompt, or be a directive from a file.
            with self.runner.solve(re.sub(r"\A\s*(?:[?:]-\s)?", "", text)) as query:
                self._show_answers(query)
        except Exception as error:
            self.runner.start_line()
            self.runner.report(error)
        if self.console.prompts:
            screen.out.write("\n")

    def _show_answers(self, query: Query) -> None:
        out = self.runner.screen.out
        reply = Reply.NEXT
        while reply is not Reply.STOP:
            with self.runner.working():
                answer = self.runner.next_answer(query)
                text = "false" if answer is None else self._text(answer)
            self.runner.start_line()
            if answer is None or _is_last(query):
                out.write(text)
                reply = Reply.STOP
            elif reply is Reply.ALL:
                out.write(text)
            else:
                reply = self.console.ask(text)
            if out.mid_line:  # or else the reply was typed as a line, and has ended this one
                out.write(f"{full_stop(text)}\n" if reply is Reply.STOP else " ;\n")

    def _text(self, answer: Answer) -> str:
        operators = self.runner.session.operators
        parts = answer_parts(answer, operators)
        text = ",\n".join(map(_shortened, parts) if self.console.prompts else parts)
        if answer.truth is Truth.TRUE:
            return text
        return f"% The residual program:\n{residual_summary(answer.residual, operators)}{text}"


def _is_last(query: Query) -> bool:
    """Whether the only choice point left is the one that ends the query."""
    m = query._search.m
    return m is None or m.B == 0


def _shortened(binding: str) -> str:
    if len(binding) <= LONGEST_BINDING:
        return binding
    left_out = len(binding) - LONGEST_BINDING
    return f"{binding[:LONGEST_BINDING]} ... ({left_out:,} more characters, which writeq/1 shows)"
