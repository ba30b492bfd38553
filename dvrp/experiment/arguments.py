"""The forms of instance, traffic and progress that both `run` and `compare` take."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from dvrp._base import checks
from dvrp.experiment.score import SCORINGS
from dvrp.files.loading import load
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.states import check_state_demands
from dvrp.problem.traffic.traffic import Traffic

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
