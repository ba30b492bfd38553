"""Packs: all runs of an experiment in one file, which make writes and git keeps.

Unlike the cache, a pack is not filed under a hash of the code. It serves any code that repeats it.
"""

import math
from collections.abc import Iterable
from pathlib import Path

from dvrp.experiment.record import Record
from dvrp.experiment.store.files import Entry, read_entries, write_entries

SUFFIX = ".runs.gz"
_WRITER = "committed"


def read_packs(folder: Path) -> dict[str, Entry]:
    """Read the runs of all packs in a folder. Of one that several have, take any with curves."""
    entries: dict[str, Entry] = {}
    for file in sorted(folder.glob(f"*{SUFFIX}")):
        for key, entry in read_entries(file).items():
            if key not in entries or len(entry.record) > len(entries[key].record):
                entries[key] = entry
    return entries


class Pack:
    """A pack that is being written. It gathers the runs of any number of comparisons."""

    def __init__(self, file: Path, with_curves: bool) -> None:
        self._file = file
        self._with_curves = with_curves
        self._records: dict[str, Record] = {}

    def add(self, keys: Iterable[str | None], records: Iterable[Record]) -> None:
        """Add runs, and write the file anew. Their times are left out, so that git stays clean."""
        for key, record in zip(keys, records, strict=True):
            if key:
                curves = record.curves if self._with_curves else {}
                untimed = record.effort._replace(processor_seconds=math.nan)
                self._records[key] = Record(record.measures, curves, untimed)
        write_entries(self._file, _WRITER, self._records)
