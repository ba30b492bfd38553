"""Jobs as they are handed to workers. Nothing here can change a result."""

import pickle
import sys
import threading
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from types import ModuleType

import cloudpickle

from dvrp._base.hashes import source_hash
from dvrp._base.users_code import is_users
from dvrp.experiment.job import Job, Outcome

Batch = dict[int, Job]
FAILED_JOB = "dvrp_job"  # an error's attribute, with the index of the job that raised it
_REGISTRY = threading.Lock()  # cloudpickle's is shared by all threads


class WorkerError(ValueError, RuntimeError):
    """A worker or a scheduler cannot do its part, for a reason that one line can give."""


OTHER_CODE = (
    "a worker has other dvrp code than its caller: install the same on both, and after an edit "
    "restart Python (or the notebook's kernel) and any cluster workers"
)


def require_code(code: str, *modules: str) -> None:
    if source_hash(*modules) != code:
        raise WorkerError(OTHER_CODE)


def execute_batch(jobs: Batch) -> dict[int, Outcome]:
    for job in jobs.values():
        require_code(job.code, *job.modules)
    outcomes = {}
    for index, job in jobs.items():
        try:
            outcomes[index] = job.execute()
        except Exception as error:
            vars(error)[FAILED_JOB] = index
            raise
    return outcomes


def _own_modules() -> list[ModuleType]:
    """List the user's own files among the imported modules."""
    found = []
    for name, module in list(sys.modules.items()):
        if type(module) is ModuleType and name == module.__name__:
            file = vars(module).get("__file__") or ""
            if file.endswith(".py") and is_users(name, file):
                found.append(module)
    return found


def pack(batch: Batch) -> bytes:
    """Pickle a batch with the user's code as it is here and now, not as a worker may import it."""
    if any(job.has_users_code for job in batch.values()):
        with _REGISTRY, ExitStack() as registered, suppress(Exception):
            for module in _own_modules():
                if module.__name__ not in cloudpickle.list_registry_pickle_by_value():
                    cloudpickle.register_pickle_by_value(module)
                    registered.callback(cloudpickle.unregister_pickle_by_value, module)
            return cloudpickle.dumps(batch)  # fails if it uses an open file, say: then by name
    return cloudpickle.dumps(batch)


def execute_packed(packed: bytes) -> dict[int, Outcome]:
    return execute_batch(pickle.loads(packed))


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
