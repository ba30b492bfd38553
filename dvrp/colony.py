"""A running colony: turns a parameter set into the kernels' state, and steps it."""

from dataclasses import asdict

import numpy as np

from ._checks import Floats
from .algorithms import ACS, AntColony
from .instance import Instance
from .kernels.loop import advance
from .kernels.pheromone import Trails
from .kernels.plans import Fleet, Plans
from .kernels.roads import Roads, nearest_neighbour_cost
from .kernels.state import IMMIGRANTS, Rules, State
from .kernels.swarm import Swarm
from .plan import Plan, to_routes
from .streams import Purpose, kernel_state

_STEPS_PER_CALL = 2_000_000  # Python only notices Ctrl-C between calls


def fleet_of(instance: Instance) -> Fleet:
    return Fleet(instance.demands.copy(), instance._load_limit)


def plan_in(plans: Plans, slot: int) -> Plan:
    return Plan(to_routes(plans.path(slot)), float(plans.costs[slot]))


def trail_ratio(max_trail: float, greedy_cost: float) -> float:
    """tau_max / tau_0, with tau_0 = 1 / C_nn.

    The ratio depends on the unit of cost, and would fall below 1 in a large unit and drown eta in
    a small one. So outside the range of the paper's instances, costs count as if measured in the
    unit that makes C_nn 1000.
    """
    return max_trail * (greedy_cost if 100 <= greedy_cost <= 10_000 else 1000.0)


def _rules(algorithm: AntColony, greedy_cost: float, customers: int) -> Rules:
    option = asdict(algorithm).get  # a part that an algorithm lacks is switched off
    ratio = trail_ratio(option("max_trail", 1.0), greedy_cost)
    return Rules(
        is_acs=isinstance(algorithm, ACS),
        candidates=algorithm.candidates or 0,
        both_ways=algorithm.deposit == "both",
        exploitation=option("exploitation", 0.0),
        evaporation=option("evaporation", 0.0),
        tau_0_cost=greedy_cost * (customers if option("initial_trail") == "per_customer" else 1),
        iteration_best=option("reinforce") == "iteration",
        amount=(ratio - 1) / option("short_memory_size", 1),
        immigrants=IMMIGRANTS.index(algorithm._immigrants),
        swap=option("mutation") == "swap",
        memory_on_change=option("memory_deposits") == "on_change",
        memory_always=option("memory_deposits") == "always",
        restarts=algorithm._restarts,
        score_all=option("score_all", False),
    )


def _state(algorithm: AntColony, instance: Instance, seed: int) -> State:
    option, nodes = asdict(algorithm).get, instance.nodes
    short, memory = option("short_memory_size", 0), option("memory_size", 0)
    immigrants = int(round(option("replacement_rate", 0) * short, 9) + 0.5)
    if algorithm._immigrants == "MEMORY" and memory == 0:
        immigrants = 0
    return State(
        fleet=fleet_of(instance),
        trails=Trails.even(nodes, algorithm.alpha, short + memory),
        ants=Plans.empty(algorithm.ants, nodes),
        short=np.zeros(short, np.int64),
        immigrants=Plans.empty(immigrants, nodes),
        memory=Plans.empty(memory, nodes),
        elite=Plans.empty(1, nodes),
        best=Plans.empty(1, nodes),
        clock=np.zeros(2, np.int64),
        rng=kernel_state(seed, Purpose.COLONY),
        swarm=Swarm.new(algorithm.ants, nodes),
        order=np.zeros(nodes - 1, np.uint16),
        links=np.zeros((algorithm.ants + 1, 2, nodes), np.uint16),
    )


class Colony:
    """One run of a built-in algorithm, which writes its measures into the two given arrays."""

    def __init__(
        self, algorithm: AntColony, instance: Instance, first: Roads, seed: int,
        best_costs: Floats, diversities: Floats,
    ) -> None:  # fmt: skip
        self.state = _state(algorithm, instance, seed)
        self.greedy_cost = nearest_neighbour_cost(
            first, self.state.fleet, self.state.swarm.waiting[0]
        )
        self.rules = _rules(algorithm, self.greedy_cost, instance.nodes - 1)
        self._measures = best_costs, diversities
        self._stride = max(1, _STEPS_PER_CALL // (instance.nodes * algorithm.ants))

    def advance(self, roads: Roads, true_costs: Floats, noisy: bool, start: int, stop: int) -> None:
        """Run iterations `start` to `stop` on costs that have just changed."""
        for t in range(start, stop, self._stride):
            end = min(stop, t + self._stride)
            advance(
                self.state,
                self.rules,
                roads,
                true_costs,
                noisy,
                t == start,
                t,
                end,
                *self._measures,
            )

    def end_period(self) -> Plan:
        """The period's best plan. P* then starts afresh."""
        plan = plan_in(self.state.best, 0)
        self.state.best.costs[0] = np.inf
        return plan
