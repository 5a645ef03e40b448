import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import tabled


@pytest.fixture
def pool():
    with ThreadPoolExecutor(8) as pool:
        yield pool


@pytest.fixture
def started(engine):
    """An event that the goal `started` sets."""
    event = threading.Event()
    engine.predicate("started")(lambda: event.set() or True)
    yield event
    engine.cancel()


def test_many_threads_share_an_engine(engine, pool):
    engine.consult_text(":- table path/2. path(X, Y) :- path(X, Z), edge(Z, Y). path(X, Y) :- edge(X, Y).")

    def work(name):
        nodes = [f"{name}_{n}" for n in range(20)]
        for size in range(1, 20):
            engine.add_facts("edge", [nodes[size - 1 : size + 1]])
            assert {y for (y,) in engine.solve("path(X, Y)", X=nodes[0]).rows()} == set(nodes[1 : size + 1])
            next(engine.solve("repeat"))  # and drop it
        return name

    assert list(pool.map(work, range(16))) == list(range(16))


def test_threads_share_out_one_querys_answers(engine, pool):
    query = engine.solve("between(1, 5000, N), X = f(N)")
    shares = pool.map(lambda _: [answer["X"].args[0] for answer in query], range(4))
    assert sorted(n for share in shares for n in share) == list(range(1, 5001))


@pytest.mark.parametrize("goal", ["spin", "catch(spin, _, true)", "nested", "t"])
@pytest.mark.parametrize("whole_engine", [False, True])
def test_a_long_query_lets_another_thread_cancel_it(engine, pool, started, goal, whole_engine):
    engine.consult_text("spin :- started, repeat, fail. :- table t/0. t :- spin.")
    engine.predicate("nested")(lambda: engine.once("spin"))
    query = engine.solve(goal, timeout=60)
    result = pool.submit(next, query)
    assert started.wait(60)
    (engine if whole_engine else query).cancel()
    assert isinstance(result.exception(), tabled.CancelledError)
    assert engine.once("X = 1") == {"X": 1}


def test_cancelling_affects_no_other_query(engine):
    first, second = engine.solve("repeat"), engine.solve("repeat")
    next(first)
    first.cancel()
    engine.cancel()
    with pytest.raises(tabled.CancelledError, match="cancelled"):
        next(first)
    assert next(second) == {}


def test_waiting_for_a_turn_can_time_out_or_be_cancelled(engine, pool, started):
    waiting, dropped = engine.solve("true"), engine.solve("repeat")
    next(dropped)
    busy = pool.submit(engine.once, "started, repeat, fail", timeout=60)
    assert started.wait(60)
    del dropped  # this does not wait either
    with pytest.raises(tabled.ResourceError, match="time"):
        engine.once("true", timeout=0.05)
    waiting.cancel()
    with pytest.raises(tabled.CancelledError):
        next(waiting)
    assert not busy.done()
    engine.cancel()
    assert isinstance(busy.exception(), tabled.CancelledError)
