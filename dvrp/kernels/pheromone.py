"""Pheromone and its updates, Eqs. (3) to (6). It is held in units of tau_0, so it starts at 1."""

from typing import NamedTuple, Self

import numpy as np

from .jit import Array, Index, entry, inlined, kernel
from .numeric import power
from .plans import Plans
from .roads import Roads
from .rows import table


class Trails(NamedTuple):
    tau: Array
    alpha: float
    weights: Array  # tau ** alpha * eta ** beta, the numerators of Eq. (1)
    ceiling: Array  # under ACS, a bound on tau ** alpha
    arcs: Array  # under Eq. (5), the arcs that hold a deposit
    listed: Array  # and their number

    @classmethod
    def even(cls, nodes: int, alpha: float, depositors: int) -> Self:
        # A plan has under 2 n arcs, and may deposit on both directions.
        arcs = np.zeros((2, min(4 * depositors, nodes) * nodes + 1), np.uint16)
        tau, weights = np.ones((nodes, nodes)), table(nodes, nodes)
        return cls(tau, alpha, weights, np.ones(1), arcs, np.zeros(1, np.uint64))


@inlined
def _set(trails: Trails, roads: Roads, here: Index, there: Index, tau: float) -> None:
    trails.tau[here, there] = tau
    trails.weights[here, there] = power(tau, trails.alpha) * roads.visibility[here, there]


@kernel
def reweigh(trails: Trails, roads: Roads) -> None:
    """Bring the weights up to date with new costs."""
    for here in range(len(trails.tau)):
        tau, weights, visibility = trails.tau[here], trails.weights[here], roads.visibility[here]
        if trails.alpha == 1.0:  # a loop of its own is vectorised
            for there in range(len(tau)):
                weights[there] = tau[there] * visibility[there]
        else:
            for there in range(len(tau)):
                weights[there] = power(tau[there], trails.alpha) * visibility[there]


@inlined
def _blend(
    trails: Trails, roads: Roads, here: Index, there: Index, rho: float, target: float, both: bool
) -> None:
    tau = (1.0 - rho) * float(trails.tau[here, there]) + rho * target
    _set(trails, roads, here, there, tau)
    if both:
        _set(trails, roads, there, here, tau)


@kernel
def global_update(
    trails: Trails, roads: Roads, plans: Plans, slot: int, rho: float, tau_0_cost: float, both: bool
) -> None:
    """Eq. (3), where tau_0 = 1 / `tau_0_cost`."""
    cost = plans.costs[slot]
    target = min(max(tau_0_cost / cost, 1e-9), 1e9) if cost > 0.0 else 1e9
    path = plans.paths[slot]
    for step in range(plans.arcs[slot]):
        _blend(trails, roads, path[step], path[step + 1], rho, target, both)
    trails.ceiling[0] = max(trails.ceiling[0], power(target, trails.alpha))


@inlined
def local_update(
    trails: Trails, roads: Roads, here: Index, there: Index, rho: float, both: bool
) -> None:
    """Eq. (4)."""
    _blend(trails, roads, here, there, rho, 1.0, both)


@inlined
def _add(
    trails: Trails, roads: Roads, here: Index, there: Index, amount: float, count: np.uint64
) -> np.uint64:
    tau = float(trails.tau[here, there])
    _set(trails, roads, here, there, tau + amount)
    trails.arcs[0, count], trails.arcs[1, count] = here, there
    return count + np.uint64(tau == 1.0)


@kernel
def deposit(
    trails: Trails, roads: Roads, plans: Plans, slot: int, amount: float, both: bool
) -> None:
    """Eq. (5)."""
    if 1.0 + amount <= 1.0:  # an arc would be listed again and again
        return
    path, count = plans.paths[slot], trails.listed[0]
    for step in range(plans.arcs[slot]):
        count = _add(trails, roads, path[step], path[step + 1], amount, count)
        if both:
            count = _add(trails, roads, path[step + 1], path[step], amount, count)
    trails.listed[0] = count


@kernel
def withdraw(trails: Trails, roads: Roads) -> None:
    """Eq. (6) for all who deposited. Resetting, unlike subtracting, leaves no rounding error."""
    for arc in range(trails.listed[0]):
        _set(trails, roads, trails.arcs[0, arc], trails.arcs[1, arc], 1.0)
    trails.listed[0] = 0


@entry
def weigh(weights: Array, pheromone: Array, alpha: float, roads: Roads) -> None:
    """The weights under a user's pheromone, scaled so that none overflows or vanishes."""
    nodes = len(pheromone)
    for here in range(nodes):
        most = 0.0
        for there in range(1, nodes):
            if there != here:
                most = max(most, pheromone[here, there])
        for there in range(nodes):
            share = min(pheromone[here, there] / most, 1.0) if most > 0.0 else 1.0
            weights[here, there] = max(power(share, alpha), 1e-100) * roads.visibility[here, there]
