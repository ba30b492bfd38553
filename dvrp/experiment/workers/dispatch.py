"""Choosing where to compute an experiment's runs."""

from collections.abc import Generator, Iterator, Sequence

from dvrp._base.source import code_hash
from dvrp.experiment.workers.cluster import cluster_workers
from dvrp.experiment.workers.local import local_workers
from dvrp.experiment.workers.repeatability import check_repeats
from dvrp.experiment.workers.tasks import Batch, Records, compute_batch, compute_on
from dvrp.simulation.loop import Run


def compute(
    runs: Sequence[Run], batches: Iterator[Batch], workers: int, scheduler: str | None
) -> Generator[Records, None, None]:
    """Yield the records of each of the `batches`, which hold these `runs`, in any order.

    They go to a cluster if there is a `scheduler`, or else to so many local `workers`. If our code
    was edited or patched here, workers would run other code. The runs then stay in this process,
    or for a cluster are refused.
    """
    if scheduler or (workers > 1 and code_hash()):
        are_ours = not any(run.has_users_code for run in runs)
        started = (
            cluster_workers(scheduler) if scheduler else local_workers(workers, reuse=are_ours)
        )
        with started as pool:
            if check_repeats(runs, lambda batch: next(compute_on(pool, iter([batch])))):
                yield from compute_on(pool, batches)
                return
        if scheduler:
            raise ValueError("a cluster cannot see changes to dvrp's own code: subclass instead")
    else:
        check_repeats(runs)
    yield from map(compute_batch, batches)
