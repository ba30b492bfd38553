"""PyVRP on one of our instances and a cost matrix, with its default parameters."""

import warnings

import numpy as np
import pyvrp

SCALE = 1000  # PyVRP needs integers; this is its own "exact" rounding


def solve(instance, costs, stop, seed, start=None):
    """The best plan that PyVRP finds from `start`. An overloaded route is cut in two."""
    matrix = np.round(SCALE * costs).astype(np.int64)
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0)] * instance.nodes,
        [pyvrp.Client(node, [int(instance.demands[node])]) for node in range(1, instance.nodes)],
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(fleet(instance), [int(instance.capacity)])],
        [matrix],
        [np.zeros_like(matrix)],
    )
    if start is not None:  # PyVRP numbers the customers from 0
        start = pyvrp.Solution(data, [[node - 1 for node in route] for route in start.routes])
    with warnings.catch_warnings(action="ignore"):
        best = pyvrp.solve(data, stop, seed, collect_stats=False, initial_solution=start).best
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
