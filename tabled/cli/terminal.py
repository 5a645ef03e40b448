"""The console of a real terminal: editing, history, highlighting and single-key replies."""

import asyncio
import contextlib
import os
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.input import create_input
from prompt_toolkit.input.typeahead import get_typeahead, store_typeahead
from prompt_toolkit.key_binding import KeyBindings, KeyPress, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.lexers import PygmentsLexer
from prompt_toolkit.output import create_output
from prompt_toolkit.styles import Style
from pygments.lexers.prolog import PrologLexer

from tabled.cli.completion import PrologCompleter
from tabled.cli.screen import Screen
from tabled.cli.toplevel import CONTINUATION, PROMPT, Reply, is_finished
from tabled.session import Session

# The terminal's own palette, which suits its background.
_STYLE = {
    "prompt": "bold",
    "pygments.comment": "ansibrightblack",
    "pygments.keyword": "ansimagenta",
    "pygments.literal.number": "ansicyan",
    "pygments.literal.string": "ansigreen",
    "pygments.literal.string.atom": "ansidefault",
    "pygments.name.function": "bold",
    "pygments.name.variable": "ansiyellow",
    "pygments.operator": "ansimagenta",
}

_REPLIES: dict[str, Reply] = {
    **dict.fromkeys((";", " ", "n", Keys.Tab), Reply.NEXT),
    **dict.fromkeys((".", "q", Keys.Enter, Keys.ControlJ, Keys.ControlC, Keys.ControlD), Reply.STOP),
    "a": Reply.ALL,
}
_REPLY_HELP = "% Press ; or Space for the next answer, a for all of them, Enter to stop."


class Terminal:
    prompts = True

    def __init__(self, screen: Screen, session: Session) -> None:
        self.screen = screen
        self.keyboard = create_input(screen.input.stream)
        bindings = KeyBindings()
        bindings.add(Keys.Enter)(_enter)
        self.editor = PromptSession[str](
            PROMPT,
            prompt_continuation=CONTINUATION,
            multiline=True,
            key_bindings=bindings,
            history=_history(),
            completer=PrologCompleter(session),
            complete_while_typing=False,
            lexer=PygmentsLexer(PrologLexer),
            style=Style.from_dict(_STYLE),
            include_default_pygments_style=False,
            enable_suspend=True,
            input=self.keyboard,
            output=create_output(screen.out.stream),
        )

    def read(self) -> str | None:
        try:
            return self.editor.prompt()
        except KeyboardInterrupt:
            return ""
        except EOFError:
            return None

    def ask(self, answer: str) -> Reply:
        with self.keyboard.raw_mode():  # before the answer shows, so that a quick reply is not echoed
            self.screen.out.write(answer)
            while (reply := _REPLIES.get(self._key())) is None:
                self.screen.out.write(f"\n{_REPLY_HELP}\n{answer}")
        return reply

    def _key(self) -> str:
        """Keys that were typed ahead come first, and those that are left over go back to the editor."""
        presses = get_typeahead(self.keyboard)
        while not (presses := [press for press in presses if press.key != Keys.CPRResponse]):
            presses = asyncio.run(self._next_presses())
        store_typeahead(self.keyboard, presses[1:])
        return presses[0].key

    async def _next_presses(self) -> list[KeyPress]:
        ready = asyncio.Event()
        presses: list[KeyPress] = []

        def collect() -> None:
            presses.extend(self.keyboard.read_keys())
            ready.set()

        with self.keyboard.attach(collect):
            await ready.wait()
        return [KeyPress(Keys.ControlD)] if self.keyboard.closed else presses


def _enter(event: KeyPressEvent) -> None:
    """Take the chosen completion, or run a finished query, or else start another line."""
    buffer = event.current_buffer
    if buffer.complete_state and buffer.complete_state.current_completion:
        buffer.complete_state = None
    elif is_finished(buffer.text):
        buffer.validate_and_handle()
    else:
        buffer.newline()


class _LastingHistory(FileHistory):
    def store_string(self, string: str) -> None:
        with contextlib.suppress(OSError, UnicodeError):  # a full disk must not cost the session
            super().store_string(string)


def _history() -> History:
    try:
        path = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state", "tabled", "history")
        path.parent.mkdir(parents=True, exist_ok=True)
        os.close(os.open(path, os.O_RDWR | os.O_CREAT, 0o600))
    except (OSError, RuntimeError):
        return InMemoryHistory()
    return _LastingHistory(path)
