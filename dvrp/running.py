"""`dvrp.run`: one run as users ask for it. It checks their arguments, and calls `simulation/`.

`compare` takes the same forms of instance, traffic and progress, and shares the checks here.
"""

import inspect
from collections.abc import Callable

import numpy as np
from tqdm import tqdm

from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp._base.messages import progress_stream
from dvrp.colony.parameters import AntColony
from dvrp.loading import load
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.states import check_state_demands
from dvrp.problem.traffic.traffic import Traffic
from dvrp.simulation.loop import Run, simulate
from dvrp.simulation.measures import Result
from dvrp.simulation.protocol.algorithm import Algorithm, check_algorithm
from dvrp.simulation.score import SCORINGS

DEFAULT_MAGNITUDE = 0.25
_FEWEST_SECONDS, _MOST_SECONDS = 1e-6, 1e6

TrafficKind = Callable[[Instance, float, int], Traffic]  # takes an instance, m and a seed
Progress = bool | Callable[[int], object]  # a bar, or what to tell the iterations that are done


def as_instance(given: Instance | PathLike) -> Instance:
    """Take an instance, or load it."""
    return given if isinstance(given, Instance) else load(given)


def as_traffic(
    given: Traffic | TrafficKind, instance: Instance, magnitude: float, seed: int
) -> Traffic:
    """Take traffic, or draw it with a function such as `Traffic.cyclic`, and check that it fits."""
    traffic = given
    if callable(given):
        try:
            inspect.signature(given).bind(instance, magnitude, seed)
        except TypeError:
            raise ValueError("traffic must take an instance, a magnitude and a seed") from None
        traffic = given(instance, magnitude, seed)
    if not isinstance(traffic, Traffic):
        raise ValueError(
            "traffic must be a Traffic, or a function such as Traffic.cyclic that makes one, "
            f"not a {type(traffic).__name__}"
        )
    _check_fit(instance, traffic)
    return traffic


def _same_stops(first: Instance, second: Instance) -> bool:
    """Compare two instances' nodes by all that both know of them: names, places, or distances."""
    pairs = [(first.names, second.names), (first.coordinates, second.coordinates)]
    same = [np.array_equal(a, b) for a, b in pairs if a is not None and b is not None]
    return all(same) if same else np.array_equal(first.distances, second.distances)


def _check_fit(instance: Instance, traffic: Traffic) -> None:
    """Refuse traffic that was made for another instance. It would give wrong costs in silence."""
    states = traffic.model.states
    instance._refuse_limits()  # noqa: SLF001 (hidden from users)
    if states.nodes != instance.nodes:
        raise ValueError(
            f"the traffic's costs have shape ({states.nodes}, {states.nodes}), "
            f"but {instance.name} has {instance.nodes} nodes"
        )
    if states.own_demands(0) is not None and states.demands is not None:
        check_state_demands(states.demands, instance.capacity)
    source = states.instance
    if source is None and states.stops is not None and not _same_stops(states.stops, instance):
        raise ValueError(
            f"the traffic was read for the stops of {states.stops.name}, and {instance.name} has "
            "others, or has them in another order: call load_traffic with this instance"
        )
    if source is None or source.fingerprint == instance.fingerprint:
        return
    same_demands = states.own_demands(0) is None or np.array_equal(source.demands, instance.demands)
    if not (same_demands and np.array_equal(source.distances, instance.distances)):
        raise ValueError(
            f"the traffic was drawn for another instance ({source.name}), whose distances or "
            f"demands are not those of {instance.name}: draw it for this one"
        )


def as_progress(given: object) -> Progress:
    """Check the argument `progress`. It becomes a function, or whether to show a bar."""
    if callable(given):
        return given
    if not isinstance(given, int | np.bool_ | None):
        raise ValueError(f"progress must be True, False or a function, not {given!r}")
    return bool(given)


def checked_seconds(seconds: float | None, diversity: bool) -> float | None:
    """Check the wall time of a period, which is None for a run that counts its steps."""
    if seconds is None:
        return None
    if diversity:
        raise ValueError("diversity cannot be measured with seconds, since it would use the time")
    return checks.number("seconds", seconds, _FEWEST_SECONDS, _MOST_SECONDS)


def run(
    instance: Instance | PathLike,
    traffic: Traffic | TrafficKind,
    algorithm: AntColony | Algorithm,
    frequency: int = 100,
    iterations: int | None = None,
    seed: int = 0,
    *,
    magnitude: float | None = None,
    scoring: str = "evaluated",
    seconds: float | None = None,
    diversity: bool = False,
    progress: bool | Callable[[int], object] | None = None,
) -> Result:
    """Run an algorithm once. Without `seconds`, the same arguments give the same result.

    Args:
        instance: An instance, or what `load` takes.
        traffic: A `Traffic`, or a function such as `Traffic.cyclic` that makes one from the
            instance, the magnitude and the seed.
        algorithm: Settings such as `MIACO()`, or an object that follows `Algorithm`.
        frequency: f, the number of iterations between two changes of the traffic.
        iterations: The length of the run. The default is the paper's 1,000, or more if needed to
            meet each state of the traffic twice.
        seed: Seed of the algorithm's random numbers, and of any noise.
        magnitude: m, if `traffic` is a function. The default is 0.25.
        scoring: Which plans count towards the offline performance: all that are "evaluated", or
            as in the "paper" only new ones, and none from a memory.
        seconds: The wall time of a period. The algorithm then makes as many steps as fit, and an
            iteration is one of f evenly spaced moments at which the best cost is recorded.
        diversity: Whether to measure the colony's diversity too, which is slower.
        progress: True for a bar, or a function to call with the number of iterations just done.

    Example:
        >>> result = dvrp.run("vrp45", dvrp.Traffic.cyclic, dvrp.MIACO(), 10, iterations=200)
        >>> round(result.offline_performance), len(result.plans)
        (853, 20)
    """
    instance = as_instance(instance)
    seed = checks.whole("seed", seed, 0)
    if magnitude is not None and not callable(traffic):
        raise ValueError(
            "magnitude is for a function such as Traffic.cyclic: a Traffic has its own"
        )
    magnitude = DEFAULT_MAGNITUDE if magnitude is None else magnitude
    traffic = as_traffic(traffic, instance, magnitude, seed)
    iterations = traffic.model.length(frequency, iterations)
    check_algorithm(algorithm)
    wanted = Run(
        instance,
        traffic,
        algorithm,
        int(frequency),
        iterations,
        seed,
        bool(diversity),
        checks.one_of("scoring", scoring, SCORINGS),
        checked_seconds(seconds, diversity),
    )
    progress = as_progress(progress)
    if callable(progress):
        return simulate(wanted, progress)
    stream = progress_stream()
    if not progress or not stream:
        return simulate(wanted)
    with tqdm(total=wanted.iterations, file=stream, leave=False, delay=0.1) as bar:
        return simulate(wanted, bar.update)
