"""The part of Eq. (1) that only changes with the traffic: eta ** beta, sorted row by row."""

from typing import NamedTuple, Self

import numpy as np

from .jit import Array, entry, inlined
from .numeric import power
from .plans import Fleet

FREE_ARC = 1e100  # outweighs any paid arc under any pheromone
FAINTEST = 1e-200  # no customer may become unreachable through underflow


class Roads(NamedTuple):
    """One state's costs, and each node's customers from nearest to farthest.

    A row of `nearest` ends with the depot, at weight 0, to stop scans without a bounds test.
    """

    costs: Array
    unit: Array  # a row's least positive cost; eta is relative to it, so it cannot overflow
    nearest: Array
    weights: Array  # eta ** beta, in the order of `nearest`
    tails: Array  # tails[i, k] is the sum of weights[i, k:]
    beta: float

    @classmethod
    def of(cls, costs: Array, beta: float) -> Self:
        nodes = len(costs)
        view = costs.view()
        view.flags.writeable = False  # one array type, so one compilation
        nearest = np.zeros((nodes, nodes), np.uint16)
        for first in range(0, nodes, 256):  # keeps the temporaries small
            rows = slice(first, first + 256)
            nearest[rows, :-1] = np.argsort(costs[rows, 1:], axis=1, kind="stable") + 1
        shape = (nodes, nodes)
        roads = cls(view, np.ones(nodes), nearest, np.zeros(shape), np.zeros(shape), beta)
        _weigh(roads)
        return roads


@inlined
def visibility(roads: Roads, here: int, there: int) -> float:
    """eta ** beta, up to a factor per row, which cancels in Eq. (1)."""
    cost = roads.costs[here, there]
    if cost == 0.0:
        return FREE_ARC if roads.beta > 0.0 else 1.0
    return max(power(roads.unit[here] / cost, roads.beta), FAINTEST)


@entry
def _weigh(roads: Roads) -> None:
    customers = len(roads.costs) - 1
    for here in range(customers + 1):
        row, others = roads.nearest[here], 0
        for rank in range(customers):  # take the node itself out of its row
            row[others] = row[rank]
            others += int(row[rank] != here)
        row[others] = 0
        for rank in range(others):
            if roads.costs[here, row[rank]] > 0.0:
                roads.unit[here] = roads.costs[here, row[rank]]
                break
        for rank in range(others - 1, -1, -1):
            weight = visibility(roads, here, row[rank])
            roads.weights[here, rank] = weight
            roads.tails[here, rank] = roads.tails[here, rank + 1] + weight


@entry
def nearest_neighbour_cost(roads: Roads, fleet: Fleet, waiting: Array) -> float:
    """C_nn: always drive to the nearest customer, or to the depot if that one does not fit."""
    for node in range(len(waiting)):
        waiting[node] = 1
    here, load, cost, left = 0, 0.0, 0.0, len(waiting) - 1
    while left:
        rank = 0
        while not waiting[roads.nearest[here, rank]]:
            rank += 1
        there = roads.nearest[here, rank]
        load += fleet.demands[there]
        if load > fleet.capacity:
            there, load = 0, 0.0
        else:
            waiting[there] = 0
            left -= 1
        cost += roads.costs[here, there]
        here = there
    return cost + float(roads.costs[here, 0])
