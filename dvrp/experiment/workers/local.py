"""Workers on this machine: a pool of processes."""

import os
import threading
import time
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress

from joblib.externals.loky import ProcessPoolExecutor

from dvrp.experiment.workers.tasks import WorkerError, Workers

_IDLE_SECONDS = 300  # after which a worker ends
_BATCHES_PER_WORKER = 2  # under way, so that the next is there when one is done
# A pool that waits for the next call, by its size. loky's shared one is joblib's to use.
_idle_pools: dict[int, ProcessPoolExecutor] = {}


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
        workers, initializer=_exit_with, initargs=(os.getpid(),), timeout=_IDLE_SECONDS
    )


@contextmanager
def local_workers(workers: int, *, reuse: bool) -> Iterator[Workers]:
    """Start so many processes, and stop them afterwards unless they are kept for `reuse`.

    A process keeps a user's code as it first got it, so only our own algorithms may reuse any.
    """
    pool = _pool(workers, reuse)
    try:
        yield Workers(pool, lambda: _BATCHES_PER_WORKER * workers)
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
