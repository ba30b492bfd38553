"""Running jobs on a Dask cluster. Whatever goes wrong there is told in one line."""

import logging
import pickle
import time
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from itertools import islice
from typing import Any

from dvrp._base.terminal import say_once
from dvrp.experiment.batch import OTHER_CODE, Batch, WorkerError, execute_packed, pack, require_code
from dvrp.experiment.job import Outcome

_QUIET_WAIT = 5  # seconds before we say that a scheduler has no worker


class _Call:
    """A call that is made by unpickling it."""

    def __init__(self, function: Callable[..., object], *arguments: object) -> None:
        self._call = function, arguments

    def __reduce__(self) -> Any:
        return self._call


def _as_task(batch: Batch) -> bytes:
    """Return a task for `pickle.loads`, whose last value is the batch's outcomes.

    Dask opens a task on the scheduler, and hangs if a worker cannot. So it gets bytes: the
    scheduler needs no dvrp, and a worker's failure to import or to match our code is the task's.
    """
    codes = {(job.code, *job.modules) for job in batch.values()}
    checks = [_Call(require_code, *code) for code in codes]
    return pickle.dumps([*checks, _Call(execute_packed, pack(batch))])


def _outcomes(future: Any) -> dict[int, Outcome]:
    from distributed import KilledWorker

    try:
        return future.result()[-1]
    except KilledWorker:
        raise WorkerError("the same runs killed several workers: are they out of memory?") from None
    except ModuleNotFoundError as error:
        if str(error.name).startswith("dvrp."):
            raise WorkerError(OTHER_CODE) from None
        raise WorkerError(f"a worker cannot import {error.name}: install it there") from None
    except AttributeError as error:
        if require_code.__name__ in str(error):  # its dvrp cannot even make that check
            raise WorkerError(OTHER_CODE) from None
        raise


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("a scheduler needs Dask: install dvrp with its `cluster` extra") from None
    log = logging.getLogger("distributed.client")
    was_disabled = log.disabled
    log.disabled = True  # it would print the tracebacks that we sum up
    try:
        try:
            client = Client(address, timeout=10, set_as_default=False)
        except OSError:
            raise WorkerError(f"no Dask scheduler answers at {address}") from None
        with client:
            yield client
    finally:
        log.disabled = was_disabled


def on_cluster(batches: Iterator[Batch], address: str) -> Generator[dict[int, Outcome], None, None]:
    lost = WorkerError(f"the Dask scheduler at {address} is gone; runs in the cache are kept")
    with _connected(address) as client:
        running: list[Any] = []
        staffed = time.monotonic()
        while True:
            try:
                if client.status != "running":
                    raise lost
                threads = sum(client.nthreads().values())
                # Enough for all workers, as they come and go, without flooding the scheduler.
                for batch in islice(batches, max(0, 8 + 4 * threads - len(running))):
                    running.append(client.submit(pickle.loads, _as_task(batch), pure=False))
                done = [future for future in running if future.done()]
                for future in sorted(done, key=lambda future: future.status != "finished"):
                    running.remove(future)
                    yield _outcomes(future)
            except (OSError, CancelledError):
                raise lost from None
            if not running and not done:
                return
            if threads:
                staffed = time.monotonic()
            elif time.monotonic() - staffed > _QUIET_WAIT:
                say_once(f"waiting for a worker to join the Dask scheduler at {address}")
            time.sleep(0 if done else 0.05)
