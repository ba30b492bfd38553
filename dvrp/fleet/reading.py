"""Reading a fleet's stops together with their costs."""

from dataclasses import replace
from typing import Any

import numpy as np

from dvrp._base.messages import error_prefix, listed
from dvrp.fleet.costs.read import read_costs, refuse_missing_hours
from dvrp.fleet.stops.read import read_stops
from dvrp.fleet.units import SECONDS, Costs, checked_unit, in_users_unit
from dvrp.formats.options import Options
from dvrp.formats.text import File
from dvrp.problem.distances import rounded
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.states import GivenStates


def with_distances(instance: Instance, costs: Costs, rounding: str | None = None) -> Instance:
    """Take `costs` for the distances. Those are finite, so a closed road counts as the longest."""
    finite = np.isfinite(costs.matrix)
    longest = costs.matrix[finite].max()
    lengths = rounded(np.where(finite, costs.matrix, longest), rounding or "none")
    origin = instance.origin._replace(unit=costs.unit)
    return replace(instance, distances=lengths, optimum=None, origin=origin)


def as_states(costs: list[Costs], stops: Instance) -> GivenStates:
    if len(units := sorted({one.unit or "none (see --unit)" for one in costs})) > 1:
        raise ValueError(f"the states of the traffic are in different units: {listed(units)}")
    return GivenStates([one.matrix for one in costs], None, stops=stops)


def read_stops_and_costs(
    stops: Any, matrices: list[File], options: Options
) -> tuple[Instance, list[Costs]]:
    """Take the stops as an instance, a table's file or a DataFrame, and match the costs to them."""
    instance = stops if isinstance(stops, Instance) else read_stops(stops, matrices, options)
    if unit := checked_unit(options.time_unit, SECONDS):
        stated = instance.origin.max_duration, instance.origin.service
        limit, service = (times._replace(unit=times.unit or unit) for times in stated)
        instance = replace(
            instance, origin=instance.origin._replace(max_duration=limit, service=service)
        )
    costs = [state for file in matrices for state in read_costs(file, instance, options)]
    refuse_missing_hours(costs, instance)  # from one file to another
    if instance.origin.placeless:
        instance = with_distances(instance, costs[0])
    elif not costs and (options.unit or options.speed):
        with error_prefix(instance.name):
            own = in_users_unit(Costs(instance.distances, instance.origin.unit), options)
        instance = with_distances(instance, own)
    return instance, costs
