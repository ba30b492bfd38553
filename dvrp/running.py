"""One run as users ask for it, and the checks that `compare` shares."""

import inspect
from collections.abc import Callable
from functools import wraps
from types import FrameType
from typing import Any, ParamSpec, TypeVar

import numpy as np
from tqdm import tqdm

from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp._base.messages import progress_stream
from dvrp._base.source import is_users
from dvrp.colony.parameters import AntColony
from dvrp.loading import load
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.states import check_state_demands
from dvrp.problem.traffic.traffic import Traffic
from dvrp.simulation.loop import Run, simulate
from dvrp.simulation.measures import Result
from dvrp.simulation.protocol.algorithm import Algorithm, check_algorithm
from dvrp.simulation.score import SCORINGS

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")
TrafficKind = Callable[[Instance, float, int], Traffic]
Progress = bool | Callable[[int], object]  # a bar, or what to tell the iterations that are done


def as_instance(given: Any) -> Instance:
    return given if isinstance(given, Instance) else load(given)


def as_traffic(given: Any, instance: Instance, magnitude: float, seed: int) -> Traffic:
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
    known: list[Any] = [pair for pair in pairs if pair[0] is not None and pair[1] is not None]
    return all(np.array_equal(*pair) for pair in known or [(first.distances, second.distances)])


def _check_fit(instance: Instance, traffic: Traffic) -> None:
    states = traffic.model.states
    if instance.origin.max_duration.amounts:
        raise ValueError(f"{instance.name} has a route length limit, which only the planner keeps")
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


def as_progress(given: Any) -> Progress:
    if callable(given):
        return given
    if not isinstance(given, int | np.bool_ | None):
        raise ValueError(f"progress must be True, False or a function, not {given!r}")
    return bool(given)


def checked_rules(scoring: Any, seconds: Any, diversity: bool) -> tuple[str, float | None]:
    """Check how runs are scored and timed."""
    checks.one_of("scoring", scoring, SCORINGS)
    if seconds is None:
        return scoring, None
    if diversity:
        raise ValueError("diversity cannot be measured with seconds, since it would use the time")
    return scoring, checks.number("seconds", seconds, 1e-6, 1e6)


def short_tracebacks(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Leave our frames out of an error that arose in a user's algorithm."""

    @wraps(function)
    def call(*arguments: Arguments.args, **options: Arguments.kwargs) -> Returned:
        try:
            return function(*arguments, **options)
        except Exception as error:
            trace = (error.__cause__ or error).__traceback__
            while trace and not _is_users_frame(trace.tb_frame):
                trace = trace.tb_next
            if trace:
                raise error.with_traceback(trace) from None
            raise

    return call


def _is_users_frame(frame: FrameType) -> bool:
    return is_users(frame.f_globals.get("__name__", ""), frame.f_code.co_filename)


@short_tracebacks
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
    traffic = as_traffic(traffic, instance, 0.25 if magnitude is None else magnitude, seed)
    iterations = traffic.model.length(frequency, iterations)
    check_algorithm(algorithm)
    rules = checked_rules(scoring, seconds, bool(diversity))
    length = int(frequency), iterations
    wanted = Run(instance, traffic, algorithm, *length, seed, bool(diversity), *rules)
    progress = as_progress(progress)
    if callable(progress):
        return simulate(wanted, progress)
    stream = progress_stream()
    if not progress or not stream:
        return simulate(wanted)
    with tqdm(total=wanted.iterations, file=stream, leave=False, delay=0.1) as bar:
        return simulate(wanted, bar.update)
