"""PyVRP on one of our instances and a cost matrix."""

import warnings
from typing import NamedTuple

import numpy as np
import pyvrp
from pyvrp.search import NeighbourhoodParams, PerturbationParams

SCALE = 1000  # PyVRP needs integers; this is its own "exact" rounding


class Settings(NamedTuple):
    """The defaults are PyVRP's."""

    history: int = 300
    neighbours: int = 50
    symmetric: bool = True
    perturbations: int = 25
    exhaustive: bool = True
    between_updates: int = 500
    penalty: float | None = None  # the highest, for a vehicle's load, in mean trips from the depot

    def params(self, instance, matrix):
        highest = {}
        if self.penalty:
            highest["max_penalty"] = max(0.1, self.penalty * matrix[0].mean() / instance.capacity)
        return pyvrp.SolveParams(
            pyvrp.IteratedLocalSearchParams(
                history_length=self.history, exhaustive_on_best=self.exhaustive
            ),
            pyvrp.PenaltyParams(self.between_updates, **highest),
            NeighbourhoodParams(num_neighbours=self.neighbours, symmetric_proximity=self.symmetric),
            perturbation=PerturbationParams(1, self.perturbations),
        )


DEFAULTS = Settings()
# By seconds per change, from `python -m benchmarks.fleet.tune_pyvrp`.
TUNED = {
    0.05: Settings(3, 15, perturbations=12, exhaustive=False, between_updates=10, penalty=30),
    1: Settings(3, 25, perturbations=12, exhaustive=False, between_updates=10, penalty=300),
}


def _problem(instance, matrix, scale, vehicles=None, max_duration=None, service=0):
    demands = instance.demands.astype(int).tolist()
    stay = round(scale * service)
    shift = {"shift_duration": int(scale * max_duration)} if max_duration else {}
    if not vehicles:
        vehicles = instance.nodes // 4 if max_duration else fleet(instance)
    return pyvrp.ProblemData(
        [pyvrp.Location(0, 0)] * instance.nodes,
        [pyvrp.Client(node, [demands[node]], [], stay) for node in range(1, instance.nodes)],
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(vehicles, [int(instance.capacity)], **shift)],
        [matrix],
        [matrix if max_duration else np.zeros_like(matrix)],
    )


def solve(instance, costs, stop, seed, start=None, settings=DEFAULTS, *, scale=SCALE, **limits):
    """The best plan that PyVRP finds from `start`, with `Planner`'s limits.

    An overloaded route is cut in two. With limits, a plan that breaks one is None instead.
    """
    matrix = np.round(scale * costs).astype(np.int64)
    data = _problem(instance, matrix, scale, **limits)
    if start is not None:  # PyVRP numbers the customers from 0
        start = pyvrp.Solution(data, [[node - 1 for node in route] for route in start.routes])
    with warnings.catch_warnings(action="ignore"):
        params = settings.params(instance, matrix)
        best = pyvrp.solve(data, stop, seed, False, params=params, initial_solution=start).best
    if limits and not best.is_feasible():
        return None
    routes = []
    for route in best.routes():
        routes.append([])
        for node in (visit.idx + 1 for visit in route if visit.is_client()):
            if instance.demands[[*routes[-1], node]].sum() > instance.capacity:
                routes.append([])
            routes[-1].append(node)
    return instance.evaluate(routes, costs)


def fleet(instance):
    """More vehicles than a good plan uses, but not so many that idle ones slow the search."""
    return 2 * int(instance.demands.sum() / instance.capacity) + 6
