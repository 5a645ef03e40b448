import pickle

import pytest

from tabled.errors import (
    ExistenceError,
    FlounderError,
    PrologError,
    PrologSyntaxError,
    ResourceError,
    error_for,
    iso_error,
)
from tabled.syntax.parser import read_term
from tabled.terms import Term, Var

BALLS = {
    "error(instantiation_error, context((is)/2, _))": (
        PrologError,
        "(is)/2: instantiation error: an argument is not sufficiently instantiated",
    ),
    "error(uninstantiation_error(s), _)": (
        PrologError,
        "uninstantiation error: expected an unbound variable, found s",
    ),
    "error(type_error(integer, 'A'), context(arg/3, 'first argument'))": (
        PrologError,
        "arg/3: type error: expected an integer, found 'A' (first argument)",
    ),
    "error(type_error(evaluable, foo/0), _)": (
        PrologError,
        "type error: foo/0 is not an arithmetic function",
    ),
    "error(domain_error(not_less_than_zero, -1), context(_, _))": (
        PrologError,
        "domain error: expected a number not less than zero, found -1",
    ),
    "error(existence_error(procedure, p/1), _)": (ExistenceError, "unknown procedure p/1"),
    "error(existence_error(source_sink, 'a.P'), _)": (ExistenceError, "file 'a.P' does not exist"),
    "error(permission_error(modify, static_procedure, p/1), _)": (
        PrologError,
        "permission error: cannot modify static procedure p/1",
    ),
    "error(representation_error(max_arity), _)": (
        PrologError,
        "representation error: a term would have too many arguments",
    ),
    "error(representation_error(mine), _)": (
        PrologError,
        "representation error: a value is beyond the limits of mine",
    ),
    "error(permission_error(input, stream, out), _)": (
        PrologError,
        "permission error: cannot read from stream out",
    ),
    "error(evaluation_error(zero_divisor), _)": (PrologError, "arithmetic error: division by zero"),
    "error(resource_error(memory), _)": (ResourceError, "out of memory"),
    "error(resource_error(time), _)": (ResourceError, "time limit exceeded"),
    "error(syntax_error(illegal_number), _)": (PrologSyntaxError, "syntax error: illegal number"),
    "error(floundered(p(X)), _)": (FlounderError, "floundering: tnot/1 needs a ground goal, found p(X)"),
    "error(type_error(f(x), 1), my/1)": (PrologError, "type error: expected f(x), found 1 (my/1)"),
    "error(existence_error(argument, 2, f(1)), _)": (ExistenceError, "f(1) has no argument 2"),
    "error(format('too few arguments'), _)": (PrologError, "format error: too few arguments"),
    "error(assertion_failed(1 > 2), _)": (PrologError, "assertion failed: 1>2"),
    "error(mine, _)": (PrologError, "unhandled exception: error(mine,_)"),
    "error(resource_error(a, b), _)": (PrologError, "unhandled exception: error(resource_error(a,b),_)"),
    "[oops]": (PrologError, "unhandled exception: [oops]"),
}


@pytest.mark.parametrize("text", BALLS)
def test_class_and_sentence_survive_pickling(text):
    ball = read_term(text).term
    for error in (error_for(ball), pickle.loads(pickle.dumps(error_for(ball)))):
        assert (type(error), str(error)) == BALLS[text]
        assert error.term == ball


def test_a_given_message_is_kept():
    error = pickle.loads(pickle.dumps(ResourceError("ball", "in my words")))
    assert (error.term, str(error), repr(error)) == ("ball", "in my words", "ResourceError('in my words')")


def test_iso_error_builds_the_term():
    assert str(iso_error("instantiation_error").term) == "error(instantiation_error,_)"
    assert str(iso_error("type_error", "atom", 1, message="why").term) == (
        "error(type_error(atom,1),context(_,why))"
    )


def test_huge_culprits_are_abbreviated():
    shared = "a"
    for _ in range(5000):
        shared = Term("f", (shared, shared))
    for culprit in (shared, list(range(100_000)), "a" * 100_000, 7**100_000, Var("X" * 1000)):
        message = str(iso_error("type_error", "float", culprit))
        assert len(message) < 250
        assert message.endswith("...")


def test_syntax_error_shows_its_place_even_after_being_thrown():
    error = PrologSyntaxError.at("bad", "one.\n\ttwo three\nfour", 10, "f.P")
    for each in (error, pickle.loads(pickle.dumps(error)), error_for(error.term)):
        assert (each.file, each.line, each.column) == ("f.P", 2, 6)
        assert str(each) == "f.P:2:6: syntax error: bad\n     two three\n         ^"


def test_a_long_line_is_cut_around_the_caret():
    _, line, caret = str(PrologSyntaxError.at("bad", "a" * 5000 + "X" + "b" * 5000, 5000)).split("\n")
    assert len(line) < 160
    assert line[caret.index("^")] == "X"


def test_the_caret_allows_for_wide_and_control_characters():
    _, line, caret = str(PrologSyntaxError.at("bad", "日本\x1bX", 3)).split("\n")
    assert (line, caret) == ("    日本?X", "         ^")
