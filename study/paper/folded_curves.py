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
    """Draw the folded curves of the least and the greatest magnitude.

    Unless a plan is stored for each of their states, the best of these runs stand in for all.
    """
    known = best_known.read(file) if has_papers_traffic(comparison) else {}
    runs, costs = comparison.runs, comparison.best_costs
    extremes = runs.magnitude.min(), runs.magnitude.max()
    shown = runs[(runs.frequency == f) & runs.magnitude.isin(extremes)]
    states = np.arange(costs.shape[1]) // f % traffic_of(comparison)["states"]
    cells = {
        best_known.Case(name, m, draw, state): np.ix_(case.index, states == state)
        for (name, _, m, draw), case in shown.groupby([*CASE, "draw"])
        for state in np.unique(states)
    }
    are_known = cells.keys() <= known.keys()
    floors = np.ones_like(costs)
    for case, where in cells.items():
        floors[where] = known[case].plan.cost if are_known else costs[where].min()
    label = "% above the best known" if are_known else "% above the best found"
    figure = report.dynamics(
        replace(comparison, best_costs=100 * (costs / floors - 1)), f, folded=True
    )
    figure.set_figwidth(max(5.5, 4.2 * min(2, runs.magnitude.nunique())))
    for ax in figure.axes:
        ax.set_ylabel(label if ax.get_ylabel() else "")
    return figure
