"""What a colony is told, and what it keeps between iterations."""

from typing import NamedTuple

from .jit import Array
from .pheromone import Trails
from .plans import Fleet, Plans
from .swarm import Swarm

IMMIGRANTS = ("NONE", "RANDOM", "MEMORY", "ELITE")
NONE, RANDOM, MEMORY, ELITE = range(4)
NEXT_UPDATE, UPDATES = range(2)  # the entries of State.clock


class Rules(NamedTuple):
    """An algorithm's parameters as numbers; see `dvrp.algorithms` for their meaning."""

    is_acs: bool
    candidates: int  # 0 for all
    both_ways: bool
    exploitation: float
    evaporation: float
    tau_0_cost: float  # 1 / tau_0
    iteration_best: bool
    amount: float  # delta tau of Eq. (5), in units of tau_0
    immigrants: int
    swap: bool
    memory_on_change: bool
    memory_always: bool
    restarts: bool
    score_all: bool


class State(NamedTuple):
    fleet: Fleet
    trails: Trails
    ants: Plans  # P(t)
    short: Array  # k_short(t), as slots of `ants`, best first
    immigrants: Plans  # S_mi
    memory: Plans  # k_long(t)
    elite: Plans  # the previous iteration's best ant; for ACS, T_best of Eq. (3)
    best: Plans  # the ant behind P*, which the algorithm never reads
    clock: Array  # t_M, and the number of memory updates so far
    rng: Array
    swarm: Swarm
    order: Array
    links: Array
