import pytest

from tabled.cli.options import parse_arguments

DRAW = "%   win(a) :- tnot(win(b)).\n%   win(b) :- tnot(win(a)).\n"


@pytest.mark.parametrize("strategy", ["slg", "sltnf"])
@pytest.mark.parametrize("option", ["-g", "--query"])
@pytest.mark.parametrize(
    ("goal", "status"),
    [("win(c)", 0), ("win(X)", 0), ("win(d)", 1), ("X is a", 2), ("a b", 2), ("win(a)", 3)],
)
def test_exit_status(run, strategy, option, goal, status):
    assert run("game", "--strategy", strategy, option, goal).status == status


def test_a_goal_runs_once_and_prints_nothing_itself(run):
    assert run("-g", "member(X, [a,b]), write(X)") == (0, "a", "")


def test_goals_stop_at_the_first_that_is_not_true(run):
    assert run("-g", "write(a)", "-g", "fail", "-g", "write(b)") == (1, "a", "false: fail\n")


def test_an_undefined_goal_says_why(run):
    assert run("game", "-g", "win(a)") == (3, "", f"undefined: win(a)\n{DRAW}")
    assert run("game", "--query", "win(a)") == (3, f"undefined\n{DRAW}", "")


def test_query_prints_every_answer_on_a_line_of_its_own(run):
    assert run("game", "--query", "move(X, _), write(hi)").out == "hi\nX = a\nhi\nX = b\nhi\nX = c\n"
    assert run("--query", "fail").out == "false\n"
    assert run("--query", "X = Y, Z = (a :- b), _Hidden = 1").out == "Y = X, Z = (a:-b)\n"


def test_answers_use_the_current_operators(run):
    assert run("-g", "op(200, xfx, likes)", "--query", "X = likes(a, b)").out == "X = a likes b\n"
    assert run("-g", "op(200, xfx, likes)", "--query", "X = likes").out == "X = (likes)\n"


def test_answers_before_an_error_are_kept(run):
    status, out, err = run("--query", "member(N, [1, 0]), X is 1 // N")
    assert (status, out) == (2, "N = 1, X = 1\n")
    assert "division by zero" in err


def test_halt_gives_the_status(run):
    assert run("-g", "write(a), catch(halt(7), _, true)") == (7, "a", "")
    assert run(stdin="halt.\nwrite(no).\n") == (0, "", "")


def test_a_program_with_errors_is_not_run_and_all_are_shown(run, folder):
    (folder / "bad.P").write_text("a(.\nb.\nc d.\n:- nothing_of_the_kind.\n")
    status, out, err = run("bad", "missing", "-g", "write(ran)")
    assert (status, out) == (2, "")
    errors = [line for line in err.splitlines() if line.startswith("Error: ")]
    assert len(errors) == 4
    assert errors[0].startswith("Error: bad.P:1:3: syntax error")
    assert errors[1].startswith("Error: bad.P:3:3: syntax error")
    assert "nothing_of_the_kind/0" in errors[2]
    assert "bad.P:4" in err
    assert errors[3] == "Error: file missing does not exist"


def test_a_script_gets_no_prompt(run, folder):
    (folder / "script.P").write_text(":- initialization(main, main).\nmain :- write(hello).\n")
    assert run("script", stdin="write(prompt).") == (0, "hello", "")


def test_the_timeout_covers_goals_and_directives(run, folder):
    (folder / "loop.P").write_text(":- repeat, fail.\n")
    for arguments in (["-g", "repeat, fail"], ["--query", "repeat"], ["loop", "-g", "true"]):
        status, _, err = run("--timeout", "0.05", *arguments)
        assert status == 2
        assert err.startswith("Error: time limit exceeded")


def test_the_memory_limit_is_applied(run):
    status, _, err = run("--memory-limit", "2M", "-g", "functor(_, f, 1000000)")
    assert status == 2
    assert "out of memory" in err


def test_an_answer_too_large_to_print_is_an_error(run, folder):
    (folder / "t.P").write_text("t(0, a) :- !.\nt(N, f(T, T)) :- M is N - 1, t(M, T).\n")
    assert run("t", "--query", "t(60, X)") == (2, "", "Error: out of memory (X is too large to print)\n")


def test_a_sandbox_still_consults_the_files_it_is_given(run, folder):
    assert run("--sandbox", "game", "-g", "win(c)").status == 0
    assert run("--sandbox", "-g", "open(made, write, _)").status == 2
    assert not (folder / "made").exists()


def test_a_bug_is_reported_without_a_traceback(run, monkeypatch):
    monkeypatch.setattr("tabled.Engine.solve", lambda *_, **__: {}["key"])
    for status, result in ((2, run("-g", "true")), (0, run(stdin="true."))):
        assert result.status == status
        assert result.err.startswith("Error: this is a bug in tabled: KeyError('key')")


def test_version(run):
    status, out, _ = run("--version")
    assert (status, out.split()[0]) == (0, "tabled")


@pytest.mark.parametrize(
    ("text", "size"), [("512M", 512 << 20), ("1.5g", 3 << 29), ("64 MiB", 64 << 20), ("2000000", 2_000_000)]
)
def test_sizes(text, size):
    assert parse_arguments(["--memory-limit", text]).memory_limit == size


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("--memory-limit lots", "expected a size such as 512M"),
        ("--memory-limit 512", "512 bytes is less than"),
        ("--timeout nan", "expected a positive number of seconds"),
        ("--timeout 0", "expected a positive number of seconds"),
        ("--format csv", "--format needs --query"),
        ("--query a --query b", "only one --query"),
    ],
)
def test_bad_arguments(run, arguments, complaint):
    status, _, err = run(*arguments.split())
    assert status == 2
    assert complaint in err
