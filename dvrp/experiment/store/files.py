"""The format of stored runs: gzipped text, with a line for each run.

A line has the run's key, its *writer* and its record, with tabs between. The writer is a random
name for the call of `compare` that made the run. If one run proves stale, so are all of its writer.
"""

import gzip
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from dvrp._base.atomic import write_atomically
from dvrp.experiment.record import Record

_COMPRESSION = 6  # of 9, which takes much longer for little gain


class Entry(NamedTuple):
    """One stored run."""

    writer: str
    record: str  # as JSON, which is parsed only if the run is wanted


def read_entries(file: Path) -> dict[str, Entry]:
    """Read a file's runs, by key. One that is missing or damaged has none."""
    try:
        lines = gzip.decompress(file.read_bytes()).decode().splitlines()
        rows = (line.split("\t") for line in lines)
        return {key: Entry(writer, record) for key, writer, record in rows}
    except (OSError, EOFError, ValueError, zlib.error):
        return {}


def write_entries(file: Path, writer: str, records: Mapping[str, Record]) -> None:
    """Write records, given by key. The same records give the same bytes."""
    text = "".join(f"{key}\t{writer}\t{record.to_json()}\n" for key, record in records.items())
    write_atomically(file, gzip.compress(text.encode(), _COMPRESSION, mtime=0), durable=False)
