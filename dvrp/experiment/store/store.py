"""Where a comparison looks for finished runs, and where it puts new ones."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from dvrp.experiment.record import Record
from dvrp.experiment.store.cache import Cache
from dvrp.experiment.store.files import Entry
from dvrp.experiment.store.packs import Pack, read_packs
from dvrp.experiment.store.spot_check import SpotCheck, StoredRun, StoreError
from dvrp.simulation.loop import Run


@dataclass
class Store:
    """The places of stored runs. This is what `compare` takes as its `cache`.

    Attributes:
        folders: They are read in order, and new runs go into the first.
        curves: Whether a stored run is of use only if it has its curves.
        pack: It gets every run that a comparison asks for, to be committed.
        verify: As in `SpotCheck`. A run that is missing is then an error too.
        published: A last folder, whose packs are trusted without a check.
    """

    folders: list[Path]
    curves: bool = True
    pack: Pack | None = None
    verify: int | None = None
    published: Path | None = None

    def __post_init__(self) -> None:
        for folder in self.folders:
            if folder.is_file():
                raise ValueError(f"{folder} is a file, but a cache is a folder")
        self.sources = [*self.folders, self.published] if self.published else self.folders
        self.covered: set[object] = set()  # by spot checks

    @cached_property
    def packed(self) -> dict[Path, dict[str, Entry]]:
        """The runs in each folder's packs, read once."""
        return {folder: read_packs(folder) for folder in self.sources}


def as_store(cache: object, **options: Any) -> Store:
    """Take a store, or make one with these options from the name of a folder or from None."""
    if isinstance(cache, Store):
        return cache
    if not isinstance(cache, str | os.PathLike | None):
        raise ValueError(f"cache must be the name of a folder, not {cache!r}")
    return Store([] if cache is None else [Path(cache).expanduser()], **options)


class Lookup:
    """One comparison's use of a store. Its runs go by their index."""

    def __init__(self, store: Store, runs: Sequence[Run]) -> None:
        self._store = store
        self._runs = runs
        self._cache = Cache(runs if store.sources else [])  # hashing is needless without a store
        self._spot_check = SpotCheck(self._cache.writer, store.covered, store.verify)

    def _stored_in(self, folder: Path, indices: Iterable[int]) -> dict[int, StoredRun]:
        """Find runs in one folder, among its single files or else in its packs."""
        stored = {}
        for index in indices:
            single = None if folder == self._store.published else self._cache.get(folder, index)
            entry = single or self._store.packed[folder].get(self._cache.keys[index] or "")
            if entry:
                record = Record.from_json(entry.record)
                if record.curves or not self._store.curves:
                    stored[index] = StoredRun(self._runs[index], entry.writer, record)
        return stored

    def find(self, indices: Sequence[int]) -> dict[int, Record]:
        """Return the records of those of these runs that are stored, and can be trusted."""
        found: dict[int, Record] = {}
        for folder in self._store.sources:
            stored = self._stored_in(folder, [index for index in indices if index not in found])
            if folder != self._store.published:
                self._spot_check.check(stored.values())
            for index, (_, writer, record) in stored.items():
                if writer not in self._spot_check.stale:
                    found[index] = record
        if self._store.verify is not None:
            for index in indices:
                if self._cache.keys[index] and index not in found:
                    raise StoreError(f"no committed run of {self._runs[index]}")
        return found

    def put(self, index: int, record: Record) -> None:
        """Keep a run that has just been computed."""
        if self._store.folders:
            self._cache.put(self._store.folders[0], index, record)

    def finish(self, records: Sequence[Record]) -> None:
        """Hand the records of all runs, in order, to the store's pack if it has one."""
        if self._store.pack:
            self._store.pack.add(self._cache.keys, records)
