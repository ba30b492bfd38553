"""A planner for recurring traffic: the paper's memory in front of a strong search.

This is our extension, and no part of the paper.
"""

import math
from collections.abc import Iterator
from time import perf_counter

import numpy as np
from numpy.typing import ArrayLike

from . import _checks
from ._checks import Floats
from ._files import PathLike
from .colony import fleet_of, plan_in
from .formats.memory import MAX_PLANS, read_memory, write_memory
from .instance import Instance
from .kernels.plans import Plans
from .plan import Plan, to_path
from .search.annealing import BEST, CURRENT, PERIOD, Search, anneal, remember
from .search.network import Network
from .search.savings import savings_plan
from .search.schedule import PER_SECOND, Round, rounds
from .streams import Purpose, kernel_state

_FIRST_PENALTY = 30.0
_PEERS = 8  # the latest rounds' plans, which are donors of immigrants too


def _slots(plans: list[list[list[int]]], nodes: int) -> Plans:
    slots = Plans.empty(len(plans), nodes)
    for slot, path in enumerate(map(to_path, plans)):
        slots.paths[slot, : len(path)], slots.arcs[slot] = path, len(path) - 1
    return slots


def _with_a_free_slot(plans: Plans, nodes: int) -> Plans:
    return Plans(*map(np.concatenate, zip(plans, Plans.empty(1, nodes), strict=True)))


def _recost(plans: Plans, costs: Floats) -> None:
    for slot in range(len(plans.costs)):
        path = plans.path(slot)
        plans.costs[slot] = np.cumsum(costs[path[:-1], path[1:]])[-1]


def _copy(source: Plans, slot: int, target: Plans, into: int) -> None:
    for old, new in zip(source, target, strict=True):
        new[into] = old[slot]


class Planner:
    """Plans for one set of stops, again and again, as the costs change.

    It remembers distinct good plans and starts from the one that is best under the new costs, so
    it needs no label of the traffic. Making a planner compiles or loads its code.

    Parameters
    ----------
    memory_size
        How many plans it remembers. With 0 every call starts from scratch.
    immigrants
        Whether the search also tries strings of customers from the remembered plans, and from
        its own earlier rounds.
    """

    def __init__(
        self, instance: Instance, seed: int = 0, *, memory_size: int = 8, immigrants: bool = True
    ) -> None:
        if not isinstance(instance, Instance):
            raise ValueError(f"instance must be an Instance (see dvrp.load), not {instance!r}")
        self._instance, self._fleet = instance, fleet_of(instance)
        self._size = _checks.whole("memory_size", memory_size, 0, MAX_PLANS)
        self._immigrants = _checks.flag("immigrants", immigrants)
        rng = kernel_state(_checks.whole("seed", seed, 0), Purpose.PLANNER)
        self._search, self._network = Search.new(instance.nodes, rng), Network.new(instance.nodes)
        self._memory = Plans.empty(0, instance.nodes)
        if instance is not _TINY:  # so that no call's budget goes on loading code
            Planner(_TINY).replan(_TINY.distances, iterations=1)

    def replan(
        self, costs: ArrayLike, seconds: float | None = None, *, iterations: int | None = None
    ) -> Plan:
        """A feasible plan for the costs that hold now.

        Parameters
        ----------
        costs
            A (nodes, nodes) matrix. An infinite cost closes that road in that direction; if no
            plan is found without one, a ValueError says so.
        seconds
            The wall time that the call may take. The default is 1.
        iterations
            A budget in place of `seconds`, with which the result repeats exactly.
        """
        start = perf_counter()
        if iterations is None:
            seconds = _checks.number(
                "seconds", 1.0 if seconds is None else seconds, 0, 1e6, above=True
            )
        elif seconds is None:
            iterations = _checks.whole("iterations", iterations, 1, 10**12)
        else:
            raise ValueError("give seconds or iterations, not both")
        matrix = _checks.cost_matrix("costs", costs, self._instance.nodes, closed_roads=True)
        self._begin(matrix)
        if seconds:
            self._search_until(start + 0.99 * seconds, seconds)
        elif iterations:
            self._search_for(iterations)
        plan = Plan._costed(plan_in(self._search.plans, BEST).routes, matrix)
        if plan.cost == math.inf:
            names = self._instance.names or range(self._instance.nodes)
            tail, head = np.array(plan.arcs)[:, matrix[plan.arcs].argmax()]
            raise ValueError(
                "no plan was found that avoids the closed roads: "
                f"the best still drives from {names[tail]!r} to {names[head]!r}"
            )
        self._remember()
        return plan

    def save(self, path: PathLike) -> None:
        """Write the memory to an .npz file, whole or not at all."""
        plans = [plan_in(self._memory, slot).routes for slot in range(len(self._memory.costs))]
        write_memory(path, self._instance, plans)

    def load(self, path: PathLike) -> None:
        """Take over a saved memory, all of it even if it is larger than `memory_size`."""
        self._memory = _slots(read_memory(path, self._instance), self._instance.nodes)

    def _begin(self, costs: Floats) -> None:
        """Start from the best remembered plan, unless a new one by savings is better."""
        network, memory, plans = self._network, self._memory, self._search.plans
        network.prepare(costs)
        savings_plan(network, self._fleet, self._search.trial, plans, BEST)
        _recost(memory, network.costs)
        if memory.costs.min(initial=np.inf) < plans.costs[BEST]:
            _copy(memory, int(memory.costs.argmin()), plans, BEST)
        self._search.penalty[0] = _FIRST_PENALTY

    def _anneal(self, iterations: int, round_: Round, progress: float) -> None:
        anneal(self._search, self._fleet, self._network, self._donors, iterations, round_.hot,
               round_.cold, progress)  # fmt: skip

    def _rounds(self, iterations: float) -> Iterator[Round]:
        plans, remembered = self._search.plans, len(self._memory.costs)
        self._donors = self._memory if self._immigrants else _NO_PLANS
        for number, round_ in enumerate(rounds(iterations, self._instance.nodes - 1)):
            _copy(plans, BEST, plans, CURRENT)
            yield round_
            if self._immigrants:
                if number < _PEERS:
                    self._donors = _with_a_free_slot(self._donors, self._instance.nodes)
                _copy(plans, CURRENT, self._donors, remembered + number % _PEERS)

    def _search_for(self, iterations: int) -> None:
        done = 0
        for round_ in self._rounds(iterations):
            first, done = done, round(round_.end * iterations)
            step = PERIOD * min(max(1, (done - first) // (15 * PERIOD)), 10)
            for at in range(first, done, step):
                self._anneal(min(step, done - at), round_, (at - first) / (done - first))

    def _search_until(self, deadline: float, seconds: float) -> None:
        start = now = perf_counter()
        step = PERIOD * min(max(1, int(50 * seconds * min(1, 200 / self._instance.nodes))), 5)
        for round_ in self._rounds(seconds * PER_SECOND):
            first, end = now, start + round_.end * (deadline - start)
            while now < end:
                self._anneal(step, round_, (now - first) / (end - first))
                now = perf_counter()
            if now >= deadline:
                return

    def _remember(self) -> None:
        memory, plans, filled = self._memory, self._search.plans, len(self._memory.costs)
        routes = sorted(plan_in(plans, BEST).routes)
        # Only a plan of the same cost can be the same plan.
        twins = np.flatnonzero(np.isclose(memory.costs, plans.costs[BEST]))
        if any(sorted(plan_in(memory, slot).routes) == routes for slot in twins.tolist()):
            return
        if filled < self._size:
            memory = self._memory = _with_a_free_slot(memory, self._instance.nodes)
        if len(memory.costs):
            remember(memory, filled, plans, np.zeros((2, 2, self._instance.nodes), np.uint16))


_TINY = Instance([[0, 1], [1, 0]], [0, 1], 1)
_NO_PLANS = Plans.empty(0, 2)
