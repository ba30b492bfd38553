"""Pheromone and its updates, Eqs. (3) to (6). It is held in units of tau_0, so it starts at 1."""

from typing import NamedTuple, Self

import numpy as np

from .jit import Array, entry, inlined, kernel
from .numeric import ONE, TWO, ZERO, power
from .plans import Plans
from .roads import Roads, visibility


class Trails(NamedTuple):
    """tau, and what construction needs to know of it without reading whole rows.

    Under ACS any arc may differ from tau_0, and ceiling[i] bounds tau ** alpha in row i.
    Under Eqs. (5) and (6) only a few *marked* arcs do. Those out of node i lead to
    marked[first[i]:last[i]], the two heaviest first, and `bonus` holds what the deposits add to
    their weight in Eq. (1). A bonus of 0 ends a row.
    """

    tau: Array
    alpha: float
    ceiling: Array
    arcs: Array  # the marked arcs as one list, since loops of uneven length are mispredicted
    count: Array  # its length
    first: Array
    last: Array
    marked: Array
    bonus: Array
    minor: Array  # the bonuses after the first two, summed

    @classmethod
    def even(cls, nodes: int, alpha: float, depositors: int) -> Self:
        width = min(2 * depositors, nodes) + 3  # a plan touches a customer twice, the depot often
        ends = (nodes + 3 + width * np.arange(nodes)).astype(np.uint32)
        first, size = np.append(np.uint32(0), ends[:-1]), int(ends[-1])
        return cls(
            tau=np.ones((nodes, nodes)),
            alpha=alpha,
            ceiling=np.ones(nodes),
            arcs=np.zeros((2, size + nodes), np.uint16),
            count=np.zeros(1, np.uint64),
            first=first,
            last=first.copy(),
            marked=np.zeros(size, np.uint16),
            bonus=np.zeros(size),
            minor=np.zeros(nodes),
        )


@inlined
def _blend(trails: Trails, plans: Plans, slot: int, rho: float, target: float, both: bool) -> None:
    path, tau = plans.paths[slot], trails.tau
    for step in range(plans.arcs[slot]):
        here, there = path[step], path[step + 1]
        tau[here, there] = (1.0 - rho) * tau[here, there] + rho * target
        if both:
            tau[there, here] = tau[here, there]


@kernel
def global_update(
    trails: Trails, plans: Plans, slot: int, rho: float, tau_0_cost: float, both: bool
) -> None:
    """Eq. (3), where tau_0 = 1 / `tau_0_cost`."""
    cost = plans.costs[slot]
    target = min(max(tau_0_cost / cost, 1e-9), 1e9) if cost > 0.0 else 1e9
    _blend(trails, plans, slot, rho, target, both)
    bound = power(target, trails.alpha)
    if bound > trails.ceiling[0]:
        for node in range(len(trails.ceiling)):
            trails.ceiling[node] = bound


@kernel
def local_update(trails: Trails, plans: Plans, slot: int, rho: float, both: bool) -> None:
    """Eq. (4). An ant never weighs an arc it has used, so this can wait until it is home."""
    _blend(trails, plans, slot, rho, 1.0, both)


@inlined
def _add(trails: Trails, here: int, there: int, amount: float, count: np.uint64) -> np.uint64:
    tau = trails.tau[here, there]
    trails.tau[here, there] = tau + amount
    trails.arcs[0, count], trails.arcs[1, count] = here, there
    return count + np.uint64(tau == 1.0)


@kernel
def deposit(trails: Trails, plans: Plans, slot: int, amount: float, both: bool) -> None:
    """Eq. (5)."""
    if 1.0 + amount == 1.0:  # an arc would be marked again and again
        return
    path, count = plans.paths[slot], trails.count[0]
    for step in range(plans.arcs[slot]):
        count = _add(trails, path[step], path[step + 1], amount, count)
        if both:
            count = _add(trails, path[step + 1], path[step], amount, count)
    trails.count[0] = count


@kernel
def withdraw(trails: Trails) -> None:
    """Eq. (6) for all who deposited. Resetting, unlike subtracting, leaves no rounding error."""
    for arc in range(trails.count[0]):
        trails.tau[trails.arcs[0, arc], trails.arcs[1, arc]] = 1.0
    trails.count[0] = 0


@kernel
def weigh_marks(trails: Trails, roads: Roads) -> None:
    """Sort the marked arcs into their rows, weighed under the current traffic."""
    marked, bonus = trails.marked, trails.bonus
    for here in range(len(trails.tau)):
        top = trails.first[here]
        bonus[top] = bonus[top + ONE] = trails.minor[here] = 0.0
        trails.last[here] = top + TWO
    for arc in range(trails.count[0]):
        here, there = trails.arcs[0, arc], trails.arcs[1, arc]
        excess = power(trails.tau[here, there], trails.alpha) - 1.0
        weight = excess * visibility(roads, here, there) * (there > 0)
        for place in (trails.first[here] + ZERO, trails.first[here] + ONE):
            other, rival = marked[place], bonus[place]
            swap = (other ^ there) * (weight > rival)  # arithmetic, as a branch would be a guess
            marked[place], there = np.uint16(other ^ swap), np.uint16(there ^ swap)
            bonus[place], weight = max(weight, rival), min(weight, rival)
        marked[trails.last[here]], bonus[trails.last[here]] = there, weight
        trails.last[here] += weight > 0.0
        trails.minor[here] += weight
    for here in range(len(trails.tau)):
        bonus[trails.last[here]] = 0.0


@entry
def load(trails: Trails, pheromone: Array, alpha: float) -> None:
    """Take over a user's pheromone ** alpha, scaled to a ceiling of 1, with no arc at 0."""
    nodes = len(pheromone)
    for here in range(nodes):
        most = 0.0
        for there in range(1, nodes):
            if there != here:
                most = max(most, pheromone[here, there])
        for there in range(nodes):
            share = min(pheromone[here, there] / most, 1.0) if most > 0.0 else 1.0
            trails.tau[here, there] = max(power(share, alpha), 1e-100)
