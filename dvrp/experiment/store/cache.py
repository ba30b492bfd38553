"""The cache of runs that were computed on this machine.

Each run has a file of its own, so several processes can share a folder without a lock. The files
lie under a hash of our code and of the libraries' versions, so after an edit none of them is found.
"""

import uuid
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from importlib.metadata import version
from pathlib import Path

from dvrp._base.hashes import digest
from dvrp._base.source import NUMERICAL_LIBRARIES, code_hash
from dvrp.experiment.keys import KEY_DIGITS, keys_of
from dvrp.experiment.record import Record
from dvrp.experiment.store.files import Entry, read_entries, write_entries
from dvrp.simulation.loop import Run


def _rescored(run: Run) -> Run:
    return replace(run, scoring="paper" if run.scoring == "evaluated" else "evaluated")


class Cache:
    """Reads and writes the files of one comparison's runs, which go by their index."""

    def __init__(self, runs: Sequence[Run]) -> None:
        both = keys_of([*runs, *map(_rescored, runs)])
        self.keys = both[: len(runs)]  # None for a run that cannot be stored
        self._other_keys = both[len(runs) :]  # of the same runs by the other scoring
        self.writer = uuid.uuid4().hex[:8]

    @cached_property
    def _code(self) -> str | None:
        """The name of the subfolder for this code, or None if it was edited under this Python."""
        code = code_hash()
        return code and digest(code, *map(version, NUMERICAL_LIBRARIES))[:KEY_DIGITS]

    def _file(self, folder: Path, index: int) -> Path:
        """Name the one file that holds a run by both scorings."""
        name = min(str(self.keys[index]), str(self._other_keys[index]))
        return folder / f"{self._code}/{name[:2]}/{name}"

    def get(self, folder: Path, index: int) -> Entry | None:
        """Read a run from a folder, if it is there."""
        key = self.keys[index]
        return read_entries(self._file(folder, index)).get(key) if key and self._code else None

    def put(self, folder: Path, index: int, record: Record) -> None:
        """Write a run into a folder, if it can be stored."""
        key, other_key = self.keys[index], self._other_keys[index]
        if key and self._code:
            records = {key: record}
            if other_key and record.rescored:
                records[other_key] = record.rescored
            write_entries(self._file(folder, index), self.writer, records)
