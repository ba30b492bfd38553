"""A folder of committed runs: a saved `Comparison`, whose rows are known by their keys."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from dvrp._base.checks import Floats
from dvrp.experiment.comparison import Comparison
from dvrp.experiment.job import Outcome
from dvrp.experiment.measures import EXTRA_MEASURES, Effort

_EFFORT = list(Effort._fields[: Effort._fields.index("processor_seconds")])  # times do not repeat
_MEASURES = ["offline_performance", "best_before_change", "diversity", *EXTRA_MEASURES]
_LABELS = ["key", "class", "iterations"]


class CommittedRun(NamedTuple):
    kind: str  # the name of its algorithm's class
    code: str  # the hash of the source that made it
    measures: dict[str, float]
    outcome: Outcome  # its curves are NaN if they were not kept

    @property
    def has_curves(self) -> bool:
        return not np.isnan(self.outcome.best_costs[0])

    def agrees_with(self, measures: dict[str, float]) -> bool:
        """Tell whether each of these measures has the same bits."""
        ours = [self.measures.get(name, np.nan) for name in measures]
        return np.array_equal(ours, list(measures.values()), equal_nan=True)


class Experiment(NamedTuple):
    runs: dict[str, CommittedRun]  # by key
    work: list[int]  # of each call of `compare`, to tell how much is still to come


def _padded(curves: list[Floats | None], width: int) -> Floats:
    rows = np.full((len(curves), width), np.nan)
    for row, curve in zip(rows, curves, strict=True):
        if curve is not None:
            row[: len(curve)] = curve[:width]
    return rows


def write_experiment(folder: Path, experiment: Experiment, curves: bool) -> None:
    runs = experiment.runs
    outcomes = [run.outcome for run in runs.values()]
    labels = [(key, run.kind, len(run.outcome.best_costs)) for key, run in runs.items()]
    frame = pd.DataFrame(labels, columns=_LABELS)
    frame = frame.join(pd.DataFrame(outcome.effort for outcome in outcomes)[_EFFORT])
    frame = frame.join(pd.DataFrame(run.measures for run in runs.values()))
    width = frame.iterations.max() if curves else 0
    best_costs = _padded([outcome.best_costs for outcome in outcomes], width)
    diversity = _padded([outcome.diversity for outcome in outcomes], width)
    names = sorted({name for outcome in outcomes for name in outcome.logs})
    logs = {name: _padded([o.logs.get(name) for o in outcomes], width) for name in names}
    hashes = {run.kind: run.code for run in runs.values()}
    design = {"source_sha256": hashes, "work": experiment.work}
    Comparison(frame, best_costs, diversity, logs=logs, design=design).save(folder)


def same_runs(first: Path, second: Path) -> bool:
    """Tell whether two folders hold the same runs, whichever code made and compressed them."""
    one, other = Comparison.load(first), Comparison.load(second)
    curves = [[c.best_costs, c.diversity, *c.logs.values()] for c in (one, other)]
    return (
        one.runs.equals(other.runs)
        and one.logs.keys() == other.logs.keys()
        and np.array_equal(np.array(curves[0]), np.array(curves[1]), equal_nan=True)
    )


def read_experiment(folder: Path) -> Experiment:
    saved = Comparison.load(folder)
    frame, design = saved.runs, saved.design
    if design is None or saved.diversity is None or "key" not in frame:
        raise ValueError(f"{folder} holds a comparison, but not one that make recorded")
    unkept = np.full(frame.iterations.max(), np.nan)

    def curve(curves: Floats, row: int, length: int) -> Floats:
        return (curves[row] if curves.size else unkept)[:length]

    runs = {}
    measures = frame.filter(_MEASURES).to_dict("records")
    for row, (key, kind, length, *effort) in enumerate(frame[_LABELS + _EFFORT].to_numpy()):
        logs = {name: curve(series, row, length) for name, series in saved.logs.items()}
        outcome = Outcome(
            curve(saved.best_costs, row, length),
            curve(saved.diversity, row, length),
            {name: series for name, series in logs.items() if not np.isnan(series).all()},
            Effort(*effort),
        )
        runs[key] = CommittedRun(kind, design["source_sha256"][kind], measures[row], outcome)
    return Experiment(runs, design["work"])
