"""Computing runs here, in local processes, or on a Dask cluster."""

import logging
import os
import pickle
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from contextlib import ExitStack, contextmanager, suppress
from copy import deepcopy
from dataclasses import replace
from itertools import islice
from types import ModuleType
from typing import Any

import cloudpickle
from joblib.externals.loky import get_reusable_executor

from dvrp._base.messages import say_once
from dvrp._base.settings import Settings
from dvrp._base.source import code_hash, is_users
from dvrp.experiment.record import Record, work_of
from dvrp.simulation.loop import Run

Batch = dict[int, Run]
Records = dict[int, Record]
Room = Callable[[], int]  # how many batches may be under way

_PROBE_STEPS = 200_000  # the most nodes times iterations of a run that tests the workers
_PICKLING = threading.Lock()  # cloudpickle's registry is shared by all threads


class WorkerError(ValueError):
    """A worker or a scheduler cannot do its part, for a reason that one line can give."""


def _compute(batch: Batch) -> Records:
    """Work on a copy, so that the batch's states of the traffic are freed with it."""
    return {index: Record.of(run) for index, run in deepcopy(batch).items()}


def _compute_pickled(pickled: bytes, code: str | None) -> Records:
    if code_hash() != code:
        raise WorkerError("a worker has other dvrp code: install the same there, and restart it")
    return _compute(pickle.loads(pickled))


class _Task:
    """A batch that is computed by unpickling it, so that Dask's scheduler needs no dvrp."""

    def __init__(self, batch: Batch, users_modules: list[ModuleType]) -> None:
        # The user's code goes along as it is here and now, not as a worker may import it.
        with _PICKLING, ExitStack() as registered:
            for module in users_modules:
                cloudpickle.register_pickle_by_value(module)
                registered.callback(cloudpickle.unregister_pickle_by_value, module)
            try:
                self._pickled = cloudpickle.dumps(batch)
            except Exception:  # it uses an open file, say, so the worker must import it
                registered.close()
                self._pickled = cloudpickle.dumps(batch)

    def __reduce__(self) -> Any:
        return _compute_pickled, (self._pickled, code_hash())


def _users_modules() -> list[ModuleType]:
    taken = cloudpickle.list_registry_pickle_by_value()
    return [
        module
        for name, module in list(sys.modules.items())
        if type(module) is ModuleType and name == module.__name__ and name not in taken
        if (file := vars(module).get("__file__")) and is_users(name, file)
    ]


def _exit_with(parent: int) -> None:
    """End this worker when its parent is killed, or it would linger for minutes."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _local(workers: int, reuse: bool) -> Iterator[tuple[Any, Room]]:
    """Start processes. Those of an earlier call would keep a user's modules as they were."""
    options = {"initializer": _exit_with, "initargs": (os.getpid(),), "timeout": 300}
    executor = get_reusable_executor(workers, reuse="auto" if reuse else False, **options)
    try:
        yield executor, lambda: 2 * workers
    except BaseException as error:
        executor.shutdown(kill_workers=True)
        if isinstance(error, BrokenExecutor):
            raise WorkerError("a worker process was killed: if memory ran out, use fewer") from None
        raise


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Any, Room]]:
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("a scheduler needs Dask: install dvrp with its `cluster` extra") from None
    began = time.monotonic()
    lost = WorkerError(f"no Dask scheduler answers at {address}; stored runs are kept")

    def room() -> int:
        with suppress(OSError):
            if client.status == "running":
                threads = sum(client.nthreads().values())
                if not threads and time.monotonic() - began > 5:
                    say_once(f"waiting for a worker to join the Dask scheduler at {address}")
                return 8 + 4 * threads
        raise lost

    with ExitStack() as stack:
        for name in "client", "batched":  # they would print what we sum up in a line
            log = logging.getLogger(f"distributed.{name}")
            stack.callback(setattr, log, "disabled", log.disabled)
            log.disabled = True
        try:
            client = stack.enter_context(Client(address, timeout=10, set_as_default=False))
        except OSError:
            raise lost from None
        try:
            yield client.get_executor(pure=False), room
        except CancelledError:
            raise lost from None


def _result(future: Future[Records], batch: Batch) -> Records:
    error = future.exception()
    if error is None or isinstance(error, WorkerError | BrokenExecutor | CancelledError):
        return future.result()
    if type(error).__name__ == "KilledWorker":  # Dask's
        raise WorkerError("the same runs killed several workers: are they out of memory?")
    _compute(batch)  # to fail here, where the user has their source and a debugger
    raise WorkerError(f"runs that work here failed on a worker: {error}; install the same there")


def _on_workers(executor: Any, room: Room, batches: Iterator[Batch]) -> Iterator[Records]:
    modules = _users_modules()
    running: dict[Future[Records], Batch] = {}
    while True:
        for batch in islice(batches, max(0, room() - len(running))):
            running[executor.submit(pickle.loads, pickle.dumps(_Task(batch, modules)))] = batch
        if not running:
            return
        for future in wait(running, 1, FIRST_COMPLETED).done:
            yield _result(future, running.pop(future))


def _probes(runs: Sequence[Run]) -> Batch:
    """Shorten a run of each algorithm. A user's may need its clock, so a timed one is left out."""
    probes = {}
    for run in sorted(runs, key=work_of, reverse=True):
        if run.seconds is None or isinstance(run.algorithm, Settings):
            iterations = min(run.iterations, _PROBE_STEPS // run.instance.nodes)
            probes[id(run.algorithm)] = replace(run, iterations=iterations, seconds=None)
    return probes


def _differ(theirs: Records, probes: Batch) -> bool:
    """Tell whether workers give other results, as they do if our code was patched only here."""
    ours = _compute(probes)
    differing = {key: run for key, run in probes.items() if not ours[key].repeats(theirs[key])}
    # An algorithm that does not even repeat itself shows nothing.
    return any(again.repeats(ours[key]) for key, again in _compute(differing).items())


def compute(
    runs: Sequence[Run], batches: Iterator[Batch], workers: int, scheduler: str | None
) -> Generator[Records, None, None]:
    """Yield the records of each batch of these runs, in any order."""
    if scheduler or (workers > 1 and code_hash()):
        are_ours = all(type(run.algorithm).__module__.startswith("dvrp.") for run in runs)
        with _cluster(scheduler) if scheduler else _local(workers, are_ours) as (executor, room):
            probes = _probes(runs)
            (theirs,) = _on_workers(executor, room, iter([probes]))
            if not _differ(theirs, probes):
                yield from _on_workers(executor, room, batches)
            elif scheduler:
                raise ValueError(
                    "a cluster cannot see changes to dvrp's own code: subclass instead"
                )
    yield from map(_compute, batches)
