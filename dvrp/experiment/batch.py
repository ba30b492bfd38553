"""Jobs as they are handed to workers. Nothing here can change a result."""

from collections.abc import Sequence

from dvrp._base.checks import Floats
from dvrp._base.hashes import source_hash
from dvrp.experiment.job import Job

Batch = dict[int, Job]


class WorkerError(ValueError, RuntimeError):
    """A worker or a scheduler cannot do its part, for a reason that one line can give."""


OTHER_CODE = (
    "a worker has other dvrp code than its caller: install the same on both, and after an edit "
    "restart Python (or the notebook's kernel) and any cluster workers"
)


def require_code(code: str, *modules: str) -> None:
    if source_hash(*modules) != code:
        raise WorkerError(OTHER_CODE)


def execute_batch(jobs: Batch) -> dict[int, Floats]:
    for job in jobs.values():
        require_code(job.code, *job.modules)
    return {index: job.execute() for index, job in jobs.items()}


def batches(jobs: Sequence[Job], indices: Sequence[int]) -> list[Batch]:
    """Group neighbouring jobs into about half a second, which is all that a kill can lose."""
    groups: list[Batch] = []
    room = 0
    for index in indices:
        if room <= 0:
            groups.append({})
            room = min(500_000, jobs[index].work * (1 + len(indices) // 16))
        groups[-1][index] = jobs[index]
        room -= jobs[index].work
    return groups
