"""Finished runs on disk. A store learns whether they are still right by repeating a few.

A file is gzipped text with a line for each run: its key, who wrote it, and its record. A run that
is computed here gets a file of its own, under a hash of the code, so processes need no lock. That
file holds it by both ways to score. The committed runs are in a file for each experiment, and serve
any code that repeats them.
"""

import gzip
import math
import os
import random
import uuid
import zlib
from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numba
import numpy as np

from dvrp._base.atomic import write_atomically
from dvrp._base.hashes import digest
from dvrp._base.messages import say
from dvrp._base.source import code_hash
from dvrp.experiment.keys import keys_of
from dvrp.experiment.record import Record, work_of
from dvrp.simulation.loop import Run

PACKED = ".runs.gz"
_COMMITTED = "committed"

Lines = dict[str, tuple[str, str]]  # the writer and the record, by key


class StoreError(ValueError):
    """A committed run is missing or wrong."""


def _read(file: Path) -> Lines:
    """Read a file's runs. One that is missing or damaged has none."""
    try:
        rows = [
            line.split("\t") for line in gzip.decompress(file.read_bytes()).decode().splitlines()
        ]
        return {key: (writer, record) for key, writer, record in rows}
    except (OSError, EOFError, ValueError, zlib.error):
        return {}


def _write(file: Path, writer: str, records: Mapping[str, Record]) -> None:
    text = "".join(f"{key}\t{writer}\t{record.to_json()}\n" for key, record in records.items())
    write_atomically(file, gzip.compress(text.encode(), 6, mtime=0), durable=False)


def _rescored(run: Run) -> Run:
    return replace(run, scoring="paper" if run.scoring == "evaluated" else "evaluated")


@dataclass
class Store:
    """Reads through its folders, and writes to the first."""

    folders: list[Path]
    curves: bool = True  # whether a record is of use only with its curves
    pack: Path | None = None  # a file that gets all the runs that are asked for, to be committed
    verify: int | None = None  # the seed of a larger sample; any fault is then an error
    published: Path | None = None  # a last folder, whose runs are taken without repeating any

    def __post_init__(self) -> None:
        for file in filter(Path.is_file, self.folders):
            raise ValueError(f"{file} is a file, but a cache is a folder")
        self._sources = [*self.folders, *filter(None, [self.published])]
        self._asked: dict[str, Record] = {}
        self._sampled: set[tuple[object, ...]] = set()

    def open(self, runs: Sequence[Run]) -> None:
        """Begin a comparison. No algorithm is trusted yet, since code may have been patched."""
        self._runs = runs
        both = [*runs, *map(_rescored, runs)]
        keys = keys_of(both) if self._sources else [None] * len(both)
        self._keys = keys[: len(runs)]
        self._other_key = {a: b for a, b in zip(keys, keys[len(runs) :], strict=False) if a and b}
        code = code_hash() if self.folders else None
        self._code = code and digest(code, np.__version__, numba.__version__, version("scipy"))[:16]
        self._writer = uuid.uuid4().hex[:8]
        self._stale_writers: set[str] = set()

    def find(self, indices: Iterable[int]) -> dict[int, Record]:
        """Return the records of those of the runs that are stored and can be trusted."""
        wanted = {index: key for index in indices if (key := self._keys[index])}
        found: dict[int, Record] = {}
        for folder in self._sources:
            stored = {}
            for index, key in wanted.items():
                if index not in found and (line := self._line(folder, key)):
                    record = Record.from_json(line[1])
                    if record.curves or not self.curves:
                        stored[index] = line[0], record
            if folder != self.published:
                self._repeat_a_few(stored)
            found |= {k: one for k, (by, one) in stored.items() if by not in self._stale_writers}
        if self.verify is not None and (missing := wanted.keys() - found.keys()):
            raise StoreError(f"no committed run of {self._runs[min(missing)]}")
        return found

    def put(self, index: int, record: Record) -> None:
        if (key := self._keys[index]) and self._code:
            other = {self._other_key[key]: record.rescored} if record.rescored else {}
            _write(self._file(self.folders[0], key), self._writer, {key: record} | other)

    def close(self, records: Sequence[Record]) -> None:
        """End a comparison, with the record of each run."""
        if self.pack:
            for key, (measures, curves, effort, _) in zip(self._keys, records, strict=True):
                untimed = effort._replace(processor_seconds=math.nan)
                if key:
                    self._asked[key] = Record(measures, curves if self.curves else {}, untimed)
            _write(self.pack, _COMMITTED, self._asked)

    @cached_property
    def _packed(self) -> dict[Path, Lines]:
        packed: dict[Path, Lines] = {folder: {} for folder in self._sources}
        for folder, lines in packed.items():
            for file in sorted(folder.glob(f"*{PACKED}")):
                for key, line in _read(file).items():  # the longer line has the curves
                    lines[key] = max(line, lines.get(key, line), key=lambda one: len(one[1]))
        return packed

    def _file(self, folder: Path, key: str) -> Path:
        name = min(key, self._other_key[key])
        return folder / f"{self._code}/{name[:2]}/{name}"

    def _line(self, folder: Path, key: str) -> tuple[str, str] | None:
        single = _read(self._file(folder, key)) if self._code else {}
        return single.get(key) or self._packed[folder].get(key)

    def _repeat_a_few(self, stored: dict[int, tuple[str, Record]]) -> None:
        """Repeat short runs of each writer, until each algorithm, instance, f and m was in one."""
        order = list(stored)
        random.Random(self.verify or 0).shuffle(order)
        for index in sorted(order, key=lambda index: work_of(self._runs[index])):
            run, (writer, record) = self._runs[index], stored[index]
            algorithm = self._writer, id(run.algorithm)  # an id is only distinct within a call
            magnitude = "m", run.traffic.model.states.magnitude
            traits: list[object] = [algorithm, run.instance.name, run.frequency, magnitude]
            if self.verify is not None:
                traits.append((type(run.algorithm), run.instance.name))
            groups = {(writer, trait) for trait in traits}
            if groups <= self._sampled or writer in (self._writer, *self._stale_writers):
                continue
            self._sampled |= groups
            if Record.of(deepcopy(run)).repeats(record):
                continue
            if self.verify is not None:
                raise StoreError(f"the code gives other results than the committed run of {run}")
            self._stale_writers.add(writer)
            say(
                f"the stored run of {run} does not repeat, so those stored with it are not reused: "
                "code has changed, or random numbers come from elsewhere than environment.rng"
            )


def as_store(cache: object, **options: Any) -> Store:
    if isinstance(cache, Store):
        return cache
    if not isinstance(cache, str | os.PathLike | None):
        raise ValueError(f"cache must be the name of a folder, not {cache!r}")
    return Store([] if cache is None else [Path(cache).expanduser()], **options)
