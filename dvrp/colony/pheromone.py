"""Pheromone and its updates: Eqs. (3) and (4) for ACS, and Eqs. (5) and (6) for Algorithm 1.

It is held in units of tau_0, so it starts at 1. That factor cancels in Eq. (1).
"""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array, Index, inlined, kernel
from dvrp._base.numeric import ONE, aligned_table, power, unsigned
from dvrp.colony.initial_trail import inverse_of
from dvrp.colony.parameters import AntColony, rules_of
from dvrp.colony.world import World
from dvrp.problem.plan_arrays import Plans

_WEAKEST, _STRONGEST = 1e-9, 1e9  # bounds on the target of Eq. (3), so that no weight overflows
# If C_nn is outside these bounds, tau_max / tau_0 is computed as if it were the usual cost.
_LOW_COST, _USUAL_COST, _HIGH_COST = 100, 1000.0, 10_000


class Trails(NamedTuple):
    """The pheromone on all arcs, and the constants of its updates."""

    tau: Array
    weights: Array  # tau ** alpha * eta ** beta, the numerators of Eq. (1)
    alpha: float
    both_ways: bool  # whether an update of (i, j) applies to (j, i) too
    evaporation: float  # rho of Eqs. (3) and (4)
    inverse_tau_0: float  # 1 / tau_0, for Eq. (3)
    ceiling: Array  # one number: a bound on tau ** alpha under those equations
    amount: float  # delta tau of Eq. (5)
    arcs: Array  # the tails and the heads of the arcs that hold such a deposit
    listed: Array  # one number: how many those are

    @classmethod
    def initial(cls, algorithm: AntColony, nodes: int, greedy_cost: float) -> Self:
        """Put tau_0 on every arc. It follows from `initial_trail`, with `greedy_cost` as C_nn.

        The weights are left to `reweigh`.
        """
        rules = rules_of(algorithm)
        short = max(rules.short_memory_size, 1)
        trail, customers = algorithm.initial_trail, nodes - 1
        # A rule with C_nn makes tau_max / tau_0 depend on the unit of cost; see docs/method.md.
        usual_cost = greedy_cost if _LOW_COST <= greedy_cost <= _HIGH_COST else _USUAL_COST
        ratio = rules.max_trail * inverse_of(trail, customers, usual_cost)  # tau_max / tau_0
        if not rules.is_acs and round(ratio, 9) < 1:  # ants would take pheromone away
            raise ValueError(
                f"max_trail (tau_max) is {rules.max_trail:g}, below the initial pheromone: "
                f"initial_trail={trail!r} gives tau_0 = {rules.max_trail / ratio:.3g}"
            )
        # A plan has under 2 n arcs, and may deposit on both directions.
        most = min(4 * (short + rules.memory_size), nodes) * nodes + 1
        return cls(
            tau=np.ones((nodes, nodes)),
            weights=aligned_table(nodes, nodes),
            alpha=algorithm.alpha,
            both_ways=algorithm.deposit == "both",
            evaporation=rules.evaporation,
            inverse_tau_0=inverse_of(trail, customers, greedy_cost),
            ceiling=np.ones(1),
            amount=(ratio - 1) / short,
            arcs=np.zeros((2, most), np.uint16),
            listed=np.zeros(1, np.uint64),
        )


@inlined
def _set(trails: Trails, world: World, here: Index, there: Index, tau: float) -> None:
    """Set an arc's pheromone, and keep its weight in step."""
    trails.tau[here, there] = tau
    trails.weights[here, there] = power(tau, trails.alpha) * world.visibility[here, there]


@kernel
def reweigh(trails: Trails, world: World) -> None:
    """Compute all weights from the pheromone, as is needed when the costs have changed."""
    for here in range(len(trails.tau)):
        tau, weights, visibility = trails.tau[here], trails.weights[here], world.visibility[here]
        if trails.alpha == 1.0:  # a loop of its own is vectorised
            for there in range(len(tau)):
                weights[there] = tau[there] * visibility[there]
        else:
            for there in range(len(tau)):
                weights[there] = power(tau[there], trails.alpha) * visibility[there]


@inlined
def _blend(trails: Trails, world: World, here: Index, there: Index, target: float) -> None:
    """Set tau := (1 - rho) tau + rho target on an arc, the form of both Eq. (3) and Eq. (4)."""
    rho = trails.evaporation
    tau = (1.0 - rho) * float(trails.tau[here, there]) + rho * target
    _set(trails, world, here, there, tau)
    if trails.both_ways:
        _set(trails, world, there, here, tau)


@kernel
def global_update(trails: Trails, world: World, plans: Plans, slot: int) -> None:
    """Reinforce a plan's arcs by Eq. (3), which moves their pheromone towards 1 / its cost."""
    path, cost = plans.paths[slot], plans.costs[slot]
    target = (
        min(max(trails.inverse_tau_0 / cost, _WEAKEST), _STRONGEST) if cost > 0.0 else _STRONGEST
    )
    for step in range(plans.arcs[slot]):
        _blend(trails, world, path[step], path[step + 1], target)
    trails.ceiling[0] = max(trails.ceiling[0], power(target, trails.alpha))


@inlined
def local_update(trails: Trails, world: World, here: Index, there: Index) -> None:
    """Move an arc that an ant has just used back towards tau_0, by Eq. (4), so others explore."""
    _blend(trails, world, here, there, 1.0)


@inlined
def _add(trails: Trails, here: Index, there: Index, count: np.uint64) -> np.uint64:
    """Add one deposit to an arc, and return the new `count` of listed arcs.

    The arc is always written to the end of the list, but kept only if this is its first deposit.
    That needs no branch.
    """
    tau = float(trails.tau[here, there])
    trails.tau[here, there] = tau + trails.amount
    trails.arcs[0, count], trails.arcs[1, count] = here, there
    return count + unsigned(tau == 1.0)


@kernel
def deposit(trails: Trails, plans: Plans, slot: int) -> None:
    """Deposit on a plan's arcs by Eq. (5). Ants see it after `weigh_deposits`."""
    if 1.0 + trails.amount <= 1.0:  # an arc would be listed again and again
        return
    path, count = plans.paths[slot], trails.listed[0]
    for step in range(unsigned(plans.arcs[slot])):
        count = _add(trails, path[step], path[step + ONE], count)
        if trails.both_ways:
            count = _add(trails, path[step + ONE], path[step], count)
    trails.listed[0] = count


@kernel
def weigh_deposits(trails: Trails, world: World) -> None:
    """Bring the weights up to date on just the arcs that hold a deposit."""
    for arc in range(trails.listed[0]):
        here, there = trails.arcs[0, arc], trails.arcs[1, arc]
        _set(trails, world, here, there, trails.tau[here, there])


@kernel
def withdraw(trails: Trails, world: World) -> None:
    """Take all deposits back, Eq. (6). Resetting, unlike subtracting, leaves no rounding error."""
    for arc in range(trails.listed[0]):
        here, there = trails.arcs[0, arc], trails.arcs[1, arc]
        trails.tau[here, there], trails.weights[here, there] = 1.0, world.visibility[here, there]
    trails.listed[0] = 0
