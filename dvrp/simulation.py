"""One run of one algorithm through changing traffic, scored by Eq. (8)."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

import numpy as np

from . import _checks
from ._checks import Floats
from .algorithms import AntColony
from .colony import Colony
from .custom import Algorithm, CustomRun, check_algorithm
from .instance import Instance
from .kernels.roads import Roads
from .plan import Plan
from .streams import Purpose, stream
from .traffic import Traffic

_KEPT_BYTES = 2**29  # of eta ** beta per traffic; states past that are surveyed at each visit
_kept: WeakKeyDictionary[Traffic, dict[tuple[int, float, int], Roads]] = WeakKeyDictionary()


def mean(values: Floats) -> float:
    """Exactly rounded, so it does not depend on the order in which a processor adds."""
    return math.fsum(values.tolist()) / len(values)


def best_before_change(best_costs: Floats, frequency: int) -> float:
    """The mean of P* at the last iteration of each period."""
    return mean(np.append(best_costs[frequency - 1 : -1 : frequency], best_costs[-1]))


@dataclass(frozen=True, eq=False)
class Result:
    """What one run achieved.

    Attributes
    ----------
    best_costs
        P* of Eq. (8), the cost of the best ant since the last change, for each iteration.
    plans
        The best plan of each period.
    states
        The traffic state of each period.
    frequency
        f, the iterations in a period.
    diversity
        If asked for, the mean of Eq. (7) over all pairs of ants, for each iteration.
    """

    best_costs: Floats = field(repr=False)
    plans: list[Plan] = field(repr=False)
    states: list[int] = field(repr=False)
    frequency: int
    diversity: Floats | None = field(default=None, repr=False)

    @property
    def offline_performance(self) -> float:
        """Eq. (8) for this run: the mean of P*. Lower is better."""
        return mean(self.best_costs)

    @property
    def best_before_change(self) -> float:
        """The mean cost of the periods' best plans."""
        return best_before_change(self.best_costs, self.frequency)


def _roads(traffic: Traffic, state: int, beta: float, candidates: int) -> Roads:
    kept = _kept.setdefault(traffic, {})
    if (key := (state, beta, candidates)) in kept:
        return kept[key]
    roads = Roads.of(traffic._matrix(state), beta, candidates)
    if state < traffic._states and (len(kept) + 1) * roads.visibility.nbytes <= _KEPT_BYTES:
        kept[key] = roads
    return roads


def check_run(instance: Instance, traffic: Traffic, frequency: int, iterations: int) -> None:
    if not isinstance(instance, Instance):
        raise ValueError(f"instance must be an Instance (see dvrp.load), not {instance!r}")
    if not isinstance(traffic, Traffic):
        raise ValueError(f"traffic must be a Traffic, not a {type(traffic).__name__}")
    if traffic._nodes != instance.nodes:
        raise ValueError(
            f"the traffic's costs have shape ({traffic._nodes}, {traffic._nodes}), "
            f"but {instance.name} has {instance.nodes} nodes"
        )
    _checks.whole("frequency (f)", frequency, 1)
    _checks.whole("iterations", iterations, 1, _checks.MAX_ITERATIONS)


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
    frequency, iterations, seed = int(frequency), int(iterations), _checks.whole("seed", seed, 0)
    best_costs, diversities = np.empty(iterations), np.empty(iterations if diversity else 0)
    colony = algorithm if isinstance(algorithm, AntColony) else AntColony()
    sight = colony.beta, colony.candidates or 0
    runner: Colony | CustomRun
    if isinstance(algorithm, Algorithm):
        runner = CustomRun(algorithm, instance, seed, best_costs, diversities)
    else:
        runner = Colony(
            algorithm, instance, _roads(traffic, 0, *sight), seed, best_costs, diversities
        )

    noise, plans, states = stream(seed, Purpose.NOISE), [], []
    for start, state in zip(range(0, iterations, frequency), traffic._schedule(), strict=False):
        stop = min(start + frequency, iterations)
        if traffic._noise:
            costs = _checks.frozen(traffic._matrix(state))
            for t in range(start, stop):
                runner.advance(
                    Roads.of(traffic._observe(costs, noise), *sight), costs, True, t, t + 1
                )
        else:
            roads = _roads(traffic, state, *sight)
            runner.advance(roads, roads.costs, False, start, stop)
            del roads  # or a large instance would hold two states' tables at once
        plans.append(runner.end_period())
        states.append(state)
        if progress:
            progress(stop - start)
    return Result(best_costs, plans, states, frequency, diversities if diversity else None)
