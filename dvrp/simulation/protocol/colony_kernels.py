"""The steps of Algorithm 1 as kernels that Python can call one by one, for `ColonySteps`.

A plan may come from a user's method. So each kernel that takes `paths` checks them, and returns
False or 0 if one is no plan. `seen` is scratch space for that.
"""

from functools import cache
from types import SimpleNamespace

from dvrp._base.jit import Array, entry, inlined, unchecked
from dvrp.colony.algorithm_1 import breed, fill_memory
from dvrp.colony.construction import construct
from dvrp.colony.immigrants import Immigrants
from dvrp.colony.memory import Memory, reevaluate, set_timer, slot_for
from dvrp.colony.pheromone import Trails, deposit, reweigh
from dvrp.colony.rules import Rules
from dvrp.colony.state import Colony
from dvrp.colony.world import World
from dvrp.problem.plan_arrays import FIRST, Cargo, Plans, rank
from dvrp.simulation.examples import PATH, SEEN, examples
from dvrp.simulation.protocol.kernels import visits_each_once

_FAINT, _STRONG = 1e-9, 1e15  # trails within these give weights in the range of a float


@inlined
def _load(plans: Plans, paths: Array, seen: Array) -> bool:
    """Fill all slots of `plans` from paths that lie end to end. Return whether each is a plan."""
    start = 0
    for slot in range(len(plans.costs)):
        stop = start + 1
        while stop < len(paths) and (paths[stop] or paths[stop - 1]):  # two zeros part two paths
            stop += 1
        if not visits_each_once(paths[start:stop], seen):
            return False
        for step in range(stop - start):
            plans.paths[slot, step] = paths[start + step]
        plans.arcs[slot] = stop - start - 1
        start = stop
    return start == len(paths)


@entry
def _fill_memory(colony: Colony, world: World) -> None:
    fill_memory(colony, world)


@entry
def _set_timer(memory: Memory, t: int, rng: Array) -> None:
    set_timer(memory, t, rng)


@entry
def _build(colony: Colony, world: World, weighed: bool) -> bool:
    """Let the ants walk, and rank them.

    Unless the weights are `weighed` already, it computes them first. It returns False, and does
    nothing, if the trails are too faint or too strong for that.
    """
    if not weighed:
        usable = True
        tau = colony.trails.tau.reshape(-1)
        for arc in range(len(tau)):
            usable &= (tau[arc] >= _FAINT) & (tau[arc] <= _STRONG)
        if not usable:
            return False
        reweigh(colony.trails, world)
    construct(colony, world)
    rank(colony.ants, colony.short)
    return True


@entry
def _cost(plans: Plans, paths: Array, costs: Array, cargo: Cargo, seen: Array) -> bool:
    """Load the paths into `plans` and cost them, as if repaired."""
    if not _load(plans, paths, seen):
        return False
    reevaluate(plans, costs, cargo)
    return True


@entry
def _breed(
    immigrants: Immigrants, parent: Array, rules: Rules, cargo: Cargo, rng: Array, seen: Array
) -> int:
    """Breed one immigrant, and return the length of its path, or 0 if the parent is no plan."""
    if not _load(immigrants.parents, parent, seen):
        return 0
    breed(immigrants, FIRST, rules, cargo, rng)
    return immigrants.plans.arcs[0] + 1


@entry
def _lay_trails(trails: Trails, plans: Plans, paths: Array, seen: Array) -> bool:
    """Reset the pheromone, and let each of the paths deposit: Eqs. (6) and (5)."""
    if not _load(plans, paths, seen):
        return False
    everywhere = trails.tau.reshape(-1)
    for arc in range(len(everywhere)):  # Eq. (6), and whatever else was done to the trails
        everywhere[arc] = 1.0
    trails.listed[0] = 0
    for slot in range(len(plans.costs)):
        deposit(trails, plans, slot)
    return True


@cache
def colony_kernels() -> SimpleNamespace:
    """Compile or load these kernels, without numba's slow check of the arguments' types."""
    world, colony, _, _ = examples()
    plans, cargo, rng = colony.ants, world.cargo, colony.rng
    return SimpleNamespace(
        fill_memory=unchecked(_fill_memory, colony, world),
        set_timer=unchecked(_set_timer, colony.memory, 0, rng),
        build=unchecked(_build, colony, world, True),
        cost=unchecked(_cost, plans, PATH, world.costs, cargo, SEEN),
        breed=unchecked(_breed, colony.immigrants, PATH, colony.rules, cargo, rng, SEEN),
        lay_trails=unchecked(_lay_trails, colony.trails, plans, PATH, SEEN),
        slot_for=unchecked(slot_for, plans, 0, plans, 0, colony.memory.links),
    )
