import io

import pytest

import tabled
from wam.layout import CLAUSE_ORIGIN


def places(engine, name, arity):
    session = engine._session
    program = session.program
    clauses = program.definition(program.symbols["user"], program.key(name, arity)).selection.clauses
    return [session.sources.place(clauses.field(clause, CLAUSE_ORIGIN)) for clause in clauses.current()]


def failure(engine, file):
    with pytest.raises(tabled.PrologError) as raised:
        engine.consult(file)
    return "\n".join([str(raised.value), *raised.value.__notes__])


@pytest.mark.parametrize(
    "goal",
    [
        *("consult(a), consult('b.pl')", "[a, b]", "consult([a, b])", "ensure_loaded([a, b])"),
        *('consult("a.P"), compile(b, [spec_off])', "load_files([a, b], [])", "[a, basics, b]"),
    ],
)
def test_ways_to_consult(engine, write, values, goal):
    write("a.P", "p(1).")
    write("b.pl", "q(X) :- p(X).")
    assert values(f"{goal}, q(X)") == ["1"]


def test_a_file_looks_beside_itself(engine, write, values):
    write("lib/main.P", ":- [helper].")
    write("lib/helper.P", "p(beside).")
    write("helper.P", "p(here).")
    assert values("consult(lib/main), p(X)") == ["beside"]


def test_ensure_loaded_loads_once_and_files_may_consult_each_other(engine, write, values):
    write("a.P", ":- assertz(ran(a)), [b].")
    write("b.P", ":- assertz(ran(b)), [a].")
    assert values("ensure_loaded(a), ensure_loaded(b), ensure_loaded('./a.P'), ran(X)") == ["a", "b"]


@pytest.mark.parametrize(
    ("goal", "error"),
    [
        ("consult(absent)", "existence_error(source_sink,absent)"),
        ("consult(_)", "instantiation_error"),
        ("consult(f(x))", "domain_error(source_sink,f(x))"),
        ("consult('a\\0\\b')", "domain_error(source_sink,'a\\x0\\b')"),
        ("include(a)", "permission_error(call,directive,include)"),
        ("initialization(true, never)", "domain_error(initialization_time,never)"),
    ],
)
def test_bad_arguments(write, error_of, goal, error):
    assert error_of(goal) == error


def test_a_long_chain_of_files_is_an_error(engine, write):
    for number in range(200):
        write(f"f{number}.P", f":- {'include' if number % 3 else 'consult'}(f{number + 1}).")
    assert "files deep" in failure(engine, "f0")


def test_initialization_waits_for_the_end(engine, write, values):
    write(
        "a.P",
        ":- initialization(log(last)). :- initialization(assertz(ran(now)), now). log(X) :- assertz(ran(X)).",
    )
    assert values("[a], initialization(log(query)), ran(X)") == ["now", "last", "query"]
    assert not engine._session.sources.has_run_main
    engine.consult_text(":- initialization(log(main), main).")
    assert engine._session.sources.has_run_main


def test_included_clauses_keep_their_places_and_go_with_the_includer(engine, write, values):
    write("a.P", "p(1).\n:- include(part).\np(4).\n")
    write("part.P", "\n\np(2).\n% comment\np(X) :-\n  X = 3.\n")
    engine.consult("a")
    assert places(engine, "p", 1) == [("a.P", 1), ("part.P", 3), ("part.P", 5), ("a.P", 3)]
    write("a.P", "p(5).")
    assert values("[a], p(X)") == ["5"]


def test_a_file_cannot_include_itself(engine, write):
    write("a.P", ":- include(b).")
    write("b.P", "\n:- include(a).")
    assert failure(engine, "a").count("it includes itself") == 1


def test_every_error_is_reported_and_the_rest_loads(engine, write, values):
    write("a.P", "p(1).\np(a b).\natom_length(a, 1).\np(2).\n:- nothing.\np(]).\n3.\np(3).\n")
    report = failure(engine, "a")
    assert [line for line in range(1, 9) if f"a.P:{line}" in report] == [2, 3, 5, 6, 7]
    assert values("p(X)") == ["1", "2", "3"]


def test_warnings(engine, write, caplog):
    write(
        "a.P",
        ":- dynamic d/1. :- discontiguous s/1.\np(X, Y, _Z).\nq(1). d(1). s(1).\nq(2).\nd(2). s(2). q(3).\n"
        ":- fail.\n:- style_check(-singleton).\nr(X).\n",
    )
    engine.consult("a")
    assert caplog.messages == [
        "Warning: a.P:2: singleton variables X, Y",
        "Warning: a.P:4: the clauses of q/1 are not together; declare it discontiguous",
        "Warning: a.P:6: the directive fail failed",
    ]


def test_compiler_directives_are_accepted(engine, values):
    engine.consult_text(
        """
        :- compiler_options([spec_off]). :- mode p(+, -). :- index p/2-2. :- index(p/2, [1, 2+1, *(1)], 101).
        :- import member/2, append/3 from basics. :- export p/2. :- use_module(library(lists)).
        p(1, 2).
        """
    )
    assert values("p(_, X)") == ["2"]


def test_a_program_may_use_the_name_of_a_declaration(engine, values):
    engine.consult_text("table(oak). include(me). :- table p/1. p(X) :- p(X). p(X) :- table(X).")
    assert values("p(X)") == ["oak"]


def test_a_table_declaration_may_follow_its_clauses(engine, values):
    engine.consult_text("p(X) :- p(X). p(1). p(1). :- table p/1.")
    assert values("p(X)") == ["1"]


def test_a_table_filled_by_a_directive_sees_later_clauses(engine, values):
    engine.consult_text(":- table p/1. p(1). :- p(_). p(2). :- findall(X, p(X), [_, _]). p(3).")
    assert sorted(values("p(X)")) == ["1", "2", "3"]


def test_conditional_compilation(engine, values):
    engine.consult_text(
        """
        :- if(fail). p(1). p(not read). :- if(throw(x)). p(2). :- else. p(3). :- endif.
        :- elif(true). p(4). :- if(p(4)). p(5). :- endif.
        :- elif(true). p(6).
        :- else. p(7).
        :- endif. p(8).
        """
    )
    assert values("p(X)") == ["4", "5", "8"]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (":- if(true).", "has no `:- endif`"),
        (":- endif.", "has no `:- if`"),
        (":- if(true). :- else. :- else. :- endif.", "cannot follow"),
    ],
)
def test_unbalanced_conditionals(engine, text, reason):
    with pytest.raises(tabled.PrologSyntaxError, match=reason):
        engine.consult_text(text)


def test_term_expansion(engine, values):
    engine.consult_text(
        """
        term_expansion(both(A, B), [p(A), p(B), (:- assertz(ran(A)))]).
        term_expansion(drop(_), []).
        term_expansion(word(W), (w --> [W])).
        both(1, 2). drop(x). p(3). word(hi).
        """
    )
    assert values("p(X) ; ran(X) ; w(X, [])") == ["1", "2", "3", "1", "[hi]"]
    assert values("expand_term(drop(1), X) ; expand_term(other, X)") == ["[]", "other"]
    assert values("expand_term(word(a), (w(X, []) :- _Body)), call(_Body)") == ["[a]"]


def test_load_context(engine, write, values, tmp_path):
    write("lib/a.P", ":- prolog_load_context(directory, D), assertz(folder(D)).")
    assert engine.once("[lib/a], folder(X)")["X"] == str((tmp_path / "lib").resolve())
    assert values("prolog_load_context(_, X)") == []


@pytest.mark.parametrize("loader", ["load_dyn", "load_dync"])
def test_dynamic_loading(engine, write, values, loader):
    write("a.P", ":- index(q/1, trie). p(1). p(1). q(2). q(1). q(2).")
    assert values(f"{loader}(a), {loader}(a), assertz(p(2)), once(retract(p(X)))") == ["1"]
    assert values("p(X) ; q(X)") == ["1", "2", "2", "1"]


@pytest.mark.parametrize(
    "directive",
    [
        *("consult(secret)", "[secret]", "ensure_loaded(secret)", "include(secret)", "load_dyn(secret)"),
        *("use_module(secret)", "use_module(secret, [p/1])", "reexport(secret)", "import p/1 from secret"),
        *(
            "import(secret:p/1)",
            "secret:p(_)",
            "system:consult(secret)",
            "system:'$autoload'(secret)",
            "make",
        ),
        *("initialization([secret])", "data_records(secret, read, _)", "load_csv('secret.P', p/1)"),
        *("load_files(secret, [])", "compile(secret)", "ensure_dyn_loaded(secret)"),
    ],
)
def test_a_sandbox_loads_only_what_the_host_gives_it(write, directive):
    write("secret.P", ":- export p/1.\np(1).\n")
    write("a.P", f":- use_module(library(lists)). :- import member/2 from basics.\nok.\n:- {directive}.\n")
    engine = tabled.Engine(sandbox=True)
    assert "a.P:3" in failure(engine, "a")
    assert engine.once("ok")
    assert not engine.once("catch(secret:p(_), _, fail)")


def test_clauses_from_the_standard_input(engine, values, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("p(1).\np(\n2).\nend_of_file.\nlater.\n"))
    assert values("[user], (p(X) ; read(X))") == ["1", "2", "later"]


def test_an_interrupted_load_does_not_count_as_loaded(engine, write, values):
    write("a.P", ":- ready -> true ; repeat, fail.\np(1).")
    engine.consult_text(":- dynamic ready/0.")
    with pytest.raises(tabled.ResourceError):
        engine.once("[a]", timeout=0.2)
    assert values("assertz(ready), ensure_loaded(a), p(X)") == ["1"]
