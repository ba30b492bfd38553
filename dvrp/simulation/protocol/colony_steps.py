"""The bridge from `ModularMIACO`'s Python methods to the kernels of the compiled MIACO.

It turns `Plan` objects into the kernels' arrays and back, and charges the evaluations to the run's
ledger.
"""

import math
from collections.abc import Sequence
from typing import NoReturn

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.jit import Array
from dvrp._base.settings import checked
from dvrp.colony.immigrants import Immigrants
from dvrp.colony.parameters import MIACO
from dvrp.colony.state import Colony
from dvrp.colony.world import HeuristicSettings
from dvrp.problem.plan import ANY_LOAD, Plan, PlanLike, check_routes, packed_plan, path_bytes
from dvrp.problem.plan_arrays import Plans
from dvrp.simulation.protocol.colony_kernels import colony_kernels
from dvrp.simulation.protocol.environment import Environment, fill_weights, ledger_of
from dvrp.simulation.protocol.kernels import kernels


class _NoCost(float):
    """The cost of an immigrant, which is not evaluated: a NaN that refuses to be used.

    Sorting by a plain NaN would silently keep the order.
    """

    def _refuse(self, other: object) -> NoReturn:
        raise ValueError("an immigrant has no cost until environment.evaluate gives it one")

    __lt__ = __le__ = __gt__ = __ge__ = __add__ = __radd__ = __sub__ = __rsub__ = _refuse
    __mul__ = __rmul__ = __truediv__ = __rtruediv__ = _refuse


_NO_COST = _NoCost(math.nan)


class ColonySteps:
    """One run's colony, a step at a time. It draws the numbers that the compiled MIACO would."""

    def __init__(self, settings: MIACO, environment: Environment) -> None:
        ledger = self._ledger = ledger_of(environment)
        self._instance = environment.instance
        self._heuristic = HeuristicSettings.of(settings)
        nodes = self._instance.nodes
        if settings.ants + settings.memory_size > ledger.budget:
            ledger.set_budget(settings.ants + settings.memory_size)
        without_noise = ledger.conditions.world._replace(costs=ledger.conditions.true_costs)
        colony = Colony.new(settings, without_noise, ledger.seed)
        # Any number of plans may deposit here, so every arc needs room in the list.
        trails = colony.trails._replace(arcs=np.zeros((2, nodes * nodes + 1), np.uint16))
        child, parent = Plans.empty(1, nodes), Plans.empty(1, nodes)
        self._immigrants = Immigrants(child, parent, colony.ants, colony.immigrants.order)
        self._child = child.paths[0]
        self._one_slot = parent  # scratch space too, since `breed` loads the parent anew each time
        self._partners = 0  # how many plans `_immigrants` has as partners
        self._colony = colony._replace(trails=trails)
        self._seen = np.zeros(nodes, np.int8)  # scratch space for checking a path
        self._depositors = Plans.empty(0, nodes)
        self.pheromone = trails.tau

    @property
    def due(self) -> int:
        """t_M, the iteration at which the timer next updates the memory."""
        return self._colony.memory.due.item(0)

    def set_timer(self) -> None:
        """Draw the next t_M."""
        colony_kernels().set_timer(self._colony.memory, self._ledger.t, self._colony.rng)

    def set_exponents(self, alpha: float, beta: float) -> None:
        """Check and take over an alpha and a beta that have changed during the run."""
        trails = self._colony.trails._replace(alpha=checked(MIACO, "alpha", alpha))
        self._colony = self._colony._replace(trails=trails)
        self._heuristic = self._heuristic._replace(beta=checked(MIACO, "beta", beta))

    def first_memory(self) -> list[Plan]:
        """Return K_l random plans with their costs, and start the timer."""
        colony_kernels().fill_memory(self._colony, self._ledger.conditions.world)
        return self._colony.memory.plans.plans()

    def build(self, pheromone: Floats) -> list[Plan]:
        """Let the ants walk on this pheromone, and return the best K_s plans, best first."""
        ledger = self._ledger
        ants = ledger.reserve(ledger.scored, len(self._colony.ants.costs))
        if ants is not self._colony.ants:
            self._colony = self._colony._replace(ants=ants)
        colony, world = self._colony, ledger.world(self._heuristic)
        # The kernel weighs our own trails, if they are in range. Others need checking and scaling.
        is_built = pheromone is self.pheromone and colony_kernels().build(colony, world, False)
        if not is_built:
            fill_weights(colony.trails.weights, pheromone, colony.trails.alpha, world)
            colony_kernels().build(colony, world, True)
        ledger.scored.used += len(ants.costs)
        return ants.plans(colony.short.tolist())

    def cost_unscored(self, plans: list[Plan]) -> list[float]:
        """Return the present costs of stored plans, as if repaired.

        Each uses an evaluation, but does not count by the paper's scoring.
        """
        ledger = self._ledger
        slots = ledger.reserve(ledger.unscored, len(plans))
        self._cost_into(slots, plans)
        ledger.unscored.used += len(plans)
        return slots.costs.tolist()

    def cost_elite(self, elite: Plan) -> Plan:
        """Return the last best ant with its cost after a change. That is outside the budget."""
        self._ledger.grant_one()
        (cost,) = self.cost_unscored([elite])
        return self.copy(elite, cost)

    def with_cost(self, routes: PlanLike) -> Plan:
        """Return a copy with its present cost, which uses no evaluation.

        A plan that entered the memory with any other cost would later look like a change.
        """
        slot = self._one_slot
        self._cost_into(slot, [routes])
        return slot.plan(0)

    def copy(self, plan: Plan, cost: float) -> Plan:
        """Copy a plan, with this cost. A user's edits to the copy leave the original alone."""
        return packed_plan(self._path(plan), cost)

    def slot_for(self, memory: list[Plan], plan: Plan, updates: int) -> int | None:
        """Choose the place in the memory that a plan takes by Algorithm 2, or None."""
        stored = Plans.empty(len(memory), self._instance.nodes)
        offered = self._one_slot
        self._cost_into(stored, memory)
        self._cost_into(offered, [plan])
        slot = colony_kernels().slot_for(stored, updates, offered, 0, self._colony.memory.links)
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
        cargo = self._ledger.conditions.world.cargo
        size = colony_kernels().breed(
            self._immigrants, path, colony.rules, cargo, colony.rng, self._seen
        )
        if not size:
            self._refuse([parent])
        return packed_plan(self._child[:size].tobytes(), _NO_COST)

    def lay_trails(self, plans: Sequence[PlanLike]) -> None:
        """Lay `pheromone` anew, from the deposits of just these plans."""
        if len(plans) != len(self._depositors.costs):
            self._depositors = Plans.empty(len(plans), self._instance.nodes)
        trails, paths = self._colony.trails, self._paths(plans)
        if not colony_kernels().lay_trails(trails, self._depositors, paths, self._seen):
            self._refuse(plans)

    def cut_into_plan(self, routes: PlanLike) -> Plan:
        """Cut routes wherever their next customer does not fit. The plan is not evaluated."""
        path = self._paths([routes])
        slot = self._one_slot
        if not kernels().admit(slot, path, self._ledger.conditions.world, True, self._seen):
            self._refuse([routes])
        return packed_plan(slot.path(0).tobytes(), _NO_COST)

    def _cost_into(self, slots: Plans, plans: Sequence[PlanLike]) -> None:
        """Put the plans into the slots with their present costs, or raise if one is no plan."""
        world, paths = self._ledger.conditions.world, self._paths(plans)
        if not colony_kernels().cost(slots, paths, world.costs, world.cargo, self._seen):
            self._refuse(plans)

    def _path(self, plan: PlanLike) -> bytes:
        return path_bytes(plan, self._instance.demands, self._instance.names)

    def _paths(self, plans: Sequence[PlanLike]) -> Array:
        """Pack plans end to end, as the kernels take them."""
        return np.frombuffer(b"".join(map(self._path, plans)), np.uint16)

    def _refuse(self, plans: Sequence[PlanLike]) -> NoReturn:
        """Raise an error that says why a kernel would not take these plans."""
        for plan in plans:
            routes = plan.routes if isinstance(plan, Plan) else plan
            check_routes(routes, self._instance.demands, ANY_LOAD, self._instance.names)
        raise ValueError("a plan must visit each customer once")
