"""The colony's kernels, one step to a call, for an algorithm on the protocol.

Plans may come from a user's method, so each is checked on its way into a kernel.
"""

import math
from functools import cache
from types import SimpleNamespace
from typing import Any, NoReturn

import numpy as np

from dvrp._base.checks import Floats, frozen
from dvrp._base.jit import Array, entry, inlined, unchecked
from dvrp._base.settings import checked
from dvrp.colony.algorithm_1 import breed, fill_memory
from dvrp.colony.construction import construct
from dvrp.colony.immigrants import Immigrants
from dvrp.colony.memory import Memory, reevaluate, set_timer, slot_for
from dvrp.colony.parameters import MIACO
from dvrp.colony.pheromone import Trails, deposit, reweigh
from dvrp.colony.rules import Rules
from dvrp.colony.state import Colony
from dvrp.colony.world import HeuristicSettings, World
from dvrp.problem.plan import ANY_LOAD, Plan, PlanLike, check_routes, packed_plan, path_bytes
from dvrp.problem.plan_arrays import FIRST, Fleet, Plans, rank
from dvrp.simulation.protocol.environment import Environment, fill_weights, ledger_of
from dvrp.simulation.protocol.kernels import kernels, visits_each_once

_FAINT, _STRONG = 1e-9, 1e15  # trails within these give weights in the range of a float


class _NoCost(float):
    """An immigrant's NaN. Sorting by a plain one would silently keep the order."""

    def _refuse(self, other: object) -> Any:
        raise ValueError("an immigrant has no cost until environment.evaluate gives it one")

    __lt__ = __le__ = __gt__ = __ge__ = __add__ = __radd__ = __sub__ = __rsub__ = _refuse
    __mul__ = __rmul__ = __truediv__ = __rtruediv__ = _refuse


_NO_COST = _NoCost(math.nan)


@inlined
def _load(plans: Plans, paths: Array, seen: Array) -> bool:
    """Fill the slots from paths that lie end to end. False unless each is a plan."""
    start = 0
    for slot in range(len(plans.costs)):
        stop = start + 1
        while stop < len(paths) and (paths[stop] or paths[stop - 1]):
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
    """Let the ants walk, and rank them. False if the trails are too faint or too strong."""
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
def _cost(plans: Plans, paths: Array, costs: Array, fleet: Fleet, seen: Array) -> bool:
    if not _load(plans, paths, seen):
        return False
    reevaluate(plans, costs, fleet)
    return True


@entry
def _breed(
    immigrants: Immigrants, parent: Array, rules: Rules, fleet: Fleet, rng: Array, seen: Array
) -> int:
    """Breed one immigrant, and return the length of its path, or 0 if the parent is no plan."""
    if not _load(immigrants.parents, parent, seen):
        return 0
    breed(immigrants, FIRST, rules, fleet, rng)
    return immigrants.plans.arcs[0] + 1


@entry
def _lay_trails(trails: Trails, plans: Plans, paths: Array, seen: Array) -> bool:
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
def _kernels() -> SimpleNamespace:
    world = World.of(np.ones((2, 2)), Fleet(np.zeros(2), 1.0), HeuristicSettings(1.0))
    colony = Colony.new(MIACO(), world, 0)
    plans, fleet, rng = colony.ants, world.fleet, colony.rng
    paths = frozen(np.zeros(1, np.uint16))
    seen = np.zeros(2, np.int8)
    return SimpleNamespace(
        fill_memory=unchecked(_fill_memory, colony, world),
        set_timer=unchecked(_set_timer, colony.memory, 0, rng),
        build=unchecked(_build, colony, world, True),
        cost=unchecked(_cost, plans, paths, world.costs, fleet, seen),
        breed=unchecked(_breed, colony.immigrants, paths, colony.rules, fleet, rng, seen),
        lay_trails=unchecked(_lay_trails, colony.trails, plans, paths, seen),
        slot_for=unchecked(slot_for, plans, 0, plans, 0, colony.memory.links),
    )


class ColonySteps:
    """One run's colony. It draws the random numbers that the compiled MIACO would."""

    def __init__(self, settings: MIACO, environment: Environment) -> None:
        self._kernels = _kernels()
        self._ledger = ledger = ledger_of(environment)
        self._instance = environment.instance
        self._heuristic = HeuristicSettings.of(settings)
        nodes = self._instance.nodes
        if settings.ants + settings.memory_size > ledger.budget:
            ledger.set_budget(settings.ants + settings.memory_size)
        without_noise = ledger.stretch.world._replace(costs=ledger.stretch.true_costs)
        colony = Colony.new(settings, without_noise, ledger.seed)
        # Any number of plans may deposit here, so every arc needs room in the list.
        trails = colony.trails._replace(arcs=np.zeros((2, nodes * nodes + 1), np.uint16))
        child, parent = Plans.empty(1, nodes), Plans.empty(1, nodes)
        self._immigrants = Immigrants(child, parent, colony.ants, colony.immigrants.order)
        self._child = child.paths[0]
        self._partners = 0  # how many `_immigrants` has
        self._colony = colony._replace(trails=trails)
        self._seen = np.zeros(nodes, np.int8)
        self._depositors = Plans.empty(0, nodes)
        self.pheromone = trails.tau

    @property
    def due(self) -> int:
        """t_M."""
        return self._colony.memory.due.item(0)

    def set_timer(self) -> None:
        self._kernels.set_timer(self._colony.memory, self._ledger.t, self._colony.rng)

    def set_exponents(self, alpha: float, beta: float) -> None:
        trails = self._colony.trails._replace(alpha=checked(MIACO, "alpha", alpha))
        self._colony = self._colony._replace(trails=trails)
        self._heuristic = self._heuristic._replace(beta=checked(MIACO, "beta", beta))

    def first_memory(self) -> list[Plan]:
        self._kernels.fill_memory(self._colony, self._ledger.stretch.world)
        return self._colony.memory.plans.plans()

    def build(self, pheromone: Floats) -> list[Plan]:
        """Let the ants walk, and return the short-term memory's."""
        ledger = self._ledger
        ants = ledger.reserve(ledger.scored, len(self._colony.ants.costs))
        if ants is not self._colony.ants:
            self._colony = self._colony._replace(ants=ants)
        colony, world = self._colony, ledger.world(self._heuristic)
        if pheromone is not self.pheromone or not self._kernels.build(colony, world, False):
            fill_weights(colony.trails.weights, pheromone, colony.trails.alpha, world)
            self._kernels.build(colony, world, True)
        ledger.scored.used += len(ants.costs)
        return ants.plans(colony.short.tolist())

    def cost_unscored(self, plans: list[Plan]) -> list[float]:
        """Cost kept plans, as if repaired. That uses evaluations, with `score=False`."""
        ledger = self._ledger
        slots = ledger.reserve(ledger.unscored, len(plans))
        self._cost_into(slots, plans)
        ledger.unscored.used += len(plans)
        return slots.costs.tolist()

    def cost_elite(self, elite: Plan) -> Plan:
        self._ledger.grant_one()
        return self.copy(elite, *self.cost_unscored([elite]))

    def with_cost(self, routes: PlanLike) -> Plan:
        """Return a copy with the cost of now, so that storing it cannot pass for a change."""
        slot = self._immigrants.parents
        self._cost_into(slot, [routes])
        return slot.plan(0)

    def copy(self, plan: Plan, cost: float) -> Plan:
        return packed_plan(self._path(plan), cost)

    def slot_for(self, memory: list[Plan], plan: Plan, updates: int) -> int | None:
        stored = Plans.empty(len(memory), self._instance.nodes)
        offered = self._immigrants.parents
        self._cost_into(stored, memory)
        self._cost_into(offered, [plan])
        slot = self._kernels.slot_for(stored, updates, offered, 0, self._colony.memory.links)
        return slot if slot >= 0 else None

    def breed(self, parent: PlanLike) -> Plan:
        """Breed an immigrant, with this iteration's ants as partners. It is not evaluated."""
        scored, colony = self._ledger.scored, self._colony
        if scored.used != self._partners:
            self._partners = scored.used
            self._immigrants = self._immigrants._replace(partners=scored.filled())
        if not self._partners:
            raise ValueError("inver-over needs partners, but this iteration has built no plan")
        path = np.frombuffer(self._path(parent), np.uint16)
        fleet = self._ledger.stretch.world.fleet
        size = self._kernels.breed(
            self._immigrants, path, colony.rules, fleet, colony.rng, self._seen
        )
        if not size:
            self._refuse([parent])
        return packed_plan(self._child[:size].tobytes(), _NO_COST)

    def lay_trails(self, plans: list[PlanLike]) -> None:
        if len(plans) != len(self._depositors.costs):
            self._depositors = Plans.empty(len(plans), self._instance.nodes)
        trails = self._colony.trails
        if not self._kernels.lay_trails(trails, self._depositors, self._paths(plans), self._seen):
            self._refuse(plans)

    def cut_into_plan(self, routes: PlanLike) -> Plan:
        """Cut routes wherever their next customer does not fit. The plan is not evaluated."""
        path = self._paths([routes])
        slot = self._immigrants.parents
        if not kernels().admit(slot, path, self._ledger.stretch.world, True, self._seen):
            self._refuse([routes])
        return packed_plan(slot.path(0).tobytes(), _NO_COST)

    def _cost_into(self, slots: Plans, plans: list[Any]) -> None:
        world = self._ledger.stretch.world
        if not self._kernels.cost(slots, self._paths(plans), world.costs, world.fleet, self._seen):
            self._refuse(plans)

    def _path(self, plan: PlanLike) -> bytes:
        return path_bytes(plan, self._instance.demands, self._instance.names)

    def _paths(self, plans: list[Any]) -> Array:
        return np.frombuffer(b"".join(map(self._path, plans)), np.uint16)

    def _refuse(self, plans: list[Any]) -> NoReturn:
        """Say why a kernel would not take these plans."""
        for plan in plans:
            routes = plan.routes if isinstance(plan, Plan) else plan
            check_routes(routes, self._instance.demands, ANY_LOAD, self._instance.names)
        raise ValueError("a plan must visit each customer once")
