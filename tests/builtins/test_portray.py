from hypothesis import given
from hypothesis import strategies as st

import tabled
from tabled import Term, Var

ENGINE = tabled.Engine()
NAMES = [",", ";", "->", "*->", ":-", "-->", "\\+", "-", "=", "f", "dynamic", "{}"]
terms = st.recursive(
    st.sampled_from(["a", "true", "A b", "+", "-", ":-", "dynamic", -1, [], Var("X"), Var("Y"), Var("_")]),
    lambda parts: st.builds(Term, st.sampled_from(NAMES), st.lists(parts, min_size=1, max_size=2)),
    max_leaves=10,
)


@given(terms, terms)
def test_a_clause_reads_back(head, body):
    goal = "with_output_to(atom(Text), portray_clause(Clause)), term_to_atom(_Read, Text), _Read =@= Clause"
    assert ENGINE.once(goal, Clause=Term(":-", (head, Term(",", (body, "a")))))


def test_listing(engine, capsys):
    engine.consult_text("""
        :- dynamic size/2.
        size([], 'A').
        size([_|T], N) :- ( size(T, M), M > 0 -> N is M + 1 ; N = 1 ), !.
    """)
    engine.once("listing(size)")
    assert capsys.readouterr().out.splitlines() == [
        ":- dynamic size/2.",
        "size([], 'A').",
        "size([_|A], B) :-",
        "    (   size(A, C),",
        "        C > 0",
        "    ->  B is C+1",
        "    ;   B = 1",
        "    ),",
        "    !.",
        "",
    ]


def test_wam_listing(engine, capsys, error_of):
    engine.consult_text("first([X|_], X) :- check(X).")
    engine.once("wam_listing(first/2)")
    words = capsys.readouterr().out.split()
    assert "get_list_value" in words
    assert "check/1" in words
    assert error_of("wam_listing(none/0)") == "existence_error(procedure,none/0)"
