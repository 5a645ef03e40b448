import pytest

GRAMMAR = "s(1) --> [a, b], s(_). s(_, stop, stop). s(2) --> [].\n"
INPUT = "'C'(I, W, J) :- word(I, W), J is I + 1. word(0, a). word(1, b).\n"


@pytest.mark.parametrize("texts", [[GRAMMAR + INPUT], [INPUT + GRAMMAR], [GRAMMAR, INPUT], [INPUT, GRAMMAR]])
def test_terminals_go_through_the_programs_own_c(engine, values, texts):
    for text in texts:
        engine.consult_text(text)
    assert values("s(_N, 0, _End), X = _N-_End") == ["1-2", "2-0"]


def test_a_module_without_its_own_c_reads_lists(engine, write, values):
    write("m.pl", ":- module(m, [t//0]). t --> [a].")
    engine.consult_text(INPUT + ":- use_module(m).")
    assert values("t(X, [])") == ["[a]"]


def test_lists_are_read_again_when_c_goes(engine, write, values):
    engine.consult_text(GRAMMAR)
    engine.consult(write("input.P", INPUT))
    engine.consult(write("input.P", ""))
    assert values("s(X, [a, b], [])") == ["1"]
