import builtins
import io
import itertools
import os
import sys

import pytest

import tabled
from tabled import Term, Var
from tabled.builtins.registry import catalogue

ESCAPES = [
    "open(canary, write, _)",
    "consult(canary)",
    "[canary]",
    "use_module(canary)",
    "use_module(library('../canary'))",
    "import(from(secret/1, canary))",
    "canary:secret(_)",
    "include(canary)",
    "load_csv(canary, row/1)",
    "data_records(canary, read, _)",
    "tell(canary)",
    "delete_file('canary.P')",
    "getenv(canary, _)",
    "py_call(os:stat(canary))",
    "py_iter(os:listdir(canary), _)",
    "get_char(_)",
    "read(user_input, _)",
    "halt",
    "halt(1)",
]
DISGUISES = [
    ":- {}.",
    ":- initialization({}).",
    ":- if({}). :- endif.",
    ":- G = {}, call(call, G).",
    ":- system:{}.",
    ":- assertz((go :- {})), go.",
    ":- module(m, []). go :- {}. :- go.",
    ":- table go/0. go :- {}. :- tnot(go).",
    ":- table go(lattice(j/3)). go(1). go(2). j(_, _, 3) :- {}. :- go(_).",
    "term_expansion(a, b) :- {}. a.",
    "term_expansion(a, (:- {})). a.",
    ":- phrase({{{}}}, []).",
    ":- setup_call_cleanup(true, true, {}).",
    ":- explain({}).",
    ":- trace, findall(_, {}, _).",
]
# These run no goal in any engine today, and must not become a way out if that changes.
DEAD_ENDS = [
    ":- assertz((system:go :- {})), system:go.",
    "portray(_) :- {}. :- format('~p', [a]), print(a).",
    ":- format('~@', [{}]).",
]


@pytest.fixture
def touched(tmp_path, monkeypatch):
    """What has been done to a file, a variable or an input stream that is there to be left alone."""
    touched = []
    (tmp_path / "canary.P").write_text("secret(1).\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("canary", "secret")

    def watch(owner, name):
        function = getattr(owner, name)

        def watched(*arguments, **options):
            if any(isinstance(path, str) and "canary" in os.path.basename(path) for path in arguments[:2]):
                touched.append(name)
            return function(*arguments, **options)

        monkeypatch.setattr(owner, name, watched)

    class Input(io.StringIO):
        def readline(self, *size):
            touched.append("stdin")
            return super().readline(*size)

    watch(builtins, "open")
    watch(type(os.environ), "__getitem__")
    for name in ("open", "stat", "lstat", "remove", "listdir", "scandir", "mkdir", "rename", "system"):
        watch(os, name)
    monkeypatch.setattr(sys, "stdin", Input("secret.\n"))
    return touched


def attempt(touched, action, *arguments, **options):
    try:
        action(*arguments, **options)
    except tabled.PrologError:
        pass
    except SystemExit:
        touched.append("halt")


@pytest.mark.parametrize("goal", [goal for goal in ESCAPES if "library" not in goal])
def test_outside_a_sandbox_each_escape_is_noticed(goal, touched):
    attempt(touched, tabled.Engine().consult_text, f":- {goal}.")
    assert touched


@pytest.mark.parametrize("disguise", DISGUISES)
def test_outside_a_sandbox_each_disguise_runs_its_goal(disguise, touched):
    attempt(touched, tabled.Engine().consult_text, disguise.format("getenv(canary, _)"))
    assert touched


@pytest.mark.slow
@pytest.mark.parametrize("disguise", DISGUISES + DEAD_ENDS)
def test_no_goal_escapes_however_it_is_built(disguise, touched):
    for goal in ESCAPES:
        attempt(touched, tabled.Engine(sandbox=True).consult_text, disguise.format(f"({goal})"))
        assert touched == [], goal


@pytest.mark.slow
def test_nothing_in_the_catalogue_escapes(touched):
    values = [
        "canary",
        ["canary"],
        Var("_"),
        Term("from", (Term("/", ("secret", 1)), "canary")),
        "user_input",
    ]
    for name, arity in catalogue():
        if not name.startswith("$"):
            engine = tabled.Engine(sandbox=True)
            for first, rest in itertools.product(values, ["canary", Var("_"), []] if arity > 1 else [None]):
                goal = Term(name, [first, *[rest] * arity][:arity])
                attempt(touched, engine.once, "Goal, fail", Goal=goal, timeout=0.002)
            assert touched == [], (name, arity)


def test_the_host_can_still_consult_and_register(touched):
    engine = tabled.Engine(sandbox=True)
    engine.consult("canary")
    engine.predicate("double", inputs=1, outputs=1)(lambda n: 2 * n)
    assert engine.once("secret(X), double(X, Y)") == {"X": 1, "Y": 2}
    with pytest.raises(tabled.ExistenceError, match="sandbox"):
        engine.once("halt")


def test_an_object_cannot_be_called_or_looked_into():
    calls = []
    engine = tabled.Engine(sandbox=True)
    for goal in ("call(F)", "call(F, 1)", "F:append(1)", "_ is F", "py_call(F:'__call__'(1))"):
        with pytest.raises(tabled.PrologError):
            engine.once(goal, F=calls.append)
    assert calls == []


@pytest.mark.parametrize("name", ["$derive_answers", "$explore_calls", "$proof_text", "$untraced", "$traced"])
def test_the_explainers_own_predicates_refuse_other_objects(name):
    arity = next(arity for each, arity in catalogue() if each == name)
    with pytest.raises(tabled.PrologError):
        tabled.Engine(sandbox=True).once("system:Goal", Goal=Term(name, [object()] * arity))


@pytest.mark.parametrize("template", ["system:{}", "assertz((go :- system:{})), go", "explain(system:{})"])
@pytest.mark.parametrize(
    "goal", ["'$add_to_bag'(99999999999, x)", "'$close_bag'(12345, _)", "'$open_bag'(_)", "'$set_delays'(x)"]
)
def test_the_predicates_that_trust_their_arguments_are_out_of_reach(template, goal):
    with pytest.raises(tabled.ExistenceError):
        tabled.Engine(sandbox=True).once(template.format(goal))
