"""Sending batches of runs to workers, together with the user's code, and getting records back."""

import io
import pickle
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    wait,
)
from contextlib import ExitStack
from copy import deepcopy
from functools import cached_property, lru_cache
from itertools import islice
from operator import attrgetter
from types import ModuleType
from typing import Any, NamedTuple

import cloudpickle
import numpy as np

from dvrp._base.fingerprint import NUMPYS_GENERATOR
from dvrp._base.source import code_hash, is_users
from dvrp.experiment.record import Record
from dvrp.simulation.loop import Run

Batch = dict[int, Run]  # by their index in the comparison
Records = dict[int, Record]
Work = Callable[[Batch], dict[int, Any]]  # what a worker makes of a batch; by default Records

_CACHED_FUNCTION: Any = type(lru_cache(abs))
_PICKLING = threading.Lock()  # cloudpickle's registry is shared by all threads


class WorkerError(ValueError):
    """A worker or a scheduler cannot do its part, for a reason that one line can give."""


class Workers(NamedTuple):
    """Processes that compute batches, on this machine or elsewhere."""

    executor: Executor
    room: Callable[[], int]  # how many batches may be under way now


def compute_batch(batch: Batch) -> Records:
    """Compute runs here. It works on a copy, so that their states of the traffic are freed."""
    return {index: Record.of(run) for index, run in deepcopy(batch).items()}


def _compute_pickled(pickled: bytes, code: str | None) -> Records:
    """Compute a batch on a worker, if that has the `code` of the process that sent it."""
    if code_hash() != code:
        raise WorkerError("a worker has other dvrp code: install the same there, and restart it")
    work, batch = pickle.loads(pickled)
    return work(batch)


class _Task(NamedTuple):
    """A pickled batch. Unpickling the task computes it, so a Dask scheduler needs no dvrp."""

    pickled: bytes

    def __reduce__(self) -> tuple[object, ...]:
        return _compute_pickled, (self.pickled, code_hash())


class _Pickler(cloudpickle.Pickler):
    """Sends three things that cloudpickle would refuse, copy, or send only by their name."""

    def reducer_override(self, value: Any) -> object:
        if isinstance(value, cached_property):
            return cached_property, (value.func,), {"attrname": value.attrname}
        if value is NUMPYS_GENERATOR:
            return attrgetter("random.random.__self__"), (np,)
        if isinstance(value, _CACHED_FUNCTION) and value.__module__ in (
            "__main__",
            *cloudpickle.list_registry_pickle_by_value(),
        ):
            return lru_cache(**value.cache_parameters()), (value.__wrapped__,)
        return super().reducer_override(value)

    @classmethod
    def dumps(cls, value: object) -> bytes:
        file = io.BytesIO()
        cls(file).dump(value)
        return file.getvalue()


def users_modules() -> list[ModuleType]:
    """List the user's own modules that are loaded, but for those that cloudpickle already sends."""
    taken = cloudpickle.list_registry_pickle_by_value()
    modules = []
    for name, module in list(sys.modules.items()):
        if type(module) is ModuleType and name == module.__name__ and name not in taken:
            file = vars(module).get("__file__")
            if file and is_users(name, file):
                modules.append(module)
    return modules


def pickled_task(batch: Batch, modules: list[ModuleType], work: Work = compute_batch) -> bytes:
    """Pack a batch, so that `pickle.loads` in another process returns its records.

    The code in the `modules` goes along as it is loaded here, and not as a worker may import it.
    """
    with _PICKLING, ExitStack() as registered:
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
            registered.callback(cloudpickle.unregister_pickle_by_value, module)
        try:
            pickled = _Pickler.dumps((work, batch))
        except Exception:  # it uses an open file, say, so the worker must import it after all
            registered.close()
            try:
                pickled = _Pickler.dumps((work, batch))
            except Exception as why:
                raise WorkerError(f"your code cannot be sent to workers: {why}") from None
    return pickle.dumps(_Task(pickled))


def _records_from(future: Future[Records], batch: Batch) -> Records:
    """Take a finished batch's records. If it failed, raise the error that helps the user most."""
    error = future.exception()
    if error is None or isinstance(error, WorkerError | BrokenExecutor | CancelledError):
        return future.result()
    if type(error).__name__ == "KilledWorker":  # Dask's
        raise WorkerError("the same runs killed several workers: are they out of memory?")
    compute_batch(batch)  # to fail here, where the user has their source and a debugger
    raise WorkerError(
        f"runs that work here failed on a worker: {error!r:.200}. Pass workers=1, or on a "
        "cluster install the same there"
    )


def compute_on(
    workers: Workers, batches: Iterator[Batch], work: Work = compute_batch
) -> Iterator[dict[int, Any]]:
    """Keep the workers busy, and yield the records of each batch when it is done.

    A batch is only asked for when there is room, since another process may compute it meanwhile.
    """
    modules = users_modules()
    running: dict[Future[Records], Batch] = {}
    while True:
        free = max(0, workers.room() - len(running))
        for batch in islice(batches, free):
            task = pickled_task(batch, modules, work)
            running[workers.executor.submit(pickle.loads, task)] = batch
        if not running:
            return
        for future in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
            yield _records_from(future, running.pop(future))
