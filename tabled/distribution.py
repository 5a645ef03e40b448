"""Solving one goal for many bindings, on the workers of a `concurrent.futures` executor.

A task carries only the program's digest and the name of a temporary file that holds it, and a worker loads
the program once. One that cannot see the file, being on another machine, says so. Dask can then send the
program to that very worker. Other executors cannot address one, so a task brings the program.
"""

import hashlib
import importlib
import os
import pickle
import socket
import sys
import tempfile
import threading
import uuid
from collections.abc import Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from attrs import evolve, frozen

from tabled.answers import Answer

if TYPE_CHECKING:
    from tabled.engine import Engine

Bindings = Mapping[str, object]

MOST_TASKS = 256  # more bindings than this are sent in batches
KEPT_ENGINES = 4  # by a worker, for the latest calls of `solve_many`

# A worker's own state: an executor gives a task no other place to leave anything for the next.
_engines: dict[str, "Engine"] = {}
_delivered: dict[str, bytes] = {}  # programs that Dask has brought, until a task loads them
_loading = threading.Lock()


def solve_each(
    engine: "Engine", goal: str, bindings: Sequence[Bindings], timeout: float | None, first: int = 0
) -> list[list[Answer]]:
    results = []
    for position, binding in enumerate(bindings, first):
        try:
            results.append(list(engine.solve(goal, timeout=timeout, **binding)))
        except Exception as error:
            error.add_note(f"while solving for bindings[{position}]")
            raise
    return results


@frozen
class Shipment:
    """How a worker finds the engine for one call of `solve_many`."""

    token: str
    digest: bytes
    path: str
    data: bytes | None = None

    def engine(self) -> "Engine | None":
        with _loading:
            if self.token not in _engines:
                if (data := self.data or _delivered.pop(self.token, None) or self.read()) is None:
                    return None
                _remember(_engines, self.token, pickle.loads(data))
            return _engines[self.token]

    def read(self) -> bytes | None:
        """On another machine, a file of this name is somebody else's, and must not be unpickled."""
        try:
            with open(self.path, "rb") as file:
                data = file.read()
        except OSError:
            return None
        return data if hashlib.sha256(data).digest() == self.digest else None


@frozen
class Reply:
    worker: str
    results: list[list[Answer]] | None  # None if the worker lacks the program


def work(
    shipment: Shipment, goal: str, bindings: Sequence[Bindings], timeout: float | None, first: int
) -> Reply:
    engine = shipment.engine()
    results = None if engine is None else solve_each(engine, goal, bindings, timeout, first)
    return Reply(worker_name(), results)


def worker_name() -> str:
    """Under Dask, the worker's address."""
    if dask := sys.modules.get("distributed"):
        with suppress(ValueError):  # this is no worker of Dask's
            return str(dask.get_worker().address)
    return f"{socket.gethostname()}:{os.getpid()}"


def keep(token: str, data: bytes) -> None:
    """Dask runs this in a worker's event loop, which must not wait for a program to load."""
    _remember(_delivered, token, data)


def _remember(kept: dict[str, Any], token: str, value: object) -> None:
    kept[token] = value
    for old in list(kept)[:-KEPT_ENGINES]:
        kept.pop(old, None)


def solve_many(
    engine: "Engine", goal: str, bindings: Sequence[Bindings], timeout: float | None, executor: Any
) -> list[list[Answer]]:
    if hasattr(executor, "get_executor"):  # a Dask client, whose own futures are of another kind
        executor = executor.get_executor(pure=False)
    data = serialize(engine)
    with tempfile.TemporaryDirectory(prefix="tabled-") as folder:
        shipment = Shipment(uuid.uuid4().hex, hashlib.sha256(data).digest(), os.path.join(folder, "engine"))
        with open(shipment.path, "wb") as file:
            file.write(data)
        try:
            return Dispatcher(executor, shipment, data, goal, bindings, timeout).run()
        finally:
            with _loading:
                _engines.pop(shipment.token, None)  # the workers may be this process's threads


def serialize(engine: "Engine") -> bytes:
    """cloudpickle, which comes with Dask, can also send the functions of a script or a notebook."""
    try:
        pickler = importlib.import_module("cloudpickle")
    except ImportError:
        pickler = pickle
    data: bytes = pickler.dumps(engine)
    return data


class Dispatcher:
    """A batch of bindings is known by the position of its first."""

    def __init__(
        self,
        executor: Executor,
        shipment: Shipment,
        data: bytes,
        goal: str,
        bindings: Sequence[Bindings],
        timeout: float | None,
    ) -> None:
        self.executor = executor
        client: Any = getattr(executor, "_client", None)  # Dask's executor has no public way to it
        self.dask = client if hasattr(client, "get_executor") else None
        self.shipment = shipment
        self.data = data
        self.goal = goal
        self.bindings = bindings
        self.timeout = timeout
        self.size = len(bindings) // MOST_TASKS + 1
        self.results: dict[int, list[list[Answer]]] = {}
        self.tasks: dict[Future[Reply], tuple[int, int]] = {}  # the batch, and len(self.ready) when it left
        self.ready: dict[str, int] = {}  # workers that have had the program, each with its position
        self.deliveries: dict[Future[Reply], str] = {}  # tasks with the program, and who asked for it
        self.parked: list[int] = []  # batches that wait for a delivery to end

    def run(self) -> list[list[Answer]]:
        try:
            for first in range(0, len(self.bindings), self.size):
                self.submit(first, self.shipment)
            while self.tasks:
                for task in wait(self.tasks, return_when=FIRST_COMPLETED).done:
                    self.receive(task)
        finally:
            for task in self.tasks:
                task.cancel()
        return [answers for first in sorted(self.results) for answers in self.results[first]]

    def submit(self, first: int, shipment: Shipment) -> Future[Reply]:
        batch = self.bindings[first : first + self.size]
        task = self.executor.submit(work, shipment, self.goal, batch, self.timeout, first)
        self.tasks[task] = first, len(self.ready)
        return task

    def receive(self, task: Future[Reply]) -> None:
        first, were_ready = self.tasks.pop(task)
        reply = task.result()
        if reply.results is not None:
            self.results[first] = reply.results
            self.ready.setdefault(reply.worker, len(self.ready))
        elif self.ready.get(reply.worker, -1) >= were_ready:  # it has had the program since
            self.submit(first, self.shipment)
        elif self.dask is not None and reply.worker not in self.ready:
            self.dask.run(keep, self.shipment.token, self.data, workers=[reply.worker], on_error="ignore")
            self.ready[reply.worker] = len(self.ready)
            self.submit(first, self.shipment)
        elif reply.worker in self.deliveries.values():
            self.parked.append(first)
        else:
            self.deliveries[self.submit(first, evolve(self.shipment, data=self.data))] = reply.worker
        if self.deliveries.pop(task, None):
            while self.parked:
                self.submit(self.parked.pop(), self.shipment)
