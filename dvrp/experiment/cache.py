"""Finished runs on disk, one file each, so that processes share them without a lock."""

import hashlib
import json
import zlib
from pathlib import Path

import numpy as np

from dvrp._base.atomic import PathLike, write_atomically
from dvrp.experiment.job import Job, Outcome
from dvrp.experiment.measures import Effort

FORMAT = b"dvrp-run-2"


class Cache:
    """An entry is a checksum and the compressed outcome. One that fails the check is a miss."""

    def __init__(self, folder: PathLike | None) -> None:
        self._folder = None if folder is None else Path(folder)

    def _file(self, job: Job) -> Path | None:
        return self._folder / job.key[:2] / job.key if self._folder and job.key else None

    def get(self, job: Job) -> Outcome | None:
        try:
            entry = file.read_bytes() if (file := self._file(job)) else b""
        except OSError:
            return None
        checksum, packed = entry[:32], entry[32:]
        if checksum != _checksum(job, packed):
            return None
        heading, _, numbers = zlib.decompress(packed).partition(b"\n")
        names, effort = json.loads(heading)
        rows = list(np.frombuffer(numbers, "<f8").reshape(-1, job.iterations))
        best_costs = rows.pop(0)
        diversity = rows.pop(0) if job.diversity else None
        return Outcome(best_costs, diversity, dict(zip(names, rows, strict=True)), Effort(*effort))

    def put(self, job: Job, outcome: Outcome) -> None:
        if file := self._file(job):
            heading = json.dumps([list(outcome.logs), outcome.effort]).encode()
            rows = outcome.best_costs, outcome.diversity, *outcome.logs.values()
            numbers = np.array([row for row in rows if row is not None], "<f8").tobytes()
            packed = zlib.compress(heading + b"\n" + numbers, 1)
            write_atomically(file, _checksum(job, packed) + packed, durable=False)


def _checksum(job: Job, packed: bytes) -> bytes:
    return hashlib.sha256(FORMAT + str(job.key).encode() + packed).digest()
