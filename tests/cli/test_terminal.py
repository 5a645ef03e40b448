"""The prompt on a pseudo-terminal, as a terminal emulator shows it."""

import re
import sys

import pexpect
import pyte
import pytest

UP, CTRL_C, CTRL_D = "\x1b[A", "\x03", "\x04"


class Terminal:
    def __init__(self, arguments, environment):
        command = ["-m", "tabled", *arguments]
        self.child = pexpect.spawn(sys.executable, command, env=environment, dimensions=(50, 100))
        self.child.delaybeforesend = None
        self.screen = pyte.Screen(100, 50)
        self.screen.write_process_input = self.child.send
        self.stream = pyte.ByteStream(self.screen)

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self.screen.display).rstrip()

    def until(self, pattern):
        while not re.search(pattern, self.text):
            try:
                self.stream.feed(self.child.read_nonblocking(65536, timeout=60))
            except (pexpect.TIMEOUT, pexpect.EOF):
                pytest.fail(f"expected {pattern!r}, but the screen shows:\n{self.text}")

    def type(self, keys, then):
        """Send keys, and wait until the screen ends with some text."""
        self.child.send(keys)
        self.until(re.escape(then) + r"\Z")


@pytest.fixture
def start(environment):
    terminals = []

    def start(*arguments, **settings):
        terminals.append(Terminal(arguments, environment | settings))
        terminals[-1].until(r"\?-\Z")
        return terminals[-1]

    yield start
    for terminal in terminals:
        terminal.child.close(force=True)


def test_answers_one_key_at_a_time(start):
    terminal = start("game")
    terminal.type("move(X, _).\r", then="X = a")
    terminal.type(";", then="X = a ;\nX = b")
    terminal.type(" ", then="X = a ;\nX = b ;\nX = c.\n\n?-")
    terminal.type("between(1, 3, N).\r", then="N = 1")
    terminal.type("?", then="Enter to stop.\nN = 1")
    terminal.type("\r", then="N = 1.\n\n?-")
    terminal.type("move(_, Y).\raZ = 1.\r", then="Y = b ;\nY = a ;\nY = d.\n\n?- Z = 1.\nZ = 1.\n\n?-")
    terminal.child.send(CTRL_D)
    terminal.child.expect(pexpect.EOF)
    assert terminal.child.wait() == 0


def test_a_query_of_several_lines_is_highlighted_and_remembered(start):
    terminal = start()
    terminal.type("X =\r", then="?- X =\n|")
    terminal.type("42.\r", then="?- X =\n|  42.\nX = 42.\n\n?-")
    assert (terminal.screen.buffer[2][3].fg, terminal.screen.buffer[3][3].fg) == ("brown", "cyan")
    start().type(UP, then="?- X =\n|  42.")


def test_consult_complete_and_make(start, folder):
    terminal = start()
    terminal.type("[ga\t", then="?- [game")
    terminal.type("].\r", then="true.\n\n?-")
    terminal.type("mov\t", then="?- move(")
    terminal.type("c, Y).\r", then="Y = d.\n\n?-")
    (folder / "game.P").write_text("move(c, elsewhere).\n")
    terminal.type("make.\r", then="true.\n\n?-")
    terminal.type("move(c, Y).\r", then="Y = elsewhere.\n\n?-")


def test_ctrl_c_stops_the_query_and_keeps_the_program(start):
    terminal = start("game")
    terminal.type("win(c), repeat, fail.\r", then=" MB")
    terminal.until(r"\n% \d+ s, \d+ tables, 1 answer, \d+ MB\Z")
    terminal.type(CTRL_C, then="Interrupted.\n\n?-")
    assert "MB" not in terminal.text
    terminal.type("half typed", then="?- half typed")
    terminal.type(CTRL_C, then="?- half typed\n?-")
    terminal.type("win(c).\r", then="?- win(c).\ntrue.\n\n?-")


def test_a_long_load_shows_its_place_and_can_be_stopped(start, folder):
    (folder / "slow.P").write_text("early.\n:- repeat, fail.\n")
    terminal = start()
    terminal.type("[slow].\r", then="MB, loading slow.P:2")
    terminal.type(CTRL_C, then="Interrupted.\n\n?-")
    terminal.type("early.\r", then="true.\n\n?-")


def test_a_program_can_read_from_the_terminal(start):
    terminal = start()
    terminal.type("write(name), write(:), read(X).\r", then="\nname:")
    terminal.type("ann.\r", then="name:ann.\nX = ann.\n\n?-")


def test_clauses_can_be_typed(start):
    terminal = start()
    terminal.type("[user].\r", then="\n|:")
    terminal.type("typed(1).\r", then="|: typed(1).\n|:")
    terminal.type("end_of_file.\r", then="true.\n\n?-")
    terminal.type("typed(X).\r", then="X = 1.\n\n?-")


def test_a_dumb_terminal_gets_a_plain_prompt(start):
    terminal = start("game", TERM="dumb")
    terminal.type("move(X, _).\r", then="X = a")
    terminal.type(";\r", then="X = a ;\nX = b")
    terminal.type("\r", then="X = b\n\n?-")
