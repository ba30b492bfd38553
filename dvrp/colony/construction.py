"""How ants build plans (Section III).

An ant at i takes an unvisited customer j with a probability in proportion to the weight
tau_ij ** alpha * eta_ij ** beta, Eq. (1). With probability q_0 it takes the heaviest, Eq. (2).

ACS's ants change the trails as they go, so each takes its own `walk`. Those of Algorithm 1 do not,
and unless a setting needs `walk`, they walk together in `fast/swarm.py`, by the same equation.
"""

from dvrp._base.jit import inlined, kernel, merged
from dvrp._base.numeric import ONE, ZERO, fill_chances, uniform, unsigned
from dvrp.colony.alternatives import draw_nearby
from dvrp.colony.fast.best_arc import best_arc, find_bounds
from dvrp.colony.fast.landmarks import draw_by_landmarks, find_landmarks
from dvrp.colony.fast.rows import WAITING
from dvrp.colony.fast.swarm import walk_all
from dvrp.colony.fast.wheel import draw
from dvrp.colony.pheromone import local_update
from dvrp.colony.state import Colony
from dvrp.colony.world import World
from dvrp.problem.plan_arrays import cost_all

DEPOT = ZERO


@inlined
def walk(colony: Colony, world: World, ant: int, plain: bool) -> None:
    """Let one ant build a plan in its slot of `colony.ants`. The plan is not costed.

    If the chosen customer does not fit, the ant returns to the depot and chooses again from there.
    `plain` says that this is ACS, with none of the options that `_walk_each` tests for. It is a
    constant in each caller, so the compiler leaves the options out of that copy.
    """
    rules, trails, cargo, rng = colony.rules, colony.trails, world.cargo, colony.rng
    path, wheel, waiting = colony.ants.paths[ant], colony.swarm.wheel, colony.swarm.waiting[0]
    search = colony.best_arc_search
    for node in range(len(waiting)):
        waiting[node] = WAITING
    here = DEPOT
    arcs = ZERO
    load = 0.0
    left = unsigned(len(cargo.demands) - 1)  # customers who still wait
    fill_chances(rng, search.is_greedy, len(cargo.demands), rules.exploitation)
    while left:
        greedy = search.is_greedy[left] != 0  # drawn above, with probability q_0
        weights = trails.weights[here]
        if not plain and world.heuristic.candidates:
            nearest = world.nearest[here, : min(world.heuristic.candidates, len(cargo.demands) - 1)]
            there = unsigned(draw_nearby(nearest, weights, waiting, rng, greedy))
        elif greedy:
            there = best_arc(search, here, world, trails, waiting)  # Eq. (2)
        elif plain or rules.is_acs:
            there = draw(wheel, weights, waiting, rng)  # Eq. (1)
        else:  # the same draw, which is quicker where no ant changes the weights
            there = draw_by_landmarks(colony.landmarks, here, wheel, weights, waiting, rng)
        load += cargo.demands[there]
        if load > cargo.capacity or (not plain and there == DEPOT):  # back to the depot first
            there = DEPOT
            load = 0.0
            search.is_greedy[left] = uniform(rng) < rules.exploitation  # anew, for the next choice
        else:
            waiting[there] = 0
            left -= ONE
        if plain or rules.is_acs:
            local_update(trails, world, here, there)  # Eq. (4)
        arcs += ONE
        path[arcs] = here = there
    if rules.is_acs:
        local_update(trails, world, here, DEPOT)
    path[arcs + ONE] = DEPOT
    colony.ants.arcs[ant] = arcs + ONE


@kernel
def _walk_with_options(colony: Colony, world: World) -> None:
    """Let each ant `walk` with all options. This is compiled apart, so as not to slow ACS."""
    if not colony.rules.is_acs and not world.heuristic.candidates:
        swarm = colony.swarm
        find_landmarks(colony.landmarks, colony.trails.weights, swarm.wheel, swarm.waiting[0])
    for ant in range(len(colony.ants.costs)):
        walk(colony, world, ant, False)


@kernel
def _walk_each(colony: Colony, world: World) -> None:
    """Let the ants build their plans one after another, and cost them all."""
    heuristic, trails = world.heuristic, colony.trails
    if colony.rules.exploitation:
        find_bounds(colony.best_arc_search, world, trails, colony.swarm.waiting[0])
    if heuristic.candidates or heuristic.depot or trails.both_ways or trails.alpha != 1.0:
        _walk_with_options(colony, world)
    else:
        for ant in range(len(colony.ants.costs)):
            walk(colony, world, ant, True)
    cost_all(colony.ants, world.costs)


@merged
def construct(colony: Colony, world: World) -> None:
    """Let every ant build and cost a plan."""
    if colony.rules.is_acs or world.heuristic.candidates or world.heuristic.depot:
        _walk_each(colony, world)
    else:  # no ant affects another, so all walk at once
        walk_all(colony.ants, world, colony.trails.weights, colony.swarm, colony.rng)
