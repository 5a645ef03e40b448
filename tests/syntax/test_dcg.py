import pytest

from tabled.errors import PrologError
from tabled.syntax.dcg import translate_body, translate_rule
from tabled.syntax.parser import read_term
from tabled.terms import Term, Var, subterms


def variant_key(term):
    """The same for two terms exactly when they differ only in the names of their variables."""
    numbers = {}
    return [
        numbers.setdefault(part, (len(numbers),))
        if isinstance(part, Var)
        else ((part.name, len(part.args)) if isinstance(part, Term) else part)
        for part in subterms(term)
    ]


@pytest.mark.parametrize(
    ("rule", "clause"),
    [
        ("a --> b(X), c", "a(S0,S) :- b(X,S0,S1), c(S1,S)"),
        ("a --> []", "a(S0,S) :- S0 = S"),
        ("a --> {}", "a(S0,S) :- S0 = S"),
        ('a --> [x,Y], "z"', "a(S0,S) :- S0 = [x,Y|S1], S1 = [122|S]"),
        ("a --> b, !", "a(S0,S) :- b(S0,S1), !, S1 = S"),
        ("a --> {g, !}", "a(S0,S) :- (g, !), S0 = S"),
        ("a --> \\+ b", "a(S0,S) :- \\+ b(S0,_), S0 = S"),
        ("a --> b -> c ; d", "a(S0,S) :- b(S0,S1) -> c(S1,S) ; d(S0,S)"),
        ("a --> b *-> c | d", "a(S0,S) :- b(S0,S1) *-> c(S1,S) ; d(S0,S)"),
        ("a --> call(G, 1)", "a(S0,S) :- call(G,1,S0,S)"),
        ("a(X) --> X", "a(X,S0,S) :- phrase(X,S0,S)"),
        ("m:a --> n:(b, c)", "m:a(S0,S) :- n:(b(S0,S1), c(S1,S))"),
        ("a, [x] --> b", "a(S0,S) :- b(S0,S1), S = [x|S1]"),
        ("a(_S0, _S2) --> b(_S1), c", "a(A,C,S0,S) :- b(B,S0,S1), c(S1,S)"),
    ],
)
def test_translation(rule, clause):
    assert variant_key(translate_rule(read_term(rule).term)) == variant_key(read_term(clause).term)


@pytest.mark.parametrize(
    ("rule", "formal"),
    [
        ("X --> a", "instantiation_error"),
        ("X, [a] --> b", "instantiation_error"),
        ("a, X --> b", "instantiation_error"),
        ("a --> [b|T]", "instantiation_error"),
        ("1 --> a", "type_error(callable,1)"),
        ("a --> b, 1", "type_error(callable,1)"),
        ("a --> [b|c]", "type_error(list,[b|c])"),
        ("a, b --> c", "type_error(list,b)"),
        ("[a] --> b", "permission_error(define,nonterminal,[a])"),
        ("(a;b) --> c", "permission_error(define,nonterminal,(a;b))"),
        ("a :- b", "type_error(grammar_rule,(a:-b))"),
    ],
)
def test_errors(rule, formal):
    with pytest.raises(PrologError) as caught:
        translate_rule(read_term(rule).term)
    assert caught.value.term.args[0] == read_term(formal).term


def test_a_body_avoids_the_variables_of_its_lists():
    goal = translate_body(read_term("a, [b]").term, [Var("_S0")], [])
    assert str(goal) == "a([_S0],_S1),_S1=[b]"


def test_an_unbound_body_is_an_error():
    with pytest.raises(PrologError, match="instantiation"):
        translate_body(Var("X"), [], [])


@pytest.mark.parametrize("body", ["b," * 5000 + "b", "(" * 5000 + "b" + ";b)" * 5000], ids=["right", "left"])
def test_long_bodies(body):
    clause = translate_rule(read_term(f"a --> {body}").term)
    assert sum(isinstance(part, Term) and part.name == "b" for part in subterms(clause)) == 5001
