"""Workers on a Dask cluster. Whatever goes wrong there is told in one line."""

import logging
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress

from dvrp._base.messages import say_once
from dvrp.experiment.workers.tasks import WorkerError, Workers

_CONNECT_SECONDS = 10
_PATIENCE = 5  # seconds without a worker, before we say so
_SPARE_BATCHES, _BATCHES_PER_THREAD = 8, 4  # under way, so that no worker waits for the network


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    """Connect to the Dask scheduler at this address, and offer its workers."""
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("a scheduler needs Dask: install dvrp with its `cluster` extra") from None
    began = time.monotonic()
    lost = WorkerError(f"no Dask scheduler answers at {address}; stored runs are kept")

    def room() -> int:
        """Count how many batches may be under way, or raise if the scheduler is lost."""
        with suppress(OSError):
            if client.status == "running":
                threads = sum(client.nthreads().values())
                if not threads and time.monotonic() - began > _PATIENCE:
                    say_once(f"waiting for a worker to join the Dask scheduler at {address}")
                return _SPARE_BATCHES + _BATCHES_PER_THREAD * threads
        raise lost

    with ExitStack() as stack:
        for name in "client", "batched":  # they would print what we sum up in a line
            log = logging.getLogger(f"distributed.{name}")
            stack.callback(setattr, log, "disabled", log.disabled)
            log.disabled = True
        try:
            client = stack.enter_context(
                Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
            )
        except OSError:
            raise lost from None
        try:
            yield Workers(client.get_executor(pure=False), room)
        except CancelledError:
            raise lost from None
