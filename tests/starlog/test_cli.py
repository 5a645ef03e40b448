"""The starlog command."""

import subprocess
import sys

import pytest

from tabled.starlog.cli import main


@pytest.fixture
def starlog(capsys, examples, monkeypatch):
    monkeypatch.chdir(examples)

    def run(*arguments):
        status = main(list(map(str, arguments)))
        captured = capsys.readouterr()
        return status, captured.out.splitlines(), captured.err

    return run


@pytest.fixture
def start(examples):
    def start(name, *options):
        command = [
            sys.executable,
            "-Wignore::RuntimeWarning",
            "-m",
            "tabled.starlog",
            examples / name,
            *options,
        ]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        return subprocess.Popen(command, cwd=examples.parents[2], text=True, **pipes)

    return start


def test_println_is_the_output_if_there_is_any(starlog):
    assert starlog("maximum.star", "--input", "maximum.input") == (
        0,
        ["max(1,13)", "max(7,23)", "max(10,42)"],
        "",
    )


def test_println_is_written_without_quotes(starlog, tmp_path):
    (tmp_path / "hello.star").write_text("println(2, 'Bye', 0.5). println(1, \"Hello, world\"). println(3).")
    assert starlog(tmp_path / "hello.star") == (0, ["Hello, world", "Bye 0.5", "3"], "")


def test_everything_is_the_output_otherwise(starlog):
    assert starlog("assignment.star")[1] == [
        "set(1,a,v)",
        "val([1,3),a,v)",
        "set(3,a,w)",
        "val([3,+inf),a,w)",
    ]


def test_options(starlog):
    options = [
        "--until",
        "7/2",
        "--show",
        "prime",
        "--show",
        "candidate/1",
        "--selection",
        "pi",
        "--no-collect",
    ]
    assert starlog("sieve.star", *options) == (
        0,
        ["candidate(2)", "prime(2)", "candidate(3)", "prime(3)"],
        "",
    )


def test_a_predicate_that_nothing_defines_gets_a_warning(starlog):
    warning = "starlog: warning: nothing defines input/2, and there is no --input\n"
    assert starlog("maximum.star") == (0, [], warning)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.star"], "does not exist"),
        (["."], "directory"),
        (["maximum.star", "--input", "absent"], "does not exist"),
        (["maximum.star", "--input", "."], "directory"),
        (["maximum.star", "--input", "sieve.star"], "sieve.star:4: the program does not mention candidate/1"),
        (["sieve.star", "--show", "primes"], "no predicate primes"),
    ],
)
def test_errors_are_messages(starlog, arguments, message):
    status, lines, error = starlog(*arguments)
    assert (status, lines) == (2, [])
    assert error.startswith("starlog: ")
    assert message in error


def test_a_bad_time_is_a_usage_error(starlog, capsys):
    with pytest.raises(SystemExit, match="2"):
        starlog("sieve.star", "--until", "soon")
    assert "expected a number, found 'soon'" in capsys.readouterr().err


def test_standard_input_is_answered_as_it_arrives(start):
    with start("maximum.star", "--input", "-") as process:
        process.stdin.write("input(1, 13).\ninput(4, 20).\n")
        process.stdin.flush()
        assert process.stdout.readline() == "max(1,13)\n"
        process.stdin.close()
        assert (process.stdout.read(), process.stderr.read(), process.wait()) == ("max(4,20)\n", "", 0)


def test_a_closed_pipe_ends_an_infinite_model_quietly(start):
    with start("hamming.star") as process:
        assert process.stdout.readline() == "hamming(1)\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 0)
