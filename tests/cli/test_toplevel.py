"""The prompt, with piped input."""

import pytest


@pytest.mark.parametrize(
    ("stdin", "out"),
    [
        ("X = 1, Y = 'A b'.\n", "X = 1,\nY = 'A b'.\n"),
        ("fail.\n", "false.\n"),
        ("X =\n  % why.\n  'a. b'\n.\n", "X = 'a. b'.\n"),
        ("X = 1. X = 2. % two\n", "X = 1.\nX = 2.\n"),
        ("\ufeff\r\n% nothing\r\n?- X = 1.\r\nX = 2", "X = 1.\nX = 2.\n"),
        ("X = '#'.\n", "X = # .\n"),
        ("write(hi).\n", "hi\ntrue.\n"),
        ("move(X, _).\n;\n;\n;\ntrue.\n", "X = a ;\nX = b ;\nX = c.\ntrue.\n"),
        ("move(X, _).\nX = next.\n", "X = a.\nX = next.\n"),
        ("repeat.\n", "true.\n"),
        ("(X = 1 ; fail).\n;\n", "X = 1 ;\nfalse.\n"),
        ("read(X).\nfoo(1).\ntrue.\n", "X = foo(1).\ntrue.\n"),
        ("get_char(C).\nxyz\nX = 1.\n", "C = x.\nX = 1.\n"),
        (":- X = 1.\n", "X = 1.\n"),
        ("[user].\nq(end_of_file).\nq(2). end_of_file.\nq(X).\n;\n", "true.\nX = end_of_file ;\nX = 2.\n"),
        ("write(abc).\nformat('~w~4|~w', [a, b]).\n", "abc\ntrue.\na   b\ntrue.\n"),
        (
            "win(a).\n",
            "% The residual program:\n%   win(a) :- tnot(win(b)).\n%   win(b) :- tnot(win(a)).\nundefined.\n",
        ),
    ],
)
def test_dialogue(run, stdin, out):
    assert run("game", stdin=stdin) == (0, out, "")


def test_errors_do_not_end_the_session(run):
    status, out, err = run(stdin="assertz(kept).\na b.\nthrow(up).\nX = \udce9.\nkept.\n")
    assert (status, out) == (0, "true.\ntrue.\n")
    assert err.count("Error: ") == 3


def test_a_file_that_fails_to_load_shows_in_the_status(run):
    assert run("missing", stdin="true.") == (2, "true.\n", "Error: file missing does not exist\n")


def test_a_long_residual_program_is_summarised(run, folder):
    (folder / "ring.P").write_text(":- table p/1.\np(N) :- M is (N + 1) mod 50, tnot(p(M)).\n")
    lines = run("ring", stdin="p(0).").out.splitlines()
    assert lines[1] == "%   p(0) :- tnot(p(1))."
    assert lines[21:] == ["%   ... and 30 more", "undefined."]
