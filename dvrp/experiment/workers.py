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
from joblib.externals.loky import ProcessPoolExecutor

from dvrp._base.messages import say_once
from dvrp._base.settings import Settings
from dvrp._base.source import code_hash, is_users
from dvrp.experiment.keys import hash_of
from dvrp.experiment.record import Record, work_of
from dvrp.simulation.loop import Run
from dvrp.simulation.protocol.algorithm import name_of

Batch = dict[int, Run]
Records = dict[int, Record]
Room = Callable[[], int]  # how many batches may be under way

_PROBE_STEPS = 200_000  # the most nodes times iterations of a run that tests the workers
_PICKLING = threading.Lock()  # cloudpickle's registry is shared by all threads
# A pool that waits for the next call, by its size. loky's shared one is joblib's to use.
_idle_pools: dict[int, ProcessPoolExecutor] = {}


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


def _pool(workers: int, reuse: bool) -> ProcessPoolExecutor:
    """Take the idle pool if it may be reused and still works, or else start one."""
    if reuse and (pool := _idle_pools.pop(workers, None)):
        with suppress(BrokenExecutor):
            pool.submit(int).result()
            return pool
    return ProcessPoolExecutor(
        workers, initializer=_exit_with, initargs=(os.getpid(),), timeout=300
    )


@contextmanager
def _local(workers: int, reuse: bool) -> Iterator[tuple[Any, Room]]:
    """Start processes. Do not `reuse` any for a user's code, which they keep as it was."""
    pool = _pool(workers, reuse)
    try:
        yield pool, lambda: 2 * workers
    except BaseException as error:
        pool.shutdown(kill_workers=True)
        if isinstance(error, BrokenExecutor):
            raise WorkerError("a worker process was killed: if memory ran out, use fewer") from None
        raise
    if reuse:
        _idle_pools.clear()  # a pool ends once nothing refers to it
        _idle_pools[workers] = pool
    else:
        pool.shutdown(wait=False)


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


def _probes(runs: Sequence[Run], *, largest: bool = False) -> Batch:
    """Shorten each algorithm's smallest or `largest` run; of equals, the last.

    A user's algorithm may need its clock, so a timed one is left out.
    """
    probes = {}
    for run in sorted(runs, key=work_of, reverse=not largest):
        if run.seconds is None or isinstance(run.algorithm, Settings):
            iterations = min(run.iterations, _PROBE_STEPS // run.instance.nodes)
            probes[id(run.algorithm)] = replace(run, iterations=iterations, seconds=None)
    return probes


def _differing(first: Records, second: Records) -> list[int]:
    """List the runs with other results. What was logged does not count, since it may be a time."""

    def outcome(record: Record) -> object:
        return record.curves["best_costs"].tobytes(), record.effort.evaluations

    return [key for key in first if outcome(first[key]) != outcome(second[key])]


def _patched_only_here(theirs: Records, probes: Batch) -> bool:
    """Tell whether workers give other results, as they do if our code was patched only here."""
    ours = _compute(probes)
    again = _compute({key: probes[key] for key in _differing(theirs, ours)})
    # A timed algorithm need not repeat itself, and one that does not shows nothing.
    return len(_differing(again, ours)) < len(again)


def _refuse_dependent_runs(runs: Sequence[Run]) -> None:
    """Stop if a user's algorithm gives results that depend on the runs before it, or on chance.

    One short run of each is made twice. That would miss a value which the first run stores and the
    others only read. So if the run has changed what the algorithm refers to, another one is made
    both here and, from the earlier state, in a new process.
    """
    own = [run for run in runs if run.has_users_code and run.seconds is None]
    probes, others = _probes(own), _probes(own[::-1], largest=True)
    states = {key: hash_of(run.algorithm, quiet=True) for key, run in probes.items()}
    untouched = None
    with suppress(Exception):  # one that cannot be pickled can still run here
        untouched = pickle.dumps(_Task(others, _users_modules())) if own else None
    faulty = _differing(_compute(probes), _compute(probes))
    has_state = any(hash_of(run.algorithm, quiet=True) != states[k] for k, run in probes.items())
    if has_state and untouched and not faulty:
        with _local(1, reuse=False) as (pool, _):
            faulty = _differing(pool.submit(pickle.loads, untouched).result(), _compute(others))
    if faulty:
        raise ValueError(
            f"{name_of(probes[faulty[0]].algorithm)} gives other results when the same run is made "
            "again. It may keep something from one run to the next, such as a list in its "
            "class's body or in a module: make that in start. Or it may use the clock, or a "
            "generator without a seed: use environment.rng"
        )


def compute(
    runs: Sequence[Run], batches: Iterator[Batch], workers: int, scheduler: str | None
) -> Generator[Records, None, None]:
    """Yield the records of each batch of these runs, in any order."""
    if not (scheduler or (workers > 1 and code_hash())):
        _refuse_dependent_runs(runs)
        yield from map(_compute, batches)
        return
    are_ours = not any(run.has_users_code for run in runs)
    with _cluster(scheduler) if scheduler else _local(workers, are_ours) as (executor, room):
        probes = _probes(runs)
        (theirs,) = _on_workers(executor, room, iter([probes]))
        _refuse_dependent_runs(runs)
        if not _patched_only_here(theirs, probes):
            yield from _on_workers(executor, room, batches)
        elif scheduler:
            raise ValueError("a cluster cannot see changes to dvrp's own code: subclass instead")
    yield from map(_compute, batches)
