"""MIACO in parts: Algorithm 1 on the protocol, with a method for each step that people vary."""

from dataclasses import dataclass, fields
from numbers import Integral
from operator import attrgetter
from typing import Any, Literal

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.settings import Settings
from dvrp.colony.immigrants import immigrant_count
from dvrp.colony.initial_trail import InitialTrail
from dvrp.colony.parameters import MIACO, Mutation
from dvrp.problem.plan import Plan, PlanLike
from dvrp.simulation.protocol.colony_steps import ColonySteps
from dvrp.simulation.protocol.environment import Environment

_COST = attrgetter("cost")
# The settings that cannot change during a run, and a quick way to read them all.
_FIXED_NAMES = [
    field.name
    for field in fields(MIACO)
    if field.name not in ("alpha", "beta", "replacement_rate", "score_all")
]
_FIXED = attrgetter(*_FIXED_NAMES)


def _ranked(ants: list[Plan], method: str) -> list[Plan]:
    """Sort the plans that a user's `method` has returned, best first, or say that they are none."""
    if not isinstance(ants, list) or set(map(type, ants)) != {Plan}:
        raise ValueError(f"{method} must return a list of plans, not {ants!r:.60}")
    return sorted(ants, key=_COST)


@dataclass(kw_only=True)
class ModularMIACO(Settings):
    """MIACO with a method for each step, to subclass. Unchanged, it gives the same results.

    It takes the settings of `MIACO`, except `score_all`. Its ants and its memory use all 50
    evaluations, so a subclass that evaluates more plans needs fewer ants. `alpha`, `beta` and
    `replacement_rate` may change during a run. Each method gets the run's `Environment` first.

    Attributes:
        memory: k_long, a list of plans. Each has its cost under the current traffic.
        elite: The previous iteration's best ant, or at first None. A change re-evaluates it.
        changed: Whether the memory's costs have changed. It is set after `improve`, so `build` and
            `improve` see the previous iteration's value.
        pheromone: The (nodes, nodes) trails, in units of tau_0. They may be edited or replaced.

    Example:
        >>> class ReplaceWorst(dvrp.ModularMIACO):
        ...     def replace(self, environment, plan):
        ...         costs = [kept.cost for kept in self.memory]
        ...         return costs.index(max(costs))
        >>> len(dvrp.run("vrp45", dvrp.Traffic.cyclic, ReplaceWorst(), 10, 50).plans)
        5
    """

    ants: int = MIACO.ants
    alpha: float = MIACO.alpha
    beta: float = MIACO.beta
    candidates: int | None = MIACO.candidates
    deposit: Literal["directed", "both"] = MIACO.deposit
    initial_trail: InitialTrail = MIACO.initial_trail
    returns: Literal["when_full", "any_time"] = MIACO.returns
    short_memory_size: int = MIACO.short_memory_size
    max_trail: float = MIACO.max_trail
    memory_size: int = MIACO.memory_size
    replacement_rate: float = MIACO.replacement_rate
    mutation: Mutation = MIACO.mutation

    def __post_init__(self) -> None:
        """Check the settings as `MIACO` does."""
        checked = self._settings()
        for setting in fields(ModularMIACO):
            setattr(self, setting.name, getattr(checked, setting.name))

    def _settings(self) -> MIACO:
        """Return the compiled MIACO that has the same settings."""
        return MIACO(**{f.name: getattr(self, f.name) for f in fields(ModularMIACO)})

    def start(self, environment: Environment) -> None:
        """Set up the trails and a memory of random plans: Algorithm 1, lines 1 to 5."""
        self._steps = ColonySteps(self._settings(), environment)
        self._updates = 0
        self.pheromone: Floats = self._steps.pheromone
        self.memory = self._steps.first_memory()
        self.elite: Any = None
        self.changed = False
        self._exponents = self.alpha, self.beta
        self._fixed = _FIXED(self)

    def step(self, environment: Environment) -> None:
        """Make one pass of Algorithm 1's loop. The numbers are the paper's lines."""
        self._check_settings()
        ants = _ranked(self.build(environment), "build")  # 7-12
        ants = _ranked(self.improve(environment, ants), "improve")
        self._cost_memory(environment)  # 13
        if self.memory and (self.changed or environment.iteration == self._steps.due):  # 14
            self._update_memory(environment, ants)  # 15
            self._steps.set_timer()  # 16
        immigrants = self._immigrants(environment) if environment.iteration else []  # 18-23
        staying = ants[: self.short_memory_size - len(immigrants)]  # 24
        trails = self.update_trails(environment, staying + immigrants)  # 19 and 29
        if trails is not None:
            self.pheromone = trails
        self.elite = ants[0]

    def build(self, environment: Environment) -> list[Plan]:
        """Let the ants walk on `pheromone` by Eq. (1), and return the best K_s, best first."""
        if (self.alpha, self.beta) != self._exponents:
            self._exponents = self.alpha, self.beta
            self._steps.set_exponents(self.alpha, self.beta)
        return self._steps.build(self.pheromone)

    def improve(self, environment: Environment, ants: list[Plan]) -> list[Plan]:
        """Return plans to take the place of those best `ants`. MIACO leaves them as they are."""
        return ants

    def remember(self, environment: Environment, ants: list[Plan]) -> PlanLike | None:
        """Choose what to offer the memory, if anything, given the best `ants`.

        It is asked at a change, and by a timer.
        """
        return self.elite if self.changed else ants[0]

    def replace(self, environment: Environment, plan: Plan) -> int | None:
        """Choose the index in `memory` that a new, evaluated `plan` takes, or None to drop it.

        By Algorithm 2 the random plans go first, and then the closest if the new one is better.
        """
        return self._steps.slot_for(self.memory, plan, self._updates)

    def recall(self, environment: Environment) -> Plan:
        """Choose this iteration's parent of immigrants. MIACO takes the best in `memory`."""
        return min(self.memory, key=_COST)

    def rate(self, environment: Environment) -> float:
        """Choose r, the share of the short-term memory that immigrants replace this time."""
        return self.replacement_rate

    def breed(self, environment: Environment, parent: Plan) -> PlanLike:
        """Generate one immigrant from a copy of the recalled `parent`, by inver-over with the ants.

        Immigrants are not evaluated, so the plan's `cost` is unusable. Bare routes may be returned
        instead, and are cut wherever a customer does not fit.
        """
        return self._steps.breed(parent)

    def update_trails(self, environment: Environment, plans: list[Plan]) -> Floats | None:
        """Edit, replace or return `pheromone`, by Eqs. (5) and (6).

        `plans` is the short-term memory, with the ants before the immigrants.
        """
        self._steps.lay_trails(list(plans))
        self.pheromone = self._steps.pheromone
        return None

    def _check_settings(self) -> None:
        """Refuse a missing `start`, and a change to a setting that the kernels were set up for."""
        if not hasattr(self, "_fixed"):
            raise ValueError("a start of your own must call super().start(environment)")
        if _FIXED(self) != self._fixed:
            for name, value in zip(_FIXED_NAMES, self._fixed, strict=True):
                if getattr(self, name) != value:
                    raise ValueError(f"{name} cannot change once a run has started")

    def _cost_memory(self, environment: Environment) -> None:
        """Re-evaluate the memory, and set `changed` if any cost differs."""
        costs = self._steps.cost_unscored(self.memory)
        self.changed = environment.iteration > 0 and costs != [plan.cost for plan in self.memory]
        if self.changed or not environment.iteration:
            self.memory = list(map(self._steps.copy, self.memory, costs))

    def _update_memory(self, environment: Environment, ants: list[Plan]) -> None:
        """Offer the memory what `remember` chooses, in the place that `replace` chooses."""
        if self.changed:
            self.elite = self._steps.cost_elite(self.elite)
        offered = self.remember(environment, ants)
        if offered is None:
            return
        plan = self._steps.with_cost(offered)
        place = self.replace(environment, plan)
        self._updates += 1
        if place is not None:
            if not isinstance(place, Integral) or not -len(self.memory) <= place < len(self.memory):
                raise ValueError(
                    f"replace must return a place in the memory or None, not {place!r}"
                )
            self.memory[place] = plan

    def _immigrants(self, environment: Environment) -> list[Plan]:
        """Generate this iteration's immigrants, by the methods `rate`, `recall` and `breed`."""
        if not self.memory:
            return []
        rate = self.rate(environment)
        if type(rate) is not float or not 0 <= rate <= 1:  # the full check is slow
            rate = checks.number("rate", rate, 0, 1)
        count = immigrant_count(rate, self.short_memory_size)
        if not count:
            return []
        parent = self.recall(environment)
        if not isinstance(parent, Plan):
            raise ValueError(f"recall must return a plan, not {parent!r:.60}")
        copies = (self._steps.copy(parent, parent.cost) for _ in range(count))
        bred = [self.breed(environment, copy) for copy in copies]
        return [one if isinstance(one, Plan) else self._steps.cut_into_plan(one) for one in bred]
