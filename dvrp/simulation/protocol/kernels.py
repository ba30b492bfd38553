"""The compiled side of an `Environment`. These kernels check what a user's algorithm hands in."""

from functools import cache
from types import SimpleNamespace

import numpy as np

from dvrp._base.jit import Array, entry, inlined, unchecked
from dvrp._base.numeric import power, unsigned
from dvrp.colony.fast.swarm import walk_all
from dvrp.colony.world import World
from dvrp.local_search.descent import Descent, descend
from dvrp.local_search.linked_routes import Network
from dvrp.problem.plan_arrays import FIRST, Plans, cost_of, split
from dvrp.simulation.examples import PATH, SEEN, examples
from dvrp.simulation.protocol.tours import Splitter, split_tours
from dvrp.simulation.score import record_best

_INFINITY = np.float64(np.inf).view(np.uint64)  # the bits of NaN and of negatives are higher
_LEAST_SHARE = 1e-100  # of a row's strongest trail, so that no customer becomes unreachable


@inlined
def _highest(bits: Array, start: int, stop: int) -> np.uint64:
    """Return the highest of some floats' bits. They sort as the floats do, but compare faster."""
    most = unsigned(0)
    for place in range(unsigned(start), unsigned(stop)):
        most = max(most, bits[place])
    return most


@entry
def weigh(weights: Array, pheromone: Array, alpha: float, world: World) -> bool:
    """Fill in the `weights` of Eq. (1), or return False if a trail is negative or not finite.

    Each row of pheromone is divided by its strongest trail to another customer. That cancels in Eq.
    (1), and keeps the weights from overflowing or vanishing on any scale.
    """
    nodes = len(pheromone)
    for here in range(nodes):
        tau, row, visibility = pheromone[here], weights[here], world.visibility[here]
        bits = tau.view(np.uint64)
        highest = max(_highest(bits, 1, here), _highest(bits, here + 1, nodes))
        if max(highest, bits[0], bits[here]) >= _INFINITY:
            return False
        most = unsigned(highest).view(np.float64)
        if alpha == 1.0 and most > 0.0:  # a loop of its own is vectorised
            for there in range(nodes):
                row[there] = max(min(tau[there] / most, 1.0), _LEAST_SHARE) * visibility[there]
        else:
            level, strength = -1.0, 0.0
            for there in range(nodes):
                if tau[there] != level:  # most arcs hold the same, and a power is slow
                    level = tau[there]
                    share = min(level / most, 1.0) if most > 0.0 else 1.0
                    strength = max(power(share, alpha), _LEAST_SHARE)
                row[there] = strength * visibility[there]
    return True


@inlined
def visits_each_once(path: Array, seen: Array) -> bool:
    """Tell whether a path has every customer once, and no other node. `seen` is scratch space."""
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
    """Cost a path, and put it into the first slot of `plans`. Return whether it is feasible.

    Its routes must not be empty. With `repair`, an overloaded one is cut and so becomes feasible.
    """
    if not visits_each_once(path, seen):
        return False
    split(path[1:-1], world.cargo, plans, FIRST)
    plans.costs[0] = cost_of(plans, FIRST, world.costs)
    return repair or plans.arcs[0] == len(path) - 1


def network_of(world: World) -> Network:
    """Show a world to the local search. It must list the nearest customers."""
    nodes = len(world.costs)
    return Network(
        world.costs, world.nearest, world.nearest, world.cargo, nodes, 0.0, np.zeros(nodes)
    )


@cache
def kernels() -> SimpleNamespace:
    """Compile or load what an `Environment` calls, without numba's slow check of the types."""
    world, colony, score, conditions = examples()
    plans, weights = colony.ants, colony.trails.weights
    tours = np.ones((1, 1), np.int64)
    return SimpleNamespace(
        weigh=unchecked(weigh, weights, world.costs, 1.0, world),
        walk_all=unchecked(walk_all, plans, world, weights, colony.swarm, colony.rng),
        admit=unchecked(admit, plans, PATH, world, True, SEEN),
        split_tours=unchecked(split_tours, tours, True, world, plans, Splitter.new(2)),
        record_best=unchecked(record_best, score, 0, plans, conditions, True, True),
        descend=unchecked(descend, Descent.new(2), network_of(world), plans),
    )
