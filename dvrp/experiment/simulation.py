"""One run of one algorithm through changing traffic, scored by Eq. (8)."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import pairwise
from weakref import WeakKeyDictionary

from dvrp._base import checks
from dvrp._base.streams import Purpose, stream
from dvrp.colony.parameters import AntColony
from dvrp.colony.state import Colony
from dvrp.colony.world import HeuristicSettings, World
from dvrp.experiment import colony_loop, environment_kernels
from dvrp.experiment.environment import Environment
from dvrp.experiment.measures import Result
from dvrp.experiment.protocol import Algorithm, Stepper, check_algorithm
from dvrp.experiment.score import Score, Stretch
from dvrp.problem.instance import Instance, check_instance
from dvrp.problem.plan_arrays import Fleet
from dvrp.problem.traffic.states import check_state_demands
from dvrp.problem.traffic.traffic import Traffic

_KEPT_BYTES = 2**29  # of eta ** beta per traffic; states past that are filled in at each visit
_kept: WeakKeyDictionary[Traffic, dict[object, World]] = WeakKeyDictionary()


class _TrafficView:
    """What one run's algorithm is shown of the traffic."""

    def __init__(self, instance: Instance, traffic: Traffic, ants: AntColony, seed: int) -> None:
        self._model = traffic.model
        self._kept = _kept.setdefault(traffic, {})
        self._fleet = Fleet.of(instance)
        self._heuristic = HeuristicSettings.of(ants)
        self._key = instance.demands.tobytes(), instance.capacity, self._heuristic
        self._noise = stream(seed, Purpose.NOISE)

    def _fleet_in(self, state: int) -> Fleet:
        demands = self._model.states.own_demands(state)
        return self._fleet if demands is None else Fleet(demands.copy(), self._fleet.capacity)

    def world(self, state: int) -> World:
        states = self._model.states
        key = (state, self._key)
        if key in self._kept:
            return self._kept[key]
        world = World.of(states.matrix(state), self._fleet_in(state), self._heuristic)
        if state < states.count and (len(self._kept) + 1) * world.visibility.nbytes <= _KEPT_BYTES:
            self._kept[key] = world
        return world

    def stretches(self, state: int, start: int, stop: int) -> Iterator[Stretch]:
        """Yield a whole period, or under noise each of its iterations."""
        if not self._model.noise:
            yield Stretch.of(self.world(state), start, stop)
            return
        costs = checks.frozen(self._model.states.matrix(state))
        fleet = self._fleet_in(state)
        for t in range(start, stop):
            seen = World.of(self._model.observe(costs, self._noise), fleet, self._heuristic)
            yield Stretch(seen, costs, True, t, t + 1)


def check_run(instance: Instance, traffic: Traffic, frequency: int, iterations: int) -> None:
    check_instance(instance)
    if instance.origin.max_duration:
        raise ValueError(f"{instance.name} has a route length limit, which only the planner keeps")
    if not isinstance(traffic, Traffic):
        raise ValueError(f"traffic must be a Traffic, not a {type(traffic).__name__}")
    if (nodes := traffic.model.states.nodes) != instance.nodes:
        raise ValueError(
            f"the traffic's costs have shape ({nodes}, {nodes}), "
            f"but {instance.name} has {instance.nodes} nodes"
        )
    if traffic.demands is not None and traffic.model.states.own_demands(0) is not None:
        check_state_demands(traffic.demands, instance.capacity)
    checks.whole("frequency (f)", frequency, 1)
    checks.whole("iterations", iterations, 1, checks.MAX_ITERATIONS)


def run(
    instance: Instance,
    traffic: Traffic,
    algorithm: AntColony | Algorithm,
    frequency: int = 100,
    iterations: int = 1000,
    seed: int = 0,
    *,
    diversity: bool = False,
    progress: Callable[[int], object] | None = None,
) -> Result:
    """Run an algorithm once. The same arguments give the same result, bit for bit.

    Parameters
    ----------
    algorithm
        A parameter set such as `dvrp.MIACO()`, or an object that follows `dvrp.Algorithm`.
    frequency
        f: the traffic changes every so many iterations.
    iterations
        G of Eq. (8).
    diversity
        Whether to measure the colony's diversity too, which is slower.
    progress
        Called after each period with the number of iterations in it.
    """
    check_run(instance, traffic, frequency, iterations)
    check_algorithm(algorithm)
    frequency = int(frequency)
    iterations = int(iterations)
    seed = checks.whole("seed", seed, 0)
    ants = algorithm if isinstance(algorithm, AntColony) else AntColony()
    stage = _TrafficView(instance, traffic, ants, seed)
    advance: Callable[[Score, Stretch], None]
    if isinstance(algorithm, Algorithm):
        advance = Stepper(algorithm, instance, seed).advance
        most = Environment.budget
    else:
        advance = partial(colony_loop.advance, Colony.new(ants, stage.world(0), seed))
        most = ants.ants
    score = Score.new(iterations, instance.nodes, most if diversity else 0)

    plans = []
    states = []
    changes = traffic.model.changes(frequency, iterations)
    periods = pairwise([0, *changes, iterations])
    for (start, stop), state in zip(periods, traffic.model.schedule(), strict=False):
        for stretch in stage.stretches(state, start, stop):
            advance(score, stretch)
        del stretch  # or a large instance would hold two states' tables at once
        plans.append(score.end_period())
        states.append(state)
        if progress:
            progress(stop - start)
    measured = score.diversity if diversity else None
    optimum = traffic.model.states.optimum(instance)
    return Result(score.best_costs, plans, states, frequency, measured, changes, optimum)


def compile_for(algorithms: Iterable[object]) -> None:
    """Compile or load what these need. That runs none of a user's code."""
    for algorithm in algorithms:
        if isinstance(algorithm, AntColony):
            colony_loop.compiled()
        else:
            environment_kernels.kernels()
