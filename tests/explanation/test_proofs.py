import itertools
import pickle
import shutil
import xml.etree.ElementTree as ET

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tabled
from tabled import Term, Truth

LEFT = ":- table path/2.\npath(X, Y) :- path(X, Z), edge(Z, Y).\npath(X, Y) :- edge(X, Y).\n"
RIGHT = ":- table path/2.\npath(X, Y) :- edge(X, Z), path(Z, Y).\npath(X, Y) :- edge(X, Y).\n"
GAME = (
    ":- table win/1.\nwin(X) :- move(X, Y), tnot(win(Y)).\nmove(a, b). move(b, a). move(b, c). move(c, d).\n"
)


def outline(proof):
    return [line.split("  %")[0] for line in str(proof).splitlines()]


def test_a_proof_gives_source_positions(engine, tmp_path):
    file = tmp_path / "graph.P"
    file.write_text(LEFT + "edge(a, b).\n")
    engine.consult(file)
    engine.add_facts("edge", [("b", "c"), ("c", "a")])
    proof = engine.explain("path(X, c)", X="a")
    assert (proof.goal, proof.truth, proof.loop) == (Term("path", ("a", "c")), Truth.TRUE, ())
    assert [(step.kind, step.file, step.line) for step in proof.steps()] == [
        ("rule", str(file), 2),
        ("rule", str(file), 3),
        ("fact", str(file), 4),
        ("fact", None, None),
    ]
    assert str(proof).splitlines() == [
        f"path(a,c)  % {file}:2",
        f"  path(a,b)  % {file}:3",
        f"    edge(a,b)  % {file}:4",
        "  edge(b,c)  % fact",
    ]
    assert engine.explain("path(a, d)") is None


def test_explain_1_proves_each_answer(engine, capsys):
    engine.consult_text("p(X) :- q(X), X > 1.\nq(1). q(2). q(3).")
    assert list(engine.solve("explain(p(X))").rows()) == [(2,), (3,)]
    assert capsys.readouterr().out.splitlines()[3:] == [
        "p(3)  % <text>:1",
        "  q(3)  % <text>:2",
        "  3>1  % built in",
    ]


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        ("p(X) :- q(X), !, X > 1. p(9).", None),
        ("p(X) :- q(X), X > 1, !, r(X).", ["p(2)", "  q(2)", "  2>1", "  r(2)"]),
        ("p(X) :- ( q(X), ! ; true ), r(X). p(9).", None),
        ("p(X) :- call((q(X), !)), r(X). p(9).", ["p(9)"]),
        ("p(X) :- ( q(X) -> r(X) ; true ).", None),
        ("p(X) :- ( q(X) *-> r(X) ; true ).", ["p(2)", "  q(2)", "  r(2)"]),
        ("p(X) :- ( r(1) -> X = 1 ; r(X) ).", ["p(2)", "  \\+r(1)", "  r(2)"]),
        ("p(X) :- ( r(1) ; r(X) ), \\+ q(3).", ["p(2)", "  r(2)", "  \\+q(3)"]),
        ("p(X) :- G = r, call(G, X), once(q(_)).", ["p(2)", "  r=r", "  r(2)", "  q(1)"]),
        ("p(X) :- catch((q(X), throw(e)), e, r(X)).", ["p(2)", "  r(2)"]),
        ("p(N) :- findall(_, q(_), [_, _]), N = 2.", ["p(2)", "  findall(_G1,q(_G2),[_G3,_G4])", "  2=2"]),
        ("p(X) :- phrase(s, [X]). s --> t. t --> [].", None),
        ("p(1) :- phrase(s, []). s --> t. t(S, S).", ["p(1)", "  s([],[])", "    t([],[])"]),
        ("p(X) :- m:s(X). m:(s(X) :- t(X)). m:t(5).", ["p(5)", "  m:s(5)", "    m:t(5)"]),
    ],
)
@pytest.mark.parametrize("declaration", ["", ":- table p/1."])
def test_control_constructs_mean_what_they_do_in_a_query(engine, declaration, program, expected):
    engine.consult_text(f"{declaration} q(1). q(2). r(2). {program}")
    proof = engine.explain("p(X)")
    assert (proof and outline(proof)) == expected
    assert bool(engine.once("p(X)")) == bool(expected)


def test_a_conjunction_and_a_python_predicate(engine):
    engine.predicate("upper", inputs=1, outputs=1)(str.upper)
    proof = engine.explain("upper(a, X), atom(X)")
    assert [step.kind for step in proof.steps()] == ["query", "python", "builtin"]
    assert str(proof.goal) == "upper(a,'A'),atom('A')"


def test_errors_and_timeouts_are_those_of_a_query(engine):
    engine.consult_text("spin :- repeat, fail.")
    with pytest.raises(tabled.ExistenceError):
        engine.explain("nothing")
    with pytest.raises(tabled.PrologError, match="instantiat"):
        engine.explain("X")
    with pytest.raises(tabled.ResourceError):
        engine.explain("spin", timeout=0.05)


def test_clauses_that_early_completion_skipped_are_not_run(engine):
    engine.consult_text(":- table p/0, q/0. p :- q. p :- throw(late). q :- p. q :- f. q :- throw(late). f.")
    assert outline(engine.explain("p")) == ["p", "  q", "    f"]


def test_an_answer_whose_facts_have_gone_is_taken_from_its_table(engine):
    engine.consult_text(":- table p/1. :- dynamic q/1. p(X) :- q(X). p(X) :- p(X). q(1).")
    assert engine.once("p(X), retract(q(X))")
    assert engine.explain("p(X)").kind == "table"


def test_shared_steps_keep_a_proof_small(engine):
    engine.consult_text(":- table f/1. f(0). f(N) :- N > 0, M is N - 1, f(M), f(M).")
    proof = engine.explain("f(60)")
    assert len(list(proof.steps())) == 181
    assert str(proof).count("as above") == 59


def test_a_proof_outlives_its_tables_and_clauses(engine):
    engine.consult_text(LEFT)
    engine.add_facts("edge", [(["x"], Term("y", (1.5,)))])
    proof = engine.explain("path(X, Y)")
    engine.remove_facts("edge", [(["x"], Term("y", (1.5,)))])
    engine._session.program.constants.collect(engine._session.program)
    engine.add_facts("other", [([f"a{n}"], Term("z", (n,))) for n in range(100)])
    assert outline(proof) == ["path([x],y(1.5))", "  edge([x],y(1.5))"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "program", [LEFT, RIGHT, RIGHT.partition("\n")[2]], ids=["left", "right", "untabled"]
)
def test_deep_proofs(engine, program):
    size = 10_000
    engine.consult_text(program)
    engine.add_facts("edge", [(n, n + 1) for n in range(size)])
    proof = engine.explain(f"path(0, {size})")
    assert sum(step.kind == "fact" for step in proof.steps()) == size
    assert max(map(len, str(proof).splitlines())) < 120
    assert proof.to_dot(10).count("label=") == 10


def test_an_undefined_answer_shows_its_loop(engine):
    engine.consult_text(GAME)
    proof = engine.explain("win(a)")
    assert proof.truth is Truth.UNDEFINED
    assert list(map(str, proof.loop)) == ["win(a)", "tnot win(b)", "win(b)", "tnot win(a)"]
    assert str(proof).splitlines() == [
        "win(a)  % undefined, <text>:2",
        "  move(a,b)  % <text>:3",
        "  tnot win(b)  % undefined",
        "    win(b)  % undefined, <text>:2",
        "      move(b,a)  % <text>:3",
        "      tnot win(a)  % undefined",
        "        win(a)  % undefined, loops back",
    ]


def test_a_true_answer_is_preferred(engine):
    engine.consult_text(GAME)
    assert outline(engine.explain("win(X)")) == ["win(c)", "  move(c,d)", "  tnot win(d)"]


ATOMS = st.integers(0, 5)
RULES = st.lists(st.tuples(ATOMS, st.lists(st.tuples(st.booleans(), ATOMS), max_size=3)), max_size=12)


def literal(positive, atom):
    return Term("p", (atom,)) if positive else Term("tnot", (Term("p", (atom,)),))


@given(RULES, st.sampled_from(["slg", "sltnf"]), st.sampled_from(["variant", "subsumptive"]), st.booleans())
def test_every_proof_is_valid(rules, strategy, tabling, open_calls):
    engine = tabled.Engine(strategy=strategy, tabling=tabling)
    text = ":- table p/1. :- dynamic p/1.\n"
    for head, body in rules:
        goals = [
            f"p(X{i}), X{i} = {atom}" if positive and open_calls else str(literal(positive, atom))
            for i, (positive, atom) in enumerate(body)
        ]
        text += f"p({head}) :- {', '.join(goals) or 'true'}.\n"
    engine.consult_text(text)
    for atom in range(6):
        proof = engine.explain(f"p({atom})")
        assert (proof.truth if proof else Truth.FALSE) is engine.truth(f"p({atom})")
        if proof:
            check(engine, rules, proof, [])
        if proof and proof.truth is Truth.UNDEFINED:
            assert any(goal.name == "tnot" for goal in proof.loop)
            assert all(engine.truth("G", G=goal) is Truth.UNDEFINED for goal in proof.loop)


def check(engine, rules, step, ancestors):
    assert step not in ancestors
    assert engine.truth("G", G=step.goal) is step.truth
    assert step.kind != "table" and (step.kind != "loop" or step.truth is Truth.UNDEFINED)
    if step.kind in ("rule", "fact"):
        head, body = rules[step.line - 2]
        assert step.goal == literal(True, head)
        premises = [premise.goal for premise in step.premises if premise.kind != "builtin"]
        assert premises == list(itertools.starmap(literal, body))
    for premise in step.premises:
        check(engine, rules, premise, [*ancestors, step])


HOSTILE = 'a"];x[label="<b>&lt;\\N\n\x07é'


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_draws_labels_as_they_are(engine):
    engine.add_facts("p", [(HOSTILE,)])
    picture = ET.fromstring(engine.explain("p(X)")._repr_svg_())
    labels = [text.text for text in picture.iter("{http://www.w3.org/2000/svg}text")]
    assert labels == [str(Term("p", (HOSTILE,))), "fact"]


def test_without_graphviz_a_notebook_gets_text(engine, monkeypatch):
    monkeypatch.setenv("PATH", "")
    engine.add_facts("p", [(HOSTILE,)])
    page = engine.explain("p(X)")._repr_html_()
    assert page.startswith("<pre>p(") and "<b>" not in page


@pytest.mark.parametrize(
    "declaration",
    [":- table path/2 as subsumptive.", ":- table_index(path/2, [1, 0]).", ":- table path/2 as incremental."],
)
def test_other_kinds_of_table(engine, declaration):
    engine.consult_text(declaration + " " + LEFT.partition("\n")[2] + "edge(a, b). edge(b, c). edge(c, a).")
    assert outline(engine.explain("path(a, c)")) == [
        "path(a,c)",
        "  path(a,b)",
        "    edge(a,b)",
        "  edge(b,c)",
    ]


def test_a_minimum_is_proved_and_a_sum_is_not(engine):
    engine.consult_text("""
        :- table d(_, min), total(sum).
        d(a, 0).
        d(Y, D) :- d(X, C), edge(X, Y, W), D is C + W.
        edge(a, c, 9). edge(a, b, 1). edge(b, c, 1). edge(c, b, 0).
        total(N) :- member(N, [3, 0]).
    """)
    facts = [str(step.goal) for step in engine.explain("d(c, D)").steps() if step.kind == "fact"]
    assert facts == ["d(a,0)", "edge(a,b,1)", "edge(b,c,1)"]
    assert str(engine.explain("total(N)")) == "total(3)  % from its table"


def test_a_meta_predicate_calls_back_into_its_callers_module(engine):
    engine.consult_text(":- module(m, [run/1]). :- meta_predicate(run(0)). run(G) :- G. p(wrong).")
    engine.consult_text("p(right).")
    assert outline(engine.explain("run(p(X))")) == ["m:run(user:p(right))", "  p(right)"]


@pytest.mark.slow
def test_a_goal_too_large_to_write_is_cut_short(engine):
    engine.consult_text("big(0, leaf) :- !. big(N, f(T, T, T, T, T, T, T, T)) :- M is N - 1, big(M, T).")
    assert max(map(len, str(engine.explain("big(15, _)")).splitlines())) < 300


@pytest.mark.parametrize(
    ("body", "loop"),
    [
        ("not_exists(p(Y))", ["p(a)", "not_exists(p(b))", "p(b)", "not_exists(p(a))"]),
        ("sk_not(p(Y))", ["p(a)", "sk_not(p(b))", "p(b)", "sk_not(p(a))"]),
        ("not_exists((move(X, Z), p(Z)))", ["p(a)", "not_exists", "p(b)", "not_exists"]),
        (
            "not_exists(untabled(Y))",
            ["p(a)", "not_exists", "untabled(b)", "p(b)", "not_exists", "untabled(a)"],
        ),
        ("maplist(tnot, [p(Y)])", ["p(a)", "maplist", "tnot p(b)", "p(b)", "maplist", "tnot p(a)"]),
        ("maplist(p, [X]) ; tnot(p(X))", ["p(a)", "tnot p(a)"]),
        ("maplist(not_exists, [(p(X), true)])", ["p(a)", "maplist", "not_exists"]),
        ("undefined", []),
    ],
)
@pytest.mark.parametrize("module", ["", ":- module(m, [p/1])."])
def test_a_loop_is_found_through_library_predicates(engine, module, body, loop):
    engine.consult_text(f"""{module}
        :- table p/1.
        p(X) :- move(X, Y), ({body}), nonvar(Y).
        untabled(X) :- p(X).
        move(a, b). move(b, a).
    """)
    proof = engine.explain("p(a)")
    found = [str(goal).removeprefix("m:").lstrip("(") for goal in proof.loop]
    assert proof.truth is Truth.UNDEFINED
    assert [text[: len(start)] for text, start in zip(found, loop, strict=True)] == loop


def test_a_proof_says_that_it_cannot_be_pickled(engine):
    with pytest.raises(TypeError, match="belongs to its engine"):
        pickle.dumps(engine.explain("true"))
