"""What a colony keeps between iterations."""

from typing import NamedTuple, Self

import numpy as np

from dvrp._base.jit import Array
from dvrp._base.streams import Purpose, kernel_state
from dvrp.colony.fast.best_arc import BestArcSearch
from dvrp.colony.fast.landmarks import LANDMARKS
from dvrp.colony.fast.swarm import Swarm
from dvrp.colony.immigrants import Immigrants
from dvrp.colony.memory import Memory
from dvrp.colony.parameters import AntColony, rules_of
from dvrp.colony.pheromone import Trails
from dvrp.colony.rules import Rules, Source
from dvrp.colony.world import World, nearest_neighbour_cost
from dvrp.problem.plan_arrays import Plans


class Colony(NamedTuple):
    """The whole state of a compiled algorithm. All have the same parts, though some are empty."""

    rules: Rules
    trails: Trails
    ants: Plans  # P(t)
    short: Array  # k_short(t), as slots of `ants`, best first
    elite: Plans  # the previous iteration's best ant; for ACS, T_best of Eq. (3)
    memory: Memory  # k_long(t)
    immigrants: Immigrants
    rng: Array
    swarm: Swarm  # this and the rest are scratch space for `fast/`
    best_arc_search: BestArcSearch
    landmarks: Array

    @classmethod
    def new(cls, algorithm: AntColony, first: World, seed: int) -> Self:
        """Set up as in Algorithm 1, lines 1 to 3."""
        rules = rules_of(algorithm)
        nodes = len(first.costs)
        ants = Plans.empty(algorithm.ants, nodes)
        short = np.zeros(rules.short_memory_size, np.int64)
        elite = Plans.empty(1, nodes)
        memory = Memory.new(rules.memory_size, nodes)
        sources = {Source.MEMORY: memory.plans, Source.ELITE: elite}
        parents = sources.get(rules.immigrants, Plans.empty(0, nodes))
        immigrants = Immigrants.new(rules, parents, ants, nodes)
        swarm = Swarm.new(algorithm.ants, nodes)
        trails = Trails.initial(algorithm, nodes, nearest_neighbour_cost(first, swarm.waiting[0]))
        rng = kernel_state(seed, Purpose.COLONY)
        scratch = swarm, BestArcSearch.new(nodes), np.zeros(nodes, LANDMARKS)
        return cls(rules, trails, ants, short, elite, memory, immigrants, rng, *scratch)
