"""The compiled side of an `Environment`. These kernels check what a user's algorithm hands in."""

from functools import cache
from types import SimpleNamespace

import numpy as np

from dvrp._base.checks import frozen
from dvrp._base.jit import Array, entry, inlined, unchecked
from dvrp._base.numeric import aligned_table, power
from dvrp.colony.fast.swarm import Swarm, walk_all
from dvrp.colony.world import HeuristicSettings, World
from dvrp.problem.plan_arrays import FIRST, Fleet, Plans, cost_of, split
from dvrp.search.local_search import Descent, descend
from dvrp.search.rings import Network
from dvrp.simulation.score import Score, Stretch, record_best

_INFINITY = np.float64(np.inf).view(np.uint64)  # the bits of NaN and of negatives are higher


@inlined
def _highest(bits: Array, start: int, stop: int) -> np.uint64:
    """Find the highest of floats' bits, which sort as floats do but are compared in vectors."""
    most = np.uint64(0)
    for place in range(np.uint64(start), np.uint64(stop)):
        most = max(most, bits[place])
    return most


@entry
def weigh(weights: Array, pheromone: Array, alpha: float, world: World) -> bool:
    """Fill in Eq. (1)'s weights, so that none overflows or vanishes. False for bad trails."""
    nodes = len(pheromone)
    for here in range(nodes):
        tau, row, visibility = pheromone[here], weights[here], world.visibility[here]
        bits = tau.view(np.uint64)
        highest = max(_highest(bits, 1, here), _highest(bits, here + 1, nodes))
        if max(highest, bits[0], bits[here]) >= _INFINITY:
            return False
        most = np.uint64(highest).view(np.float64)
        if alpha == 1.0 and most > 0.0:  # a loop of its own is vectorised
            for there in range(nodes):
                row[there] = max(min(tau[there] / most, 1.0), 1e-100) * visibility[there]
        else:
            level, strength = -1.0, 0.0
            for there in range(nodes):
                if tau[there] != level:  # most arcs hold the same, and a power is slow
                    level = tau[there]
                    share = min(level / most, 1.0) if most > 0.0 else 1.0
                    strength = max(power(share, alpha), 1e-100)
                row[there] = strength * visibility[there]
    return True


@inlined
def visits_each_once(path: Array, seen: Array) -> bool:
    """Tell whether a path of non-empty routes has every customer once, and nothing else."""
    nodes = len(seen)
    visited = 0
    for node in range(nodes):
        seen[node] = 0
    for node in path:
        if node >= nodes or (node and seen[node]):
            return False
        seen[node] = 1
        visited += node > 0
    return visited == nodes - 1


@entry
def admit(plans: Plans, path: Array, world: World, repair: bool, seen: Array) -> bool:
    """Put a path of non-empty routes into the first slot, costed. False if it is no plan."""
    if not visits_each_once(path, seen):
        return False
    split(path[1:-1], world.fleet, plans, FIRST)
    plans.costs[0] = cost_of(plans, FIRST, world.costs)
    return repair or plans.arcs[0] == len(path) - 1


def network_of(world: World) -> Network:
    """Show a world, which must list the nearest customers, to the local search."""
    nodes = len(world.costs)
    return Network(
        world.costs, world.nearest, world.nearest, world.fleet, nodes, 0.0, np.zeros(nodes)
    )


@cache
def kernels() -> SimpleNamespace:
    """Load what an iteration calls, without numba's slow check of the arguments' types."""
    fleet = Fleet(np.zeros(2), 1.0)
    plans = Plans.empty(1, 2)
    costs = frozen(np.ones((2, 2)))
    world = World.of(costs, fleet, HeuristicSettings(1.0))
    weights = aligned_table(2, 2)
    path = frozen(np.zeros(1, np.uint16))
    rng = np.zeros(1, np.uint64)
    stretch = Stretch.of(world, 0, 1)
    return SimpleNamespace(
        weigh=unchecked(weigh, weights, costs, 1.0, world),
        walk_all=unchecked(walk_all, plans, world, weights, Swarm.new(1, 2), rng),
        admit=unchecked(admit, plans, path, world, True, np.zeros(2, np.int8)),
        record_best=unchecked(record_best, Score.new(1, 2), 0, plans, stretch, True, True),
        descend=unchecked(descend, Descent.new(2), network_of(world), plans),
    )
