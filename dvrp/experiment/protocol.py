"""A researcher's own algorithm, on the same traffic and the same budget as the paper's."""

from copy import deepcopy
from typing import Protocol, runtime_checkable

from dvrp.colony.parameters import AntColony
from dvrp.experiment.environment import Environment
from dvrp.experiment.environment_kernels import kernels
from dvrp.experiment.score import Score, Stretch, diversity
from dvrp.problem.instance import Instance
from dvrp.problem.plan_arrays import Plans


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
    if not isinstance(algorithm, AntColony | Algorithm):
        raise ValueError(
            f"algorithm must be like dvrp.MIACO(), or have start and step methods: {algorithm!r}"
        )


def name_of(algorithm: object) -> str:
    return str(getattr(algorithm, "name", type(algorithm).__name__))


class Stepper:
    """Steps an algorithm on the protocol, as `colony_loop.advance` does one of the paper's."""

    def __init__(self, algorithm: Algorithm, instance: Instance, seed: int) -> None:
        self._algorithm = deepcopy(algorithm)
        self._environment = Environment(instance, seed)

    def advance(self, score: Score, stretch: Stretch) -> None:
        self._environment._world = stretch.world
        record_best = kernels().record_best
        for t in range(stretch.start, stretch.stop):
            plans = self._step(t)
            record_best(score, t, plans, stretch.true_costs, stretch.world.fleet, stretch.noisy)
            if len(score.diversity):
                score.diversity[t] = diversity(plans, score.links)

    def _step(self, t: int) -> Plans:
        environment = self._environment
        environment.iteration = t
        environment._used = 0
        try:
            if t == 0:
                self._algorithm.start(environment)
            self._algorithm.step(environment)
            if environment._used == 0:
                raise ValueError("no plan was constructed or evaluated")
        except ValueError as error:
            raise ValueError(f"{name_of(self._algorithm)}, iteration {t}: {error}") from error
        return environment._part(0, environment._used)
