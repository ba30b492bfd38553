"""Running a notebook's cells on the committed results, in place of new runs.

`compare` runs nothing here: it returns each run's job, and its committed measures if those are
known. They become known when the notebook saves the runs, which says in which file they are. That
cell then starts again. So a cell that makes runs must save them before it uses them.
"""

import ast
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

import jupytext
import numpy as np
import pandas as pd

from dvrp.experiment import comparing
from dvrp.experiment.job import Job, Outcome
from dvrp.experiment.measures import EXTRA_MEASURES, Effort
from dvrp.files.text import error_prefix
from dvrp.report.artifact import Artifact
from study.beyond import planner_week

JOB = "job"  # a column
MEASURES = ["offline_performance", "best_before_change", "diversity", *EXTRA_MEASURES, "cost"]
_SHORT = 20  # iterations
_NEED_CURVES = ("artifact.figure(", "artifact.animation(", "Finding(")  # which are not committed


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


def _algorithm(job: Job) -> tuple[object, ...]:
    return type(job.algorithm).__module__, type(job.algorithm).__name__, vars(job.algorithm)


def _identity(job: Job) -> str:
    """Describe a run. Unlike the cache's key, this also takes a notebook's own algorithm."""
    case = job.instance.fingerprint, job.traffic.model.fingerprint, job.frequency
    return repr((_algorithm(job), case, job.iterations, job.seed, job.diversity, job.scoring))


def _code_cells(source: Path) -> Iterator[Any]:
    for cell in jupytext.read(source).cells:
        if cell.cell_type == "code":
            tree = ast.parse(cell.source)
            tree.body = [s for s in tree.body if not ast.unparse(s).startswith(_NEED_CURVES)]
            yield compile(tree, source.name, "exec")


class Replay:
    """Notebooks must come in order, since a later one may use an earlier one's runs."""

    def __init__(self, results: Path, output: Path, rng: np.random.Generator) -> None:
        self.saved: dict[str, Saved] = {}
        self._results = results
        self._output = output
        self._rng = rng
        self._known: dict[str, dict[str, float]] = {}
        self._efforts: dict[str, Effort] = {}
        self._drive_for_real = planner_week.drive

    def run(self, source: Path) -> None:
        """Run a notebook but for its pictures and sentences. Its tables go to the output."""
        variables = {"__name__": "__main__"}
        with self._standing_in():
            for cell in _code_cells(source):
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
            mock.patch.object(planner_week, "drive", self._drive),
        ):
            yield

    def _measure(self, jobs: list[Job], *_: object) -> tuple[pd.DataFrame, list[Outcome]]:
        known = [self._known.get(_identity(job), {}) for job in jobs]
        frame = pd.DataFrame(known, columns=MEASURES, dtype=float).drop(columns="cost")
        no_curve = np.full(jobs[0].iterations, np.nan)
        outcomes = [Outcome(no_curve, no_curve, {}, self._effort(job)) for job in jobs]
        return frame.assign(**{JOB: jobs}), outcomes

    def _effort(self, job: Job) -> Effort:
        """Find an algorithm's budget and scoring by a short run, since captions speak of them."""
        key = repr((_algorithm(job), job.scoring))
        if key not in self._efforts:
            short = replace(job, iterations=min(job.iterations, _SHORT))
            self._efforts[key] = short.execute().effort
        return self._efforts[key]

    def _save(self, name: str, runs: pd.DataFrame, **_: object) -> None:
        if name in self.saved:
            return
        with error_prefix(f"{name}.csv"):
            saved = Saved(read_results(self._results / f"{name}.csv"), runs)
            _check_columns(saved)
            measures = [column for column in saved.committed if column in MEASURES]
            saved.committed[measures] = saved.committed[measures].astype(float)
            matched = saved.committed.merge(runs.drop(columns=MEASURES, errors="ignore"))
        self.saved[name] = saved
        if JOB in runs:
            for job, row in zip(matched[JOB], matched[measures].to_dict("records"), strict=True):
                self._known.setdefault(_identity(job), {}).update(row)
            raise _StartAgainError

    def _drive(self, instance: Any, week: Any, draws: Iterable[int], planners: Any) -> pd.DataFrame:
        """Drive one of the planner's weeks anew, and take the others as they are committed."""
        draws = list(draws)
        chosen = int(self._rng.choice(draws))
        fresh = self._drive_for_real(instance, week, [chosen], planners)
        others = fresh.drop(columns="cost")
        weeks = [fresh if draw == chosen else others.assign(draw=draw, seed=draw) for draw in draws]
        self._save("planner", pd.concat(weeks, ignore_index=True))
        return self.saved["planner"].committed.reset_index(drop=True)
