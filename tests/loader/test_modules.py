import pytest

import tabled

STACK = ":- module(stack, [top/1, size/1, op(700, xfx, ===)]). top(X) :- item(X). size(1). item(a === b)."


def test_only_exports_are_visible(engine, write, values, error_of):
    write("stack.pl", STACK)
    assert values("use_module(stack), (top(X) ; stack:item(X))") == ["===(a,b)"] * 2
    assert error_of("item(_)") == "existence_error(procedure,item/1)"
    assert values("current_module(X)") == ["user", "stack"]


@pytest.mark.parametrize(
    "goal",
    ["use_module(stack, [size/1])", "use_module(stack, except([top/1]))", "import(size/1 from stack)"],
)
def test_importing_some(engine, write, values, error_of, goal):
    write("stack.pl", STACK)
    assert values(f"{goal}, size(X)") == ["1"]
    assert error_of("top(_)") == "existence_error(procedure,top/1)"


def test_export_anywhere_makes_a_module_of_its_file(engine, write, values, error_of):
    write("graph.P", ":- table path/1. path(X) :- path(X). path(X) :- edge(X). edge(1).\n:- export path/1.")
    write("plain.P", "/*\n:- export edge/1.\n*/ edge(2).")
    assert values("[graph, plain], (path(X) ; graph:edge(X) ; edge(X))") == ["1", "1", "2"]


def test_a_header_file(engine, write, values, error_of):
    write("m.H", ":- export p/1.")
    write("m.P", "p(1). hidden.")
    assert values("[m], p(X)") == ["1"]
    assert error_of("hidden") == "existence_error(procedure,hidden/0)"


def test_modules_may_import_each_other(engine, write, values):
    write("even.P", ":- import odd/1 from odd. :- export even/1. even(0). even(s(N)) :- odd(N).")
    write("odd.P", ":- export odd/1. :- import even/1 from even. odd(s(N)) :- even(N).")
    assert engine.once("[even], even(s(s(0))), \\+ even(s(0))")


def test_a_qualified_call_loads_its_module(engine, write, values, error_of):
    write("lazy.P", ":- export p/1. p(1).")
    assert values("lazy:p(X)") == ["1"]
    assert error_of("lazy:q") == "existence_error(procedure,lazy:q/0)"
    assert error_of("p(_)") == "existence_error(procedure,p/1)"


def test_meta_predicates_resolve_in_the_caller(engine, write, values):
    write(
        "tools.pl",
        ":- module(tools, [run/2]). :- meta_predicate run(1, ?). run(G, X) :- call(G, X). it(tools).",
    )
    write(
        "client.pl",
        ":- module(client, [go/1]). :- use_module(tools). it(client).\n"
        "go(X) :- run(it, X) ; findall(Y, it(Y), [X]) ; maplist(it, [X]).",
    )
    engine.consult_text(":- use_module([tools, client]). it(user).")
    assert values("go(X) ; run(it, X)") == ["client"] * 3 + ["user"]


def test_a_module_keeps_its_own_data(engine, write, values, error_of):
    write(
        "m.pl",
        ":- module(m, [add/1, seen/1]). :- dynamic seen/1, own/1. "
        "add(X) :- assertz(own(X)), assertz(seen(X)).",
    )
    engine.consult_text(":- use_module(m). seen(0). :- add(1), assertz(seen(2)).")
    assert values("m:seen(X) ; m:own(X)") == ["0", "1", "2", "1"]
    assert error_of("own(_)") == "existence_error(procedure,own/1)"


def test_overriding_the_library_breaks_no_importer(engine, write, values):
    write("m.P", ":- export p/1. :- import append/3 from basics. p(X) :- append([a], [b], X).")
    engine.consult_text("append(_, _, mine). :- [m].")
    assert values("append([], [], X) ; p(X) ; flatten([[a], b], X)") == ["mine", "[a,b]", "[a,b]"]


def test_a_users_module_may_have_a_library_name(engine, write, values):
    write("lists.P", ":- export mine/1. mine(1).")
    assert values("import(mine/1 from lists), mine(X)") == ["1"]


def test_reexport(engine, write, values):
    write("stack.pl", STACK)
    write("all.pl", ":- module(all, []). :- reexport(stack).")
    assert values("use_module(all), size(X)") == ["1"]


def test_a_local_definition_hides_an_import(engine, write, values, caplog):
    write("stack.pl", STACK)
    engine.consult_text("size(mine). :- use_module(stack).")
    assert values("size(X)") == ["mine"]
    assert "stack:size/1 is hidden in user" in caplog.text


@pytest.mark.parametrize(
    ("directive", "message"),
    [
        ("use_module(library(clpfd))", "clpfd does not exist .there is no support for constraints"),
        ("import thread_create/2 from thread", "no support for threads"),
        ("[chr]", "no support for constraints"),
        ("use_module(library(http/json))", "networking"),
        ("use_module(library(nonesuch))", "library nonesuch does not exist"),
        ("import p/1 from nonesuch", "file nonesuch does not exist"),
        ("module(system, [])", "cannot create module system"),
        ("module(m, [p])", "expected a predicate indicator"),
        ("meta_predicate p(f(x))", "meta argument specifier"),
    ],
)
def test_refusals(engine, write, directive, message):
    with pytest.raises(tabled.PrologError, match=message):
        engine.consult_text(f":- {directive}.")


def test_two_files_cannot_be_one_module(engine, write, values):
    write("a.pl", ":- module(m, [p/1]). p(a).")
    write("b.pl", ":- module(m, [p/1]). p(b).")
    engine.consult("a")
    with pytest.raises(tabled.PrologError, match="defines it"):
        engine.consult("b")
    assert values("m:p(X) ; p(X)") == ["a", "a"]


def test_reloading_follows_the_exports(engine, write, values, error_of):
    write("m.pl", ":- module(m, [p/1, old/0]). p(1). old.")
    write("main.pl", ":- use_module(m).")
    engine.consult("main")
    write("m.pl", ":- module(m, [p/1, new/0]). p(2). new. old.")
    assert values("make, new, p(X)") == ["2"]
    assert error_of("old") == "existence_error(procedure,old/0)"
    write("main.pl", "")
    assert error_of("make, p(_)") == "existence_error(procedure,p/1)"


def test_a_modules_string_syntax_is_its_own(engine, write, values):
    write("m.pl", ':- module(m, [p/1]). :- set_prolog_flag(double_quotes, atom). p("a").')
    engine.consult("m")
    assert values('p(X) ; X = "a"') == ["a", "[97]"]
