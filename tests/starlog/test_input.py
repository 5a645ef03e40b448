"""Input tuples, and the options of a run."""

import itertools
from decimal import Decimal
from fractions import Fraction

import pytest

from tabled.errors import PrologError
from tabled.starlog import Program, files
from tabled.terms import Term, Var

ECHO = "out(T, X) <- in(T, X)."


def test_every_form_of_input(model):
    items = [
        ("in", 0.1, "A b"),
        ("in", Fraction(1, 3), [1, Decimal("2.5")]),
        Term("in", (1, Term("f", ("x",)))),
        "in(2, -3)\n",
        "% A comment.",
        "",
        "in(2.5, 'c, d'). in(8/3, 1.0).",
        *Program("in(4, e).").run(),
    ]
    assert model(ECHO, input=items, show="out") == [
        "out(0.1,'A b')",
        "out(1/3,[1,2.5])",
        "out(1,f(x))",
        "out(2,-3)",
        "out(2.5,'c, d')",
        "out(8/3,1)",
        "out(4,e)",
    ]


@pytest.mark.parametrize("selection", ["ev", "pi"])
@pytest.mark.parametrize("extra", ["", " always(T) <- T >= 0."])
def test_endless_input_is_read_only_as_far_as_it_is_needed(model, selection, extra):
    times = itertools.count()
    stream = (("in", time, "x") for time in times)
    assert model(ECHO + extra, input=stream, first=5, show="out", selection=selection)[-1] == "out(4,x)"
    assert next(times) < 10


def test_all_input_at_one_time_arrives_before_a_negation_is_decided(model):
    items = [("a", 1, "x"), ("a", 1, "y"), ("b", 1, "x")]
    assert model("p(T, X) <- a(T, X), not(b(T, X)).", input=iter(items), show="p") == ["p(1,y)"]


@pytest.mark.parametrize(
    ("item", "message"),
    [
        ("in(0, a)", r"input must be in time order, and in\(0,a\) goes back"),
        ("in(a, a)", "is not a number"),
        ("inn(2, a)", "does not mention inn/2"),
        ("in(2, X)", "input is ground tuples"),
        ("in(2, a) <- p(1).", "input is ground tuples"),
        ("in(2, a", "syntax error"),
        ("in(2, " + "1+" * 3000 + "1)", "nested too deeply"),
        (("in", 2, None), "None is not a finite number"),
        (("in", 2, True), "True is not a finite number"),
        (("in", float("nan"), 1), "nan is not a finite number"),
        (Term("in", (2, Var("X"))), "ground Term"),
        ((2, "a"), r"\(name, time, ...\)"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_names_its_line(model, item, message):
    with pytest.raises(PrologError, match=f"^<input>:2:.*{message}"):
        model(ECHO, input=["in(1, a)", item])


@pytest.mark.parametrize("small", [0, 1000], ids=["streamed", "whole"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_files(model, tmp_path, monkeypatch, small, encoding, newline):
    monkeypatch.setattr(files, "_SMALL_FILE", small)
    (tmp_path / "in").write_bytes(f"in(1, café).{newline}in(2, b).".encode(encoding))
    assert model(ECHO, input=tmp_path / "in", show="out") == ["out(1,café)", "out(2,b)"]


def test_a_streamed_file_in_a_code_page_is_refused(model, tmp_path, monkeypatch):
    monkeypatch.setattr(files, "_SMALL_FILE", 0)
    (tmp_path / "in").write_bytes("in(1, a).\nin(2, café).".encode("cp1252"))
    with pytest.raises(PrologError, match="in:2: this line is not UTF-8"):
        model(ECHO, input=tmp_path / "in")


def test_show_takes_names_and_arities(model):
    assert model("p(1). p(1, a). q(1).", show=["p/2", "q"]) == ["p(1,a)", "q(1)"]
    with pytest.raises(PrologError, match=r"no predicate r to show \(the program has p/1\)"):
        model("p(1).", show="r")


@pytest.mark.parametrize("options", [{"until": "5"}, {"until": float("nan")}, {"selection": "all"}])
def test_bad_options(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        Program("p(1).").run(**options)


def test_runs_are_independent():
    program = Program("p(0). p(T + 1) <- p(T), not(p(T - 5)).")
    pairs = list(zip(program.run(), program.run(), strict=True))
    assert len(pairs) == len(set(itertools.chain(*pairs))) == 6
