"""The programs in docs/examples/book reach the values printed in Warren's Programming in Tabled Prolog."""

from itertools import combinations, product
from pathlib import Path

import pytest

import tabled

EXAMPLES = Path(__file__).parent.parent / "docs" / "examples" / "book"


def answers(example, goal):
    """Each answer's values, in the order of the goal's variables; a lone value is bare."""
    rows = [tuple(answer.values()) for answer in tabled.solve(goal, files=[EXAMPLES / example])]
    return sorted((row[0] if len(row) == 1 else row for row in rows), key=repr)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.P")), ids=lambda path: path.stem)
def test_an_example_loads_without_warnings(engine, caplog, path):
    engine.consult(path)
    assert caplog.messages == []


@pytest.mark.parametrize(
    ("example", "goal", "expected"),
    [
        ("expression", "value([1, +, 2, *, 3, *, '(', 4, +, 5, ')'], V)", [55]),
        ("expression", "value([9, -, 3, -, 2], V)", [4]),
        ("expression_facts", "sum(V, 0, 11)", [55]),
        ("first_sets", "first(1, [e], F)", [["("], ["int"]]),
        ("raises", "total_raise(Cost)", [19000]),
        ("knapsack", "best(48, Value)", [86]),
        ("knapsack", "best(49, Value)", [86]),
        ("matrix_chain", "cost(1, 4, Cost)", [456]),
        ("scenic_paths", "scenic(a, e, Path)", [list("abcde"), list("afge")]),
        ("twice", "twice(twice(square))(2, X)", [65536]),
        ("twice", "twice(twice)(double, _F), _F(1, X)", [16]),
        ("twice", "twice(twice(twice))(double, _F), _F(1, X)", [65536]),
        ("abstract_interpreter", "run(concrete, factorial, [result-X])", [120]),
        ("abstract_interpreter", "maybe_unset(factorial, X)", []),
        ("abstract_interpreter", "maybe_unset(careless, X)", ["last", "total"]),
    ],
)
def test_printed_values(example, goal, expected):
    assert answers(example, goal) == expected


def test_first_sets_of_two_terminals():
    found = [" ".join(prefix) for prefix in answers("first_sets", "first(2, [e], F)")]
    assert sorted(found) == ["( (", "( int", "int", "int *", "int +", "int -", "int /"]


def test_the_determinised_automaton():
    moves = answers("automata", "move(det(digits), From, Symbol, To)")
    assert sorted(f"{''.join(start)} {symbol} {''.join(end)}" for start, symbol, end in moves) == [
        *("q0 0 q0q1q2", "q0 1 q1q2", "q0 2 q2"),
        *("q0q1q2 0 q0q1q2", "q0q1q2 1 q1q2", "q0q1q2 2 q2"),
        *("q1q2 1 q1q2", "q1q2 2 q2", "q2 2 q2"),
    ]
    assert len(answers("automata", "final(det(digits), Set)")) == 4


def test_the_minimised_automaton():
    moves = answers("automata", "move(min(eight), From, Symbol, To)")
    assert sorted(f"{''.join(start)} {symbol} {''.join(end)}" for start, symbol, end in moves) == [
        *("ae 0 bh", "ae 1 f", "bh 0 g", "bh 1 c", "c 0 ae"),
        *("c 1 c", "f 0 c", "f 1 g", "g 0 g", "g 1 ae"),
    ]
    assert answers("automata", "start(min(eight), S), final(min(eight), F)") == [(["a", "e"], ["c"])]


def test_only_three_pairs_of_states_are_alike(engine):
    engine.consult(EXAMPLES / "automata")
    pairs = combinations("abcdefgh", 2)
    assert [a + b for a, b in pairs if not engine.once("distinct(eight, A, B)", A=a, B=b)] == [
        "ae",
        "bh",
        "df",
    ]


def test_determinising_keeps_the_language(engine):
    engine.consult(EXAMPLES / "automata")
    for machine, word in product(["digits", "det(digits)"], product(range(3), repeat=3)):
        assert bool(engine.once(f"accepts({machine}, W)", W=list(word))) == (list(word) == sorted(word))


def test_the_context_sensitive_grammar(engine):
    engine.consult(EXAMPLES / "context_sensitive")
    counts = [(a, b, c) for a, b, c in product(range(5), repeat=3)]
    accepted = [n for n in counts if engine.once("sentence(W)", W=list("a" * n[0] + "b" * n[1] + "c" * n[2]))]
    assert accepted == [(n, n, n) for n in range(1, 5)]
    assert not engine.once("sentence([a, a, b, c, b, c])")


def test_the_corpus_is_scanned_exactly_once(engine, values):
    engine.consult(EXAMPLES / "corpus")
    assert values("shares('do dogs bark', X, _)") == ["'dogs chase cats'", "'trees have bark'"]
    assert sorted(values("shares('cats swim', _, X)")) == ["cats", "cats", "swim"]
    assert values("scanned(X)") == values("sentence(X)")
