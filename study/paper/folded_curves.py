"""Figs. 1 and 2 averaged over the cycles, in percent above the best known solutions."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from dvrp import Comparison, report
from dvrp.experiment.results import CASE
from study.common import best_known
from study.paper.references import has_papers_traffic, traffic_of


def over_one_cycle(comparison: Comparison, f: int, file: Path) -> Figure:
    """Draw the folded curves. Where no plan is stored, the best of these runs stands in."""
    known = best_known.read(file) if has_papers_traffic(comparison) else {}
    runs, costs = comparison.runs, comparison.best_costs
    states = np.arange(costs.shape[1]) // f % traffic_of(comparison)["states"]
    floors = np.ones_like(costs)
    label = "% above the best known"
    for (name, _, m, draw), case in runs[runs.frequency == f].groupby([*CASE, "draw"], sort=False):
        for state in np.unique(states):
            cells = np.ix_(case.index, states == state)
            if record := known.get(best_known.Case(name, m, draw, state)):
                floors[cells] = record.plan.cost
            else:
                floors[cells] = costs[cells].min()
                label = "% above the best found"
    figure = report.dynamics(
        replace(comparison, best_costs=100 * (costs / floors - 1)), f, folded=True
    )
    figure.set_figwidth(max(5.5, 4.2 * min(2, runs.magnitude.nunique())))
    for ax in figure.axes:
        ax.set_ylabel(label if ax.get_ylabel() else "")
    return figure
