"""A researcher's own algorithm, on the same traffic and the same budget as the paper's."""

import inspect
from copy import deepcopy
from dataclasses import fields
from difflib import get_close_matches
from typing import Any, Protocol, runtime_checkable

from dvrp._base.checks import Floats
from dvrp._base.settings import Settings
from dvrp.colony.parameters import PAPER, AntColony
from dvrp.problem.instance import Instance
from dvrp.simulation.measures import Effort
from dvrp.simulation.protocol.environment import Environment, ledger_of
from dvrp.simulation.score import Score, Stretch


@runtime_checkable
class Algorithm(Protocol):
    """Any object with these two methods is an algorithm. Each run works on a deep copy of it.

    Its label is its `name` attribute if it has one, or else the name of its class. Both methods
    get the run's `Environment`.

    Example:
        >>> class RandomSearch:
        ...     def start(self, environment):
        ...         self.pheromone = environment.costs * 0 + 1
        ...
        ...     def step(self, environment):
        ...         environment.construct(self.pheromone, ants=50)
        >>> dvrp.run("vrp45", dvrp.Traffic.cyclic, RandomSearch(), 10, 20).effort.evaluations
        1000
    """

    def start(self, environment: Environment) -> None:
        """Prepare for a run. Evaluations made here count towards the first iteration."""

    def step(self, environment: Environment) -> None:
        """Do one iteration, with at least one evaluation."""


def check_algorithm(algorithm: object) -> None:
    if isinstance(algorithm, type):
        raise ValueError(f"algorithm must be an object, not a class: write {algorithm.__name__}()")
    if not isinstance(algorithm, Algorithm | AntColony):
        raise ValueError(
            f"algorithm must be like dvrp.MIACO(), or have start and step methods: {algorithm!r}"
        )
    if isinstance(algorithm, Settings):
        check_overrides(algorithm)
    if not isinstance(algorithm, Algorithm):
        check_compiled(algorithm)


def name_of(algorithm: object) -> str:
    return str(getattr(algorithm, "name", type(algorithm).__name__))


class ProtocolStepper:
    """Steps an algorithm on the protocol, as `ColonyStepper` does one of the paper's."""

    even_steps = False

    def __init__(self, algorithm: Algorithm, instance: Instance, seed: int) -> None:
        self._algorithm = deepcopy(algorithm)
        self._environment = Environment(instance, seed)
        self._ledger = ledger_of(self._environment)
        self.logs: dict[str, Floats] = self._ledger.logs

    def start(self, score: Score, stretch: Stretch) -> None:
        self._ledger.enter(score, stretch)
        try:
            self._algorithm.start(self._environment)
        except ValueError as error:
            raise self._named(error) from error

    def advance(self, score: Score, stretch: Stretch, steps: range, deadline: float | None) -> None:
        environment, ledger = self._environment, self._ledger
        ledger.enter(score, stretch)
        ledger.deadline = deadline
        try:
            for t in steps:
                environment.iteration = ledger.t = t
                self._algorithm.step(environment)
                ledger.end_step()
        except ValueError as error:
            raise self._named(error) from error

    def end_period(self) -> None:
        self._ledger.leave()

    def effort(self) -> Effort:
        return self._ledger.effort()

    def _named(self, error: ValueError) -> ValueError:
        return ValueError(f"{name_of(self._algorithm)}, iteration {self._ledger.t}: {error}")


# The methods of the protocol and of ModularMIACO.
_STEPS = [
    "start",
    "step",
    "build",
    "improve",
    "remember",
    "replace",
    "recall",
    "rate",
    "breed",
    "update_trails",
]


def check_overrides(algorithm: Any) -> None:
    """Refuse a setting or a step that would be lost, as a misspelt one is."""
    kind = type(algorithm)
    for setting in fields(algorithm):
        name = setting.name
        stated = getattr(kind, name, setting.default)
        is_value = isinstance(stated, int | float | str | None)
        if is_value and stated not in (setting.default, getattr(algorithm, name, None)):
            raise ValueError(
                f"{kind.__name__} sets {name} in its class, where it has no effect: write "
                f"{kind.__name__}({name}={stated!r})"
            )
    ours = next(base for base in kind.__mro__ if base.__module__.startswith("dvrp."))
    steps = [step for step in _STEPS if hasattr(ours, step)]
    for step in steps:
        if not callable(getattr(algorithm, step)):
            raise ValueError(f"{kind.__name__}'s {step} hides the method of that name: rename it")
    unchanged = [step for step in steps if getattr(kind, step) is getattr(ours, step)]
    added = sorted(set(dir(kind)) - set(dir(ours)) - _names_used(kind))
    for name in added:
        if callable(getattr(kind, name)) and not name.startswith("_"):
            for step in get_close_matches(name, unchanged, 1, 0.8):
                raise ValueError(
                    f"{kind.__name__}.{name} is no step of {ours.__name__}: is {step} meant? "
                    f"If it is a helper, call it _{name}"
                )


def _names_used(kind: type) -> set[str]:
    methods = inspect.getmembers(kind, inspect.isfunction)
    return {name for _, method in methods for name in method.__code__.co_names}


def check_compiled(colony: AntColony) -> None:
    """Refuse the steps and the other colonies' settings that the compiled loop would never read."""
    kind = type(colony)
    for step in _STEPS:
        if callable(getattr(colony, step, None)):
            raise ValueError(
                f"{kind.__name__} is compiled, and would never call its {step}: "
                "subclass dvrp.ModularMIACO instead, or give it both start and step"
            )
    owner = next(base for base in kind.__mro__ if "_rules" in vars(base))
    known = {field.name for other in PAPER for field in fields(other)}
    for name in sorted(known - {field.name for field in fields(owner)}):
        if hasattr(colony, name):
            raise ValueError(
                f"{kind.__name__} adds {name}, which its compiled code would ignore: "
                "subclass the algorithm that has this setting, or dvrp.ModularMIACO"
            )
