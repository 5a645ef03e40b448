"""What only a real process shows: locales, pipes and signals."""

import os
import signal
import subprocess
import sys
from subprocess import PIPE

import pytest

ASCII_LOCALE = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}


@pytest.fixture
def start(environment):
    def start(*arguments, env=None, stdout=PIPE):
        command = [sys.executable, "-m", "tabled", *arguments]
        return subprocess.Popen(
            command, stdin=PIPE, stdout=stdout, stderr=PIPE, env=environment | (env or {})
        )

    return start


def test_an_ascii_locale_is_taken_for_utf8(start):
    assert start("--query", "X = é".encode(), env=ASCII_LOCALE).communicate() == ("X = é\n".encode(), b"")
    assert start(env=ASCII_LOCALE).communicate("X = 日本.".encode()) == ("X = 日本.\n".encode(), b"")


@pytest.mark.parametrize(("encoding", "end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")])
def test_piped_queries_as_people_save_them(start, encoding, end):
    queries = f"X = é ; X = b.{end};{end}".encode(encoding)
    assert start(env=ASCII_LOCALE).communicate(queries) == ("X = é ;\nX = b.\n".encode(), b"")


def test_in_a_legacy_locale_text_is_escaped_and_data_is_utf8(start):
    latin = {"PYTHONIOENCODING": "latin-1"}
    assert start("--query", r"X = 'é\x65E5\'", env=latin).communicate() == (b"X = \xe9\\u65e5\n", b"")
    out, _ = start("--query", r"X = '\x65E5\'", "--format", "json", env=latin).communicate()
    assert out.decode() == '{"X": "日"}\n'


@pytest.mark.parametrize(
    ("arguments", "status"),
    [(["--query", "repeat"], 0), (["-g", "repeat, catch(writeln(true), _, true), fail"], 141)],
)
def test_a_closed_pipe_ends_the_command_quietly(start, arguments, status):
    with start(*arguments) as process:
        assert process.stdout.readline() == b"true\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", status)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_lost_output_is_an_error(start):
    with open("/dev/full", "wb") as full:
        process = start("--query", "true", stdout=full)
    assert process.communicate()[1].startswith(b"Error: cannot write to standard output")
    assert process.returncode == 2


def test_ctrl_c_ends_a_goal(start):
    process = start("-g", "writeln(started), flush_output, repeat, fail")
    process.stdout.readline()
    process.send_signal(signal.SIGINT)
    assert (process.communicate()[1], process.returncode) == (b"Interrupted.\n", 130)


def test_only_a_terminal_pays_for_the_editor(start):
    out, imports = start(env={"PYTHONPROFILEIMPORTTIME": "1"}).communicate(b"true.")
    assert out == b"true.\n"
    assert b"tabled.cli.toplevel" in imports
    assert b"prompt_toolkit" not in imports
    assert b"pygments" not in imports
