"""One state of the traffic as ants see it: its costs, and the factor eta ** beta of Eq. (1).

eta is 1 / cost, and we call eta ** beta an arc's *visibility*. It changes only with the traffic, so
it is computed once for each state.
"""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.checks import frozen
from dvrp._base.jit import Array, entry, inlined
from dvrp._base.numeric import ONE, ZERO, aligned_table, bits_of, power, unsigned
from dvrp.colony.parameters import AntColony, rules_of
from dvrp.problem.plan_arrays import Cargo

FREE_ARC = 1e100  # outweighs any paid arc under any pheromone
FAINTEST = 1e-200  # no customer may become unreachable through underflow
NEAREST = 16  # customers that `fast/best_arc.py` tries before it reads a whole row


class HeuristicSettings(NamedTuple):
    """The settings of an algorithm that shape its `World`."""

    beta: float
    candidates: int = 0  # as in `ACS`, or 0 for no limit
    depot: bool = False  # whether it counts as a customer that always waits
    nearest: int = NEAREST  # how many customers to list per node; Eq. (2) relies on these

    @classmethod
    def of(cls, algorithm: AntColony) -> Self:
        candidates = algorithm.candidates or 0
        nearest = max(candidates, NEAREST if rules_of(algorithm).exploitation else 0)
        return cls(algorithm.beta, candidates, algorithm.returns == "any_time", nearest)


class World(NamedTuple):
    """All that ants need to know of the present costs and demands."""

    costs: Array
    cargo: Cargo
    visibility: Array  # eta ** beta; 0 for the node itself, and by default for the depot
    nearest: Array  # each node's nearest customers, in order; the depot fills a short row
    near_visibility: Array  # theirs, side by side
    heuristic: HeuristicSettings

    @classmethod
    def of(cls, costs: Array, cargo: Cargo, heuristic: HeuristicSettings) -> Self:
        """Make the world of these costs."""
        nodes = len(costs)
        nearest = np.zeros((nodes, heuristic.nearest), np.uint16)
        visibility = aligned_table(nodes, nodes)
        blank = cls(costs, cargo, visibility, nearest, np.zeros(nearest.shape), heuristic)
        return blank.refilled(costs)

    def refilled(self, costs: Array) -> Self:
        """Return the world of other costs. It takes over this one's tables."""
        world = self._replace(costs=frozen(costs.view()))  # one array type, so one compilation
        _fill_heuristic(world)
        return world


@entry
def _fill_heuristic(world: World) -> None:
    """Fill in the visibility and the nearest customers."""
    heuristic = world.heuristic
    choices = range(ZERO if heuristic.depot else ONE, unsigned(len(world.costs)))
    for here in range(len(world.costs)):
        costs, visibility, nearest = world.costs[here], world.visibility[here], world.nearest[here]
        _fill_visibility(visibility, costs, here, choices, heuristic.beta)
        if heuristic.nearest:
            _list_nearest(nearest, costs, here, choices)
            for rank in range(len(nearest)):
                world.near_visibility[here, rank] = visibility[nearest[rank]]


@inlined
def _fill_visibility(row: Array, costs: Array, here: int, choices: range, beta: float) -> None:
    """Fill a node's row of the visibility from its row of `costs`, for the nodes in `choices`."""
    # eta is relative to the row's least positive cost. That factor cancels in Eq. (1),
    # and keeps eta ** beta from overflowing in any unit.
    least = bits_of(np.inf)
    for there in choices:
        is_paid = costs[there] != 0.0 and there != here
        least = min(least, bits_of(costs[there] if is_paid else np.inf))
    unit = np.int64(least).view(np.float64)
    free = FREE_ARC if beta > 0.0 else 1.0
    if beta == 5.0:  # the paper's; the same products as in `power`, but vectorised
        for there in choices:
            eta = unit / costs[there]
            row[there] = max(eta * eta * eta * eta * eta, FAINTEST) if costs[there] else free
    else:
        for there in choices:
            row[there] = max(power(unit / costs[there], beta), FAINTEST) if costs[there] else free
    row[here] = 0.0


@inlined
def _list_nearest(nearest: Array, costs: Array, here: int, choices: range) -> None:
    """Fill `nearest` with the cheapest `choices` to drive to from `here`, by insertion sort."""
    known = 0
    farthest = np.inf  # of a full list
    for there in choices:
        cost = costs[there]
        if cost < farthest and there != here:
            known = min(known + 1, len(nearest))
            place = unsigned(known - 1)
            while place and cost < costs[nearest[place - ONE]]:
                nearest[place] = nearest[place - ONE]
                place -= ONE
            nearest[place] = there
            if known == len(nearest):
                farthest = costs[nearest[-1]]


@entry
def nearest_neighbour_cost(world: World, waiting: Array) -> float:
    """Find C_nn, the cost of always driving to the nearest customer who waits.

    If that one does not fit, the vehicle returns to the depot first. C_nn sets ACS's initial
    pheromone. `waiting` is scratch space.
    """
    nodes = len(world.costs)
    cargo = world.cargo
    for node in range(nodes):
        waiting[node] = 1
    here = 0
    load = 0.0
    cost = 0.0
    left = nodes - 1
    while left:
        there, least = 0, np.inf
        for node in range(1, nodes):
            if waiting[node] and world.costs[here, node] < least:
                there, least = node, world.costs[here, node]
        load += cargo.demands[there]
        if load > cargo.capacity:
            there, load = 0, 0.0
        else:
            waiting[there] = 0
            left -= 1
        cost += world.costs[here, there]
        here = there
    return cost + float(world.costs[here, 0])
