import functools
import time
import traceback

import pytest

import tabled
from tabled import Term


def test_a_generator_has_a_solution_for_each_yield(engine, values):
    @engine.predicate("letter", inputs=1, outputs=2)
    def letter(word):
        yield from enumerate(word)

    assert values("letter(abc, N, L), X = N-L") == ["0-a", "1-b", "2-c"]
    assert values("letter(aba, X, a)") == ["0", "2"]
    assert values("once(letter(ab, _, _)), letter(cd, _, X)") == ["c", "d"]
    assert list(letter("a")) == [(0, "a")]


def test_a_function_has_one_solution_or_a_truth_value(engine, values):
    engine.predicate("divmod", inputs=2, outputs=2)(divmod)
    engine.predicate("upper", inputs=1, outputs=1)(str.upper)
    engine.predicate("even", inputs=1)(lambda n: n % 2 == 0)
    assert values("divmod(7, 2, Q, R), upper(a, U), X = [Q, R, U]") == ["[3,1,'A']"]
    assert values("upper(a, b), X = 1") == []
    assert values("between(1, 4, X), even(X)") == ["2", "4"]


def test_wrapped_generators(engine, values):
    class Counter:
        def __call__(self, start, stop):
            yield from range(start, stop)

    engine.predicate("object", inputs=2, outputs=1)(Counter())
    engine.predicate("partial", inputs=1, outputs=1)(functools.partial(Counter().__call__, 1))
    assert values("object(1, 3, X)") == values("partial(3, X)") == ["1", "2"]


def test_inputs_must_be_bound(engine, error_of):
    engine.predicate("upper", inputs=1, outputs=1)(str.upper)
    assert error_of("upper(_, _)") == "instantiation_error"


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda: (1, 2, 3), "tuple of 2"),
        (lambda: "ab", "tuple of 2"),
        (lambda: (n for n in "a"), "yield from"),
    ],
)
def test_a_result_of_the_wrong_shape(engine, function, message):
    engine.predicate("pair", outputs=2)(function)
    with pytest.raises(TypeError, match=message):
        engine.once("pair(_, _)")


def test_what_cannot_be_registered(engine):
    async def later():
        return True

    engine.consult_text("p(1).")
    with pytest.raises(tabled.PrologError, match="defined in Prolog"):
        engine.predicate("p", inputs=1)(bool)
    with pytest.raises(tabled.PrologError, match="built in"):
        engine.predicate("atom", inputs=1)(bool)
    with pytest.raises(TypeError, match="async"):
        engine.predicate("q")(later)
    with pytest.raises(ValueError, match="numbers of arguments"):
        engine.predicate("q", inputs=-1)
    with pytest.raises(TypeError, match="name is a str"):
        engine.predicate(later)


def test_registering_again_replaces_and_forgets_tables(engine, values):
    engine.consult_text(":- table q/1. q(X) :- p(X).")
    for number in (1, 2):
        engine.predicate("p", outputs=1)(lambda number=number: number)
        assert values("q(X)") == [str(number)]


@pytest.mark.parametrize("strategy", ["slg", "sltnf"])
def test_inside_tabled_recursion_with_a_nested_tabled_query(strategy):
    engine = tabled.Engine(strategy=strategy)
    engine.consult_text("""
        :- table reach/2, double/2.
        reach(X, Y) :- next(X, Y).
        reach(X, Y) :- next(X, Z), reach(Z, Y).
        double(X, Y) :- Y is 2 * X mod 11.
    """)

    @engine.predicate("next", inputs=1, outputs=1)
    def successors(node):
        for answer in engine.solve("double(X, Y)", X=node):
            yield answer["Y"]

    assert sorted(engine.solve("reach(1, Y)").rows()) == [(n,) for n in range(1, 11)]


def test_a_nested_query_cannot_use_a_table_that_waits_for_it(engine):
    engine.consult_text(":- table p/1. p(1). p(2) :- ask.")
    engine.predicate("ask")(lambda: engine.once("p(_)"))
    with pytest.raises(tabled.PrologError, match="still computing"):
        list(engine.solve("p(X)"))


def test_a_query_cannot_resume_itself(engine):
    engine.predicate("again")(lambda: next(query))
    query = engine.solve("again")
    with pytest.raises(tabled.PrologError, match="resume"):
        next(query)


def test_endless_nesting_is_an_error(engine):
    engine.predicate("again")(lambda: engine.once("again"))
    with pytest.raises(RecursionError):
        engine.once("again")
    assert engine._turns.searches() == []
    assert engine.once("X = 1") == {"X": 1}


@pytest.mark.parametrize("goal", ["parse(x, _)", "catch(parse(x, _), E, throw(E))", "each(_), fail", "t"])
def test_an_exception_reaches_the_caller_with_its_traceback(engine, goal):
    @engine.predicate("parse", inputs=1, outputs=1)
    def parse(text):
        return int(text)

    @engine.predicate("each", outputs=1)
    def each():
        yield 1
        yield parse("x")

    engine.consult_text(":- table t/0. t :- parse(x, _).")
    with pytest.raises(ValueError, match="invalid literal") as raised:
        engine.once(goal)
    assert traceback.extract_tb(raised.value.__traceback__)[-1].name == "parse"


def test_an_exception_can_be_caught_in_prolog(engine):
    engine.predicate("parse", inputs=1, outputs=1)(int)
    answer = engine.once("catch(parse(x, _), error(python_error(Class, E), context(Where, Message)), true)")
    assert answer["Class"] == "ValueError" and isinstance(answer["E"], ValueError)
    assert answer["Where"] == Term("/", ("parse", 2)) and answer["Message"] == str(answer["E"])


def test_a_prolog_error_is_thrown_as_its_term(engine, values):
    @engine.predicate("complain")
    def complain():
        raise tabled.PrologError(Term("mine", (1,)))

    assert values("catch(complain, mine(X), true)") == ["1"]


@pytest.mark.parametrize(
    "body", [lambda engine: time.sleep(0.02), lambda engine: engine.once("repeat, fail")]
)
def test_the_timeout_reaches_into_callbacks(engine, body):
    calls = []
    engine.predicate("slow")(lambda: calls.append(body(engine)))
    with pytest.raises(tabled.ResourceError, match="time"):
        engine.once("repeat, catch(slow, _, fail)", timeout=0.05)
    assert len(calls) <= 3


@pytest.mark.parametrize(
    "ask",
    [
        lambda engine: list(engine.solve("first(_)")),
        lambda engine: list(engine.solve("first(_)").rows()),
        lambda engine: engine.once("first(_)"),
        lambda engine: engine.truth("first(_)"),
        lambda engine: engine.explain("first(_)"),
    ],
)
def test_stop_iteration_does_not_pass_for_failure(engine, ask):
    engine.predicate("first", outputs=1)(lambda: next(iter([])))
    with pytest.raises(RuntimeError, match="raised StopIteration") as caught:
        ask(engine)
    assert isinstance(caught.value.__cause__, StopIteration)
