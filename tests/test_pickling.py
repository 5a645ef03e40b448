import ast
import copy
import datetime
import io
import pickle
from pathlib import Path

import pytest

import tabled
from tabled import Term, Truth, Var

FORMAT_1 = Path(__file__).parent / "fixtures" / "engine_format_1.txt"
FIRST_PICKLE = FORMAT_1.with_name("first_release.pickle")

MODULE = """
:- module(higher, [twice/2]).
:- meta_predicate(twice(1, ?)).
twice(Goal, X) :- call(Goal, X), hidden(X).
hidden(_).
"""
PROGRAM = """
:- op(700, xfx, likes), op(0, yfx, mod), op(200, xfy, *).
:- hilog symbol.
:- table path/2 as incremental, win/1, far/2 as subsumptive.
:- table cost(_, min), total(sum).
:- table_index(indexed/2, [1, 0]).
:- dynamic edge/2 as incremental.
:- dynamic empty/1.
:- multifile shared/1.
path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).
edge(a, b). edge(b, c).
far(X, Y) :- path(X, Y).
indexed(X, Y) :- path(X, Y).
win(X) :- tnot(win(X)).
cost(a, 3). cost(a, 2).
total(N) :- member(N, [1, 1, 2]).
ann likes [1.5, -0.0, 100000000000000000000000, 'é\\n', [], f(X, _, X)|_].
symbol(1).
shared(X) :- ( X = 1, ! ; X = 2 ).
words --> [a], words ; [].
"""


def build():
    engine = tabled.Engine(memory_limit=64 << 20)
    engine.consult_text(MODULE)
    engine.consult_text(PROGRAM)
    engine.once("set_prolog_flag(double_quotes, atom), asserta(edge(z, a))")
    return engine


def check(engine):
    def rows(goal):
        return list(engine.solve(goal).rows())

    assert rows("edge(X, _)") == [("z",), ("a",), ("b",)]
    assert sorted(rows("path(a, X)")) == sorted(rows("far(a, X)")) == [("b",), ("c",)]
    assert rows("indexed(b, X), cost(a, C), total(T), shared(S)") == [("c", 2, 4, 1)]
    assert engine.truth("win(1)") is Truth.UNDEFINED
    assert (
        str(rows("ann likes X")[0][0]) == "[1.5,-0.0,100000000000000000000000,'é\\n',[],f(_G1,_G2,_G1)|_G3]"
    )
    assert rows("apply(symbol, X), symbol(Y), phrase(words, [a, a])") == [(1, 1)]
    assert rows('X = "text", \\+ empty(_), \\+ current_op(_, _, mod), 1*2*3 = 1*(2*3)') == [("text",)]
    assert rows("assertz(other:own(7)), other:(higher:true), twice(other:own, X)") == [(7,)]
    assert rows("assertz(edge(c, d)), path(b, X), X == d") == [("d",)]
    assert (engine.explain("path(a, b)").file, engine.explain("path(a, b)").line) == ("<text>", 11)
    with pytest.raises(tabled.ExistenceError):
        rows("hidden(_)")
    with pytest.raises(tabled.PrologError, match="static"):
        rows("assertz(shared(3))")


def test_a_copy_has_the_program_and_no_tables():
    engine = build()
    engine.once("path(a, _)")
    twin = pickle.loads(pickle.dumps(engine))
    assert twin.tables() == []
    check(twin)
    check(engine)  # and it has not seen what the twin's check asserted


def test_format_1_stays_readable():
    """Never regenerate the fixture: it is what users have on their disks."""
    engine = tabled.Engine.__new__(tabled.Engine)
    engine.__setstate__(ast.literal_eval(FORMAT_1.read_text("utf-8")))
    check(engine)


def test_a_pickle_names_no_class_but_the_engine():
    class Strict(pickle.Unpickler):
        def find_class(self, module, name):
            assert (module, name) == ("tabled.engine", "Engine")
            return tabled.Engine

    check(Strict(io.BytesIO(pickle.dumps(build()))).load())


def test_a_later_format_is_refused():
    data = tabled.Engine().__getstate__() | {"format": 2}
    with pytest.raises(ValueError, match="format 2"):
        tabled.Engine.__new__(tabled.Engine).__setstate__(data)


def test_options_survive():
    engine = tabled.Engine(strategy="sltnf", tabling="subsumptive", memory_limit=8 << 20, sandbox=True)
    engine.once("set_prolog_flag(unknown, fail)")
    twin = copy.deepcopy(engine)
    assert twin.__getstate__() == engine.__getstate__()
    assert twin.__getstate__()["options"]["strategy"] == "sltnf"
    assert twin.once("py_call(len([]), _)") is None


def test_functions_and_objects_go_with_it(engine):
    day = datetime.date(2024, 2, 29)
    engine.predicate("year", inputs=1, outputs=1)(datetime.date.toordinal)
    engine.add_facts("p", [(day, ("compound", 1), Term("f", (Var("X"), None)))])
    twin = pickle.loads(pickle.dumps(engine))
    answer = twin.once("p(D, T, f(_, N)), year(D, Y)", D=day)
    assert answer == {"T": ("compound", 1), "N": None, "Y": day.toordinal()}


def test_a_copy_consults_a_file_again_in_place(engine, tmp_path):
    file = tmp_path / "main.P"
    (tmp_path / "part.P").write_text("q(1).")
    file.write_text(":- table p/1. p(1). gone. :- include(part).")
    engine.consult(file)
    twin = copy.copy(engine)
    file.write_text("p(2). p(2). :- include(part).")
    twin.consult(file)
    assert list(twin.solve("p(X), q(Y)").rows()) == [(2, 1), (2, 1)]
    with pytest.raises(tabled.ExistenceError):
        twin.once("gone")


@pytest.mark.slow
def test_deep_and_shared_terms(engine):
    engine.consult_text("double(0, leaf) :- !. double(N, f(T, T)) :- M is N - 1, double(M, T).")
    engine.once("double(200, _T), numlist(1, 50000, _L), assertz(p(_T, [_|_L]))")
    assert pickle.loads(pickle.dumps(engine)).once("p(f(_T, _T), _L), length(_L, N)") == {"N": 50001}


def test_a_pickle_from_the_first_release_stays_readable():
    """Never regenerate this fixture either. It holds one of each thing whose pickle is promised to last."""
    engine, term, answer, undefined, error = pickle.loads(FIRST_PICKLE.read_bytes())
    assert term == Term("f", (Var("X"), [1, 2.5, "é"], (1, 2), Term("g", (None,))))
    assert (answer, answer.truth) == ({"T": term}, Truth.TRUE)
    assert list(map(str, undefined.residual)) == ["win(1):-tnot win(1)"]
    assert (type(error), error.line, error.column) == (tabled.PrologSyntaxError, 1, 3)
    assert engine.once("due(Day, T), ordinal(Day, N)") == {
        "Day": datetime.date(2024, 2, 29),
        "T": (Term("f", (1,)),),
        "N": 738945,
    }
    check(engine)
