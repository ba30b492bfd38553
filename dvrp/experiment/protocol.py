"""A researcher's own algorithm, on the same traffic and the same budget as the paper's."""

from copy import deepcopy
from dataclasses import fields
from typing import Protocol, runtime_checkable

from dvrp._base.checks import Floats
from dvrp.colony.parameters import PAPER, AntColony
from dvrp.experiment.environment import Environment, ledger_of
from dvrp.experiment.measures import Effort
from dvrp.experiment.score import Score, Stretch
from dvrp.problem.instance import Instance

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


@runtime_checkable
class Algorithm(Protocol):
    """Any object with these two methods is an algorithm. Each run works on a deep copy of it.

    Its label is its `name` attribute if it has one, or else the name of its class.
    """

    def start(self, environment: Environment) -> None:
        """Prepare for a run. Evaluations made here count towards the first iteration."""

    def step(self, environment: Environment) -> None:
        """Do one iteration, with at least one evaluation."""


def check_algorithm(algorithm: object) -> None:
    if isinstance(algorithm, type):
        raise ValueError(f"algorithm must be an object, not a class: write {algorithm.__name__}()")
    if isinstance(algorithm, Algorithm):
        return
    if not isinstance(algorithm, AntColony):
        raise ValueError(
            f"algorithm must be like dvrp.MIACO(), or have start and step methods: {algorithm!r}"
        )
    for method in _STEPS:
        if callable(getattr(algorithm, method, None)):
            raise ValueError(
                f"{name_of(algorithm)} is a compiled colony, which would never call its {method}: "
                "subclass dvrp.ModularMIACO instead, or give it both start and step"
            )
    if ignored := _borrowed_settings(algorithm):
        raise ValueError(
            f"{name_of(algorithm)} adds {ignored[0]}, which its compiled colony would ignore: "
            "subclass the algorithm that has this setting, or dvrp.ModularMIACO"
        )


def _borrowed_settings(algorithm: AntColony) -> list[str]:
    """List the settings that a subclass takes from another colony, but its rules never read."""
    owner = next(kind for kind in type(algorithm).__mro__ if "_rules" in vars(kind))
    added = {field.name for field in fields(algorithm)} - {field.name for field in fields(owner)}
    known = {field.name for colony in PAPER for field in fields(colony)}
    return sorted(added & known)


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
