"""The protocol that a researcher's own algorithm follows, and the stepper that calls it."""

from copy import deepcopy
from typing import Protocol, runtime_checkable

from dvrp._base.checks import Floats
from dvrp._base.settings import Settings
from dvrp.colony.parameters import AntColony
from dvrp.problem.instance import Instance
from dvrp.simulation.measures import Effort
from dvrp.simulation.protocol.environment import Environment, ledger_of
from dvrp.simulation.protocol.subclasses import check_compiled, check_overrides
from dvrp.simulation.score import Conditions, Score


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
    """Raise unless this is a compiled colony or follows the protocol, and would run as meant."""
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
    """Return an algorithm's label: its `name`, or else that of its class."""
    return str(getattr(algorithm, "name", type(algorithm).__name__))


class ProtocolStepper:
    """Makes the iterations of an algorithm in Python. `ColonyStepper` has the same methods."""

    even_steps = False

    def __init__(self, algorithm: Algorithm, instance: Instance, seed: int) -> None:
        self.algorithm = deepcopy(algorithm)
        self._environment = Environment(instance, seed)
        self._ledger = ledger_of(self._environment)
        self.logs: dict[str, Floats] = self._ledger.logs

    def start(self, score: Score, conditions: Conditions) -> None:
        """Let the algorithm prepare, under the first period's conditions."""
        self._ledger.enter(score, conditions)
        try:
            self.algorithm.start(self._environment)
        except ValueError as error:
            raise self._named(error) from error

    def advance(
        self, score: Score, conditions: Conditions, steps: range, deadline: float | None
    ) -> None:
        """Call the algorithm for each of the `steps`. A timed period ends at the `deadline`."""
        environment, ledger = self._environment, self._ledger
        ledger.enter(score, conditions)
        ledger.deadline = deadline
        try:
            for t in steps:
                environment.iteration = ledger.t = t
                self.algorithm.step(environment)
                ledger.end_step()
        except ValueError as error:
            raise self._named(error) from error

    def end_period(self) -> None:
        self._ledger.leave()

    def effort(self) -> Effort:
        return self._ledger.effort()

    def _named(self, error: ValueError) -> ValueError:
        """Say in an error's message which algorithm it came from, and when."""
        return ValueError(f"{name_of(self.algorithm)}, iteration {self._ledger.t}: {error}")
