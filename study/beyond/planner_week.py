"""Days of recurring traffic in which no matrix repeats, for trying the planner."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from dvrp import Comparison, Instance, Plan, Traffic
from dvrp._base.checks import Floats
from dvrp._base.streams import Purpose, stream
from dvrp.experiment.comparison import CASE
from dvrp.problem.traffic.jams import DAY
from dvrp.report.curves import lines
from dvrp.report.statistics import summary
from study.common import maps

NOISE = 0.1


def noisy_days(instance: Instance, magnitude: float, days: int, seed: int) -> list[Floats]:
    """Repeat the four states for days, each arc always times a fresh factor from 0.9 to 1.1."""
    traffic = Traffic.cyclic(instance, magnitude, seed).with_noise(NOISE)
    source = stream(seed, Purpose.NOISE)
    return [traffic.model.observe(costs, source) for _ in range(days) for costs in traffic.costs]


def first_and_last_day(instance: Instance, plans: list[Plan]) -> Figure:
    shown = {
        f"day {day}, state {k} ({level})": plans[len(DAY) * (day - 1) + k]
        for day in (1, len(plans) // len(DAY))
        for k, level in enumerate(DAY)
    }
    return maps.plan_maps(instance, shown)


def by_period(comparison: Comparison) -> pd.DataFrame:
    """Give each run a row for each period, with the cost of its best plan before the change."""
    runs = comparison.runs[[*CASE, "algorithm", "draw", "seed"]]
    (frequency,) = runs.frequency.unique()
    costs = comparison.best_costs[:, frequency - 1 :: frequency]
    rows = runs.loc[runs.index.repeat(costs.shape[1])]
    return rows.assign(period=np.tile(np.arange(costs.shape[1]), len(runs)), cost=costs.ravel())


def week_curves(periods: pd.DataFrame) -> Figure:
    curves = summary(periods, [*CASE, "algorithm", "period"], "cost")
    labels = "period, four to a day", "cost of the plan"
    return lines(curves, "period", "cost", labels, markers=False)
