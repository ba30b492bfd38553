"""Whether stored runs are still right, found by repeating a few of them.

A key cannot see everything: code may have been patched at run time, and a pack may be older.
"""

import random
from collections.abc import Iterable
from copy import deepcopy
from typing import NamedTuple

from dvrp._base.messages import say
from dvrp.experiment.record import Record, work_of
from dvrp.simulation.loop import Run


class StoreError(ValueError):
    """A committed run is missing or wrong."""


class StoredRun(NamedTuple):
    """A run that was found in a store."""

    run: Run
    writer: str
    record: Record


class SpotCheck:
    """The check for one comparison. It collects the `stale` writers, whose runs must not be used.

    Args:
        own_writer: This comparison's, whose runs need no check.
        covered: What the repeated runs have covered so far. A store's comparisons share it.
        verify: For `make verify`, the seed of a larger sample. Any fault is then an error.
    """

    def __init__(self, own_writer: str, covered: set[object], verify: int | None) -> None:
        self._own_writer = own_writer
        self._covered = covered
        self._verify = verify
        self.stale: set[str] = set()

    def _traits(self, run: Run) -> list[object]:
        """List what repeating this run would cover. An algorithm counts anew in each comparison."""
        algorithm = self._own_writer, id(run.algorithm)
        magnitude = "m", run.traffic.model.states.magnitude
        traits: list[object] = [algorithm, run.instance.name, run.frequency, magnitude]
        if self._verify is not None:
            traits.append((type(run.algorithm), run.instance.name))
        return traits

    def check(self, stored: Iterable[StoredRun]) -> None:
        """Repeat each writer's shortest runs, to cover each algorithm, instance, f and m."""
        shuffled = list(stored)
        random.Random(self._verify or 0).shuffle(shuffled)
        for run, writer, record in sorted(shuffled, key=lambda one: work_of(one.run)):
            covers = {(writer, trait) for trait in self._traits(run)}
            if covers <= self._covered or writer == self._own_writer or writer in self.stale:
                continue
            self._covered |= covers
            if Record.of(deepcopy(run)).repeats(record):
                continue
            if self._verify is not None:
                raise StoreError(f"the code gives other results than the committed run of {run}")
            self.stale.add(writer)
            say(
                f"the stored run of {run} does not repeat, so those stored with it are not reused: "
                "code has changed, or random numbers come from elsewhere than environment.rng"
            )
