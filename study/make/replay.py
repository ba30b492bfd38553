"""Running a notebook's cells on the committed results, in place of new runs.

`compare` runs nothing here: it returns each run's job, and its committed measures if those are
known. They become known when the notebook saves the runs, which says in which file they are. That
cell then starts again. So a cell that makes runs must save them before it uses them. Curves
come from data/runs.
"""

import ast
import linecache
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from types import CodeType
from typing import NamedTuple
from unittest import mock

import jupytext
import numpy as np
import pandas as pd

from dvrp.experiment import comparing
from dvrp.experiment.arguments import Progress
from dvrp.experiment.cache import Cache
from dvrp.experiment.comparing import Store
from dvrp.experiment.execution import Pool
from dvrp.experiment.job import Job, Outcome
from dvrp.experiment.measures import EXTRA_MEASURES, Effort
from dvrp.files.text import error_prefix
from dvrp.report.artifact import Artifact
from dvrp.report.committed.files import CommittedRun, read_experiment
from dvrp.report.committed.keys import describe_algorithm, describe_run, key_of

JOB = "job"  # a column
MEASURES = ["offline_performance", "best_before_change", "diversity", *EXTRA_MEASURES, "cost"]
_SHORT = 20  # iterations
_NOT_CHECKED = ("artifact.figure(", "artifact.animation(", "Finding(", "plot = ")


class Saved(NamedTuple):
    """A file of results, and the runs that its notebook asks for. Both have a row per run."""

    committed: pd.DataFrame  # by line
    asked: pd.DataFrame  # with a job to run, or else with new measures

    @property
    def design(self) -> list[str]:
        """The columns that tell the runs apart."""
        return [name for name in self.asked if name not in (*MEASURES, JOB)]


class _StartAgainError(Exception):
    """More runs are known than when the cell started."""


def read_results(file: Path) -> pd.DataFrame:
    """Read runs, with their line numbers as the index."""
    if not file.is_file():
        raise ValueError("it is missing")
    runs = pd.read_csv(file, keep_default_na=False, na_values="")
    return runs.set_axis(pd.RangeIndex(2, 2 + len(runs), name="line"))


def _check_columns(saved: Saved) -> None:
    for name in saved.design:
        if name not in saved.committed:
            raise ValueError(f"the column {name} is missing")
    for name, column in saved.committed.drop(columns=saved.design).items():
        if name not in MEASURES:
            raise ValueError(f"its notebook makes no column {name}")
        unreadable = column[column.notna() & pd.to_numeric(column, errors="coerce").isna()]
        for line, text in unreadable.items():
            raise ValueError(f"line {line} has {name} {text!r}, which is no number")


def code_cells(source: Path, skipped: tuple[str, ...]) -> Iterator[CodeType]:
    """Compile a notebook's cells, without the statements that start in one of these ways."""
    for number, cell in enumerate(jupytext.read(source).cells):
        if cell.cell_type == "code":
            tree = ast.parse(cell.source)
            tree.body = [s for s in tree.body if not ast.unparse(s).startswith(skipped)]
            # A committed run's key holds the text of the notebook's own classes.
            name = f"{source.name}, cell {number}"
            linecache.cache[name] = 0, None, f"{cell.source}\n".splitlines(keepends=True), name
            yield compile(tree, name, "exec")


class AskedRuns(Store):
    """Notes which runs a notebook asks of a store, and gives them their committed curves."""

    def __init__(self, folder: Path, curves: bool) -> None:
        self.curves = curves
        self.calls: list[list[Job]] = []
        with error_prefix(f"data/runs/{folder.name}"):
            self.committed: dict[str, CommittedRun] = read_experiment(folder).runs

    def measure(
        self, jobs: list[Job], pool: Pool, progress: Progress
    ) -> tuple[pd.DataFrame, list[Outcome]]:
        self.calls.append(jobs)
        measures, outcomes = comparing.measure(jobs, Cache(None), pool, progress)
        if self.curves:
            for index, job in enumerate(jobs):
                if run := self.committed.get(key_of(job) or ""):
                    outcomes[index] = run.outcome
        return measures, outcomes


class Replay:
    """Notebooks must come in order, since a later one may use an earlier one's runs."""

    def __init__(self, data: Path, output: Path) -> None:
        self.saved: dict[str, Saved] = {}
        self.stores: dict[str, AskedRuns] = {}
        self.known: dict[str, dict[str, float]] = {}  # the committed measures, by `describe_run`
        self._data = data
        self._output = output
        self._efforts: dict[str, Effort] = {}

    def run(self, source: Path) -> None:
        """Run a notebook but for its pictures and sentences. Its tables go to the output."""
        variables = {"__name__": "__main__"}
        with self._standing_in():
            for cell in code_cells(source, _NOT_CHECKED):
                while True:
                    with suppress(_StartAgainError):
                        exec(cell, variables)
                        break

    @contextmanager
    def _standing_in(self) -> Iterator[None]:
        with (
            mock.patch.dict(os.environ, DVRP_OUTPUT=str(self._output)),
            mock.patch.object(comparing, "measure", self._measure),
            mock.patch.object(Artifact, "results", self._save),
            mock.patch.object(Artifact, "store", self._store),
        ):
            yield

    def _measure(self, jobs: list[Job], *_: object) -> tuple[pd.DataFrame, list[Outcome]]:
        known = [self.known.get(describe_run(job), {}) for job in jobs]
        frame = pd.DataFrame(known, columns=MEASURES, dtype=float).drop(columns="cost")
        no_curve = np.full(jobs[0].iterations, np.nan)
        outcomes = [Outcome(no_curve, no_curve, {}, self._effort(job)) for job in jobs]
        return frame.assign(**{JOB: jobs}), outcomes

    def _effort(self, job: Job) -> Effort:
        """Find an algorithm's budget and scoring by a short run, since captions speak of them."""
        key = repr((describe_algorithm(job), job.scoring))
        if key not in self._efforts:
            short = replace(job, iterations=min(job.iterations, _SHORT))
            self._efforts[key] = short.execute().effort
        return self._efforts[key]

    def _save(self, name: str, runs: pd.DataFrame, **_: object) -> None:
        if name in self.saved:
            return
        with error_prefix(f"{name}.csv"):
            saved = Saved(read_results(self._data / "results" / f"{name}.csv"), runs.copy())
            _check_columns(saved)
            measures = [column for column in saved.committed if column in MEASURES]
            saved.committed[measures] = saved.committed[measures].astype(float)
            matched = saved.committed.merge(runs.drop(columns=MEASURES, errors="ignore"))
        self.saved[name] = saved
        if JOB in runs:
            for job, row in zip(matched[JOB], matched[measures].to_dict("records"), strict=True):
                self.known.setdefault(describe_run(job), {}).update(row)
            raise _StartAgainError

    def _store(self, name: str, *, curves: bool = False) -> Store:
        if name not in self.stores:
            self.stores[name] = AskedRuns(self._data / "runs" / name, curves)
        return self.stores[name]
