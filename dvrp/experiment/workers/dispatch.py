"""Choosing where to compute an experiment's runs."""

from collections.abc import Generator, Iterator, Sequence

from dvrp._base.messages import say_once
from dvrp._base.source import code_hash
from dvrp.experiment.workers.cluster import cluster_workers
from dvrp.experiment.workers.local import local_workers
from dvrp.experiment.workers.repeatability import check_repeats
from dvrp.experiment.workers.tasks import Batch, Records, WorkerError, compute_batch, compute_on
from dvrp.simulation.loop import Run


def compute(
    runs: Sequence[Run], batches: Iterator[Batch], workers: int, scheduler: str | None
) -> Generator[Records, None, None]:
    """Yield the records of each of the `batches`, which hold these `runs`, in any order.

    They go to a cluster if there is a `scheduler`, or else to so many local `workers`. If workers
    would run other code than this process has, the runs stay here, or for a cluster are refused.
    """
    if scheduler or (workers > 1 and code_hash()):
        are_ours = not any(run.has_users_code for run in runs)
        started = (
            cluster_workers(scheduler) if scheduler else local_workers(workers, reuse=are_ours)
        )
        with started as pool:
            try:
                check_repeats(runs, pool)
            except WorkerError as why:
                if scheduler:
                    raise
                say_once(f"the runs stay in this process, since {why}")
            else:
                yield from compute_on(pool, batches)
                return
    check_repeats(runs)
    yield from map(compute_batch, batches)
