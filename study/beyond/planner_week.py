"""Days of recurring traffic in which no matrix repeats, for trying the planner."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import joblib
import pandas as pd

from dvrp._base.checks import Floats
from dvrp._base.streams import Purpose, stream
from dvrp.colony.parameters import PAPER
from dvrp.experiment.execution import worker_count
from dvrp.experiment.running import run
from dvrp.planner.planner import Planner
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.traffic import Traffic

NOISE = 0.1


def noisy_days(instance: Instance, magnitude: float, days: int, seed: int) -> list[Floats]:
    """Repeat the four states for days, each arc always times a fresh factor from 0.9 to 1.1."""
    traffic = Traffic.cyclic(instance, magnitude, seed).with_noise(NOISE)
    source = stream(seed, Purpose.NOISE)
    return [traffic.model.observe(costs, source) for _ in range(days) for costs in traffic.costs]


class Week(NamedTuple):
    days: int
    magnitude: float
    budget: int  # the planner's iterations per change
    frequency: int  # the colonies'


def _drive(
    instance: Instance, week: Week, draw: int, planners: Mapping[str, dict[str, Any]]
) -> pd.DataFrame:
    """Find the cost of each solver's plan in each period of one draw."""
    days, magnitude, budget, frequency = week
    matrices = noisy_days(instance, magnitude, days, draw)
    plans = {}
    for label, options in planners.items():
        planner = Planner(instance, draw, **options)
        plans[label] = [planner.replan(costs, iterations=budget) for costs in matrices]
    traffic = Traffic(matrices)
    iterations = frequency * len(matrices)
    for colony in PAPER:
        plans[colony.name] = run(instance, traffic, colony, frequency, iterations, draw).plans
    rows = [
        (instance.name, frequency, magnitude, label, draw, draw, period, plan.cost)
        for label, found in plans.items()
        for period, plan in enumerate(found)
    ]
    columns = ["instance", "frequency", "magnitude", "algorithm", "draw", "seed", "period", "cost"]
    return pd.DataFrame(rows, columns=columns)


def drive(
    instance: Instance, week: Week, draws: Iterable[int], planners: Mapping[str, dict[str, Any]]
) -> pd.DataFrame:
    """Drive several draws side by side. Threads will do, since the kernels release the GIL."""
    tasks = (joblib.delayed(_drive)(instance, week, draw, planners) for draw in draws)
    return pd.concat(joblib.Parallel(worker_count(None), backend="threading")(tasks))
