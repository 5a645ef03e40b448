import multiprocessing
import os
import pickle
import signal
import tempfile
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path

import pytest
from attrs import evolve

import tabled
from tabled import Truth

GOAL = "path(X, Y)"
BINDINGS = [{"X": n} for n in range(40)]
EXPECTED = [list(range(n + 1, 31)) for n in range(40)]


@pytest.fixture
def engine():
    engine = tabled.Engine()
    engine.consult_text("""
        :- table path/2, paradox/1.
        path(X, Y) :- path(X, Z), edge(Z, Y).
        path(X, Y) :- edge(X, Y).
        paradox(X) :- tnot(paradox(X)).
    """)
    engine.add_facts("edge", [(n, n + 1) for n in range(30)])
    return engine


def processes():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


@pytest.fixture(scope="module")
def pool():
    with processes() as pool:
        yield pool


def targets(results):
    return [sorted(answer["Y"] for answer in answers) for answers in results]


class Recording:
    """An executor that notes which tasks carry the program. If `remote`, its workers cannot see our files."""

    def __init__(self, executor, remote):
        self.executor, self.remote = executor, remote
        self.tasks = self.deliveries = 0

    def __getattr__(self, name):
        return getattr(self.executor, name)

    def submit(self, function, shipment, *arguments):
        self.tasks += 1
        self.deliveries += len(pickle.dumps(shipment)) > 500
        shipment = evolve(shipment, path=__file__) if self.remote else shipment
        return self.executor.submit(function, shipment, *arguments)


def test_without_an_executor(engine):
    assert targets(engine.solve_many(GOAL, iter(BINDINGS))) == EXPECTED
    assert engine.solve_many(GOAL, []) == []


def test_threads_work_on_a_copy_and_leave_nothing(engine, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with ThreadPoolExecutor(3) as threads:
        assert targets(engine.solve_many(GOAL, BINDINGS * 20, executor=threads)) == EXPECTED * 20
    assert engine.tables() == []
    assert list(tmp_path.iterdir()) == []


def test_each_process_loads_the_program_once_and_no_task_carries_it(engine, pool):
    executor = Recording(pool, remote=False)
    goal = "path(X, Y), Y = 30, flag(calls, Calls, Calls + 1), py_call(os:getpid(), Pid)"
    answers = [answer for [answer] in engine.solve_many(goal, BINDINGS[:30], executor=executor)]
    for pid in {answer["Pid"] for answer in answers}:
        calls = sorted(answer["Calls"] for answer in answers if answer["Pid"] == pid)
        assert pid != os.getpid() and calls == list(range(len(calls)))
    assert (executor.tasks, executor.deliveries) == (30, 0)


def test_a_worker_that_cannot_see_the_file_is_sent_the_program(engine):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as one:
        executor = Recording(one, remote=True)
        assert targets(engine.solve_many(GOAL, BINDINGS, executor=executor)) == EXPECTED
    assert executor.deliveries == 1


def test_remote_workers_get_each_calls_own_program(engine, pool):
    assert targets(engine.solve_many(GOAL, BINDINGS, executor=Recording(pool, remote=True))) == EXPECTED
    engine.add_facts("edge", [(39, 0)])
    assert targets(engine.solve_many(GOAL, BINDINGS, executor=Recording(pool, remote=True)))[39] == list(
        range(31)
    )


def test_undefined_answers_come_back_with_their_residuals(engine, pool):
    [[answer]] = engine.solve_many("paradox(X)", [{"X": 1}], executor=pool)
    assert answer.truth is Truth.UNDEFINED
    assert list(map(str, answer.residual)) == ["paradox(1):-tnot paradox(1)"]


def test_an_error_names_its_binding(engine, pool):
    with pytest.raises(tabled.PrologError, match=r"(?s)division by zero.*bindings\[1\]"):
        engine.solve_many("Y is 1 / X", [{"X": 1}, {"X": 0}], executor=pool)
    with pytest.raises(tabled.ResourceError, match="time"):
        engine.solve_many("repeat, fail", [{}], executor=pool, timeout=0.05)
    with pytest.raises(TypeError, match="Z is not a variable"):
        engine.solve_many(GOAL, [{"X": 1}, {"Z": 1}], executor=pool)
    with pytest.raises(TypeError, match=r"bindings\[0\] must be a mapping"):
        engine.solve_many(GOAL, [(1,)], executor=pool)


def test_a_process_pool_that_loses_a_worker_says_so(engine):
    with processes() as pool, pytest.raises(BrokenProcessPool):
        engine.solve_many("path(X, _), X = 5, py_call(os:'_exit'(1))", BINDINGS, executor=pool)


@pytest.mark.parametrize("remote", [False, True])
def test_a_dask_cluster_survives_a_worker_killed_midway(engine, cluster, tmp_path, remote):
    marker, release = str(tmp_path / "victim"), str(tmp_path / "release")

    @engine.predicate("pause", inputs=1, outputs=1)
    def pause(number):
        """The first worker to reach the middle says who it is, and waits there."""
        if number == 20 and not os.path.exists(marker):
            Path(release).write_text(str(os.getpid()))
            os.rename(release, marker)
            time.sleep(60)
        return os.getpid()

    def kill():
        while not os.path.exists(marker) and not finished.wait(0.01):
            pass
        os.kill(int(Path(marker).read_text()), signal.SIGKILL)

    finished = threading.Event()
    executor = Recording(cluster.get_executor(pure=False), remote=True) if remote else cluster
    with ThreadPoolExecutor(1) as killer:
        killed = killer.submit(kill)
        try:
            results = engine.solve_many(f"pause(X, Pid), {GOAL}", BINDINGS, executor=executor)
        finally:
            finished.set()
    killed.result()
    assert targets(results) == EXPECTED
    assert results[20][0]["Pid"] not in (os.getpid(), int(Path(marker).read_text()))


def test_dask_sends_the_program_once_to_each_remote_worker(engine, cluster, monkeypatch):
    executor = Recording(cluster.get_executor(pure=False), remote=True)
    addressed = []

    def run(*arguments, workers, **options):
        addressed.extend(workers)
        return type(cluster).run(cluster, *arguments, workers=workers, **options)

    monkeypatch.setattr(cluster, "run", run)
    assert targets(engine.solve_many(GOAL, BINDINGS * 5, executor=executor)) == EXPECTED * 5
    assert executor.deliveries == 0 < len(addressed) == len(set(addressed))


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            silence_logs=100,
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client
