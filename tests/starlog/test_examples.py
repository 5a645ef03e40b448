"""The programs in docs/examples/starlog."""

import itertools
import re
from fractions import Fraction

import pytest

from tabled.starlog import Interval, Program

TOWNS = ["ely", "york", "hull"]
REACH = set(itertools.product(TOWNS, [*TOWNS, "bath"]))


@pytest.fixture(params=itertools.product(["ev", "pi"], [True, False]), ids=str)
def run(request, examples):
    selection, collect = request.param

    def run(name, **options):
        return Program.from_file(examples / f"{name}.star").run(
            selection=selection, collect=collect, **options
        )

    return run


def lines(tuples):
    return [str(item) for item in tuples]


def primes_below(limit):
    return [n for n in range(2, limit) if all(n % d for d in range(2, int(n**0.5) + 1))]


def test_sieve(run):
    primes = [item.args[0] for item in run("sieve", show="prime")]
    assert (len(primes), primes[-1]) == (669, 4999)
    assert primes == primes_below(5000)


@pytest.mark.parametrize("name", ["closure", "closure_by_rounds"])
def test_transitive_closure(run, name):
    assert sorted(item.args for item in run(name, show="reach")) == sorted(REACH)


def test_rounds_count_the_shortest_way(run):
    hops = {item.args[1:]: item.args[0] for item in run("closure_by_rounds", show="hops")}
    assert [hops["ely", town] for town in ("york", "hull", "bath", "ely")] == [1, 2, 3, 3]


def test_running_maximum(run, examples):
    records = run("maximum", input=examples / "maximum.input", show="record")
    assert [item.args for item in records] == [(1, 13), (7, 23), (10, 42)]


def test_hamming_numbers_come_in_order_and_once_each(run):
    expected = sorted(2**a * 3**b * 5**c for a, b, c in itertools.product(range(20), repeat=3))[:300]
    assert [item.args[0] for item in itertools.islice(run("hamming"), 300)] == expected


def test_state_machine(run):
    assert lines(run("machine", until=301, show="light"))[-2:] == [
        "light(300,red,100)",
        "light(301,green,100)",
    ]


def test_assignment(run):
    assert lines(run("assignment")) == ["set(1,a,v)", "val([1,3),a,v)", "set(3,a,w)", "val([3,+inf),a,w)"]


def test_counter(run):
    counts = list(itertools.islice(run("counter", show="count"), 30))
    assert lines(counts[:3]) == ["count(0,0)", "count((0,2],1)", "count((2,4],2)"]
    assert counts[-1].args == (Interval(56, 58, False, True), 29)


def test_temporal_database(run):
    assert lines(run("database", show="db")) == ["db((1,2],a,4)", "db((2,3],a,5)", "db((3,+inf),a,7)"]


def test_primes_by_not_exists(run):
    assert [item.args[0] for item in run("primes", until=199, show="prime")] == primes_below(200)


def test_bouncing_ball(run):
    tuples = list(run("ball", until=3.5))
    assert lines(tuples[::2]) == ["bounce(0,1)", "bounce(2,0.5)", "bounce(3,0.25)", "bounce(3.5,0.125)"]
    assert str(tuples[1]) == "flight(A,B,C) <- A > 0, A =< 2, B =:= A-0.5*A*A, C =:= 1-A"


def test_the_ball_stays_exact_beyond_floats(examples):
    bounces = Program.from_file(examples / "ball.star").run(show="bounce")
    assert next(itertools.islice(bounces, 60, None)).args == (4 - Fraction(4, 2**60), Fraction(1, 2**60))


def test_the_python_in_the_manual(examples, monkeypatch):
    monkeypatch.chdir(examples.parents[2])
    (code,) = re.findall(r"```python\n(.*?)```", (examples.parents[1] / "starlog.md").read_text(), re.DOTALL)
    namespace = {}
    exec(code, namespace)
    assert namespace["engine"].once("count(10, N)")["N"] == 5
