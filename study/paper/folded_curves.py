"""Figs. 1 and 2 averaged over the cycles, in percent above the best known solutions."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from dvrp import Comparison
from dvrp._base.checks import Floats
from dvrp.experiment.results import CASE
from dvrp.problem.traffic.jams import DAY
from dvrp.report.curves import lines
from dvrp.report.statistics import margin
from dvrp.report.style import styled
from study.common import best_known


def fold(curves: Floats, cycle: int) -> Floats:
    """Average each row over its cycles but the first, which has nothing to recall."""
    later = curves[:, cycle:] if curves.shape[1] >= 2 * cycle else curves
    times = range(min(cycle, later.shape[1]))
    return np.stack([later[:, time::cycle].mean(axis=1) for time in times], axis=1)


@styled()
def over_one_cycle(comparison: Comparison, f: int, file: Path) -> Figure:
    """Draw the folded curves. Where no plan is stored, the best of these runs stands in."""
    known = best_known.read(file)
    runs = comparison.runs
    frames = []
    extremes = [runs.magnitude.min(), runs.magnitude.max()]
    runs = runs[(runs.frequency == f) & runs.magnitude.isin(extremes)]
    states = np.arange(comparison.best_costs.shape[1]) // f % len(DAY)
    label = "% above the best known"
    for (name, _, m, draw), case in runs.groupby([*CASE, "draw"], sort=False):
        floor = np.empty(len(states))
        for state in np.unique(states):
            if record := known.get(best_known.Case(name, m, draw, state)):
                floor[states == state] = record.plan.cost
            else:
                floor[states == state] = comparison.best_costs[case.index][:, states == state].min()
                label = "% above the best found"
        for algorithm, rows in case.groupby("algorithm", sort=False):
            sample = fold(100 * (comparison.best_costs[rows.index] / floor - 1), len(DAY) * f)
            y = sample.mean(axis=0)
            half = margin(sample)
            curve = {"time": np.arange(len(y)), "y": y, "low": y - half, "high": y + half}
            keys = {"instance": name, "frequency": f, "magnitude": m, "algorithm": algorithm}
            frames.append(pd.DataFrame(keys | curve))
    data = pd.concat(frames, ignore_index=True)
    figure = lines(data, "time", "y", ("iteration of the cycle", label), markers=False)
    figure.set_figwidth(max(5.5, 4.2 * data.magnitude.nunique()))
    for ax in figure.axes:
        ax.set_xticks(range(0, data.time.max() + 1, f))
    return figure
