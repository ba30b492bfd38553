"""Reading a fleet's stops together with their costs.

The functions named `load_` do the work of `dvrp.load` and its kin wherever a user's own table is
involved. Their `options` are the fields of `Options`.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from dvrp._base.atomic import PathLike
from dvrp._base.checks import Floats
from dvrp._base.messages import error_prefix, listed
from dvrp.formats.benchmarks import open_instance
from dvrp.formats.text import File
from dvrp.formats.vrplib.read import is_vrplib
from dvrp.problem.distances import rounded
from dvrp.problem.instance import Instance, check_instance
from dvrp.problem.traffic.states import GivenStates
from dvrp_fleet.costs.read import only_state, read_costs, refuse_missing_hours
from dvrp_fleet.instance import FleetInstance
from dvrp_fleet.options import Options
from dvrp_fleet.stops.read import read_stops
from dvrp_fleet.units import SECONDS, Costs, checked_unit, in_users_unit
from dvrp_fleet.vrplib_limits import read_with_limits

if TYPE_CHECKING:
    import pandas as pd


def _with_distances(instance: Instance, costs: Costs, rounding: str | None = None) -> Instance:
    """Take `costs` for the distances. Those are finite, so a closed road counts as the longest."""
    finite = np.isfinite(costs.matrix)
    longest = costs.matrix[finite].max()
    lengths = rounded(np.where(finite, costs.matrix, longest), rounding or "none")
    origin = instance.origin._replace(unit=costs.unit)
    return replace(instance, distances=lengths, optimum=None, origin=origin)


def _with_time_unit(instance: FleetInstance, unit: str) -> FleetInstance:
    """Give this unit to the limit and to the service times, if their file names none."""
    limit, service = instance.max_duration, instance.service
    return replace(
        instance,
        max_duration=limit._replace(unit=limit.unit or unit),
        service=service._replace(unit=service.unit or unit),
    )


def _as_states(costs: list[Costs], stops: Instance) -> GivenStates:
    """Turn costs into the states of a traffic, if they are all in one unit."""
    units = sorted({one.unit or "none (see --unit)" for one in costs})
    if len(units) > 1:
        raise ValueError(f"the states of the traffic are in different units: {listed(units)}")
    return GivenStates([one.matrix for one in costs], None, stops=stops)


def read_stops_and_costs(
    stops: "File | pd.DataFrame", paths: Sequence[PathLike], options: Options
) -> tuple[Instance, list[Costs]]:
    """Read an instance, and the costs between its stops in each file at the `paths`.

    A file by the hour gives several costs. A table without coordinates takes the first of them for
    its distances.
    """
    matrices = list(map(File.read, paths))
    is_table = not (isinstance(stops, File) and is_vrplib(stops))
    instance = (
        read_stops(stops, matrices, options) if is_table else read_with_limits(stops, options)
    )
    time_unit = checked_unit(options.time_unit, SECONDS)
    if time_unit and isinstance(instance, FleetInstance):
        instance = _with_time_unit(instance, time_unit)
    costs = [state for file in matrices for state in read_costs(file, instance, options)]
    if len(matrices) > 1:  # each file by itself has been checked
        refuse_missing_hours(costs, instance)
    if is_table and instance.coordinates is None:
        instance = _with_distances(instance, costs[0])
    elif not costs and (options.unit or options.speed):
        with error_prefix(instance.name):
            own = in_users_unit(Costs(instance.distances, instance.origin.unit), options)
        instance = _with_distances(instance, own)
    return instance, costs


def load_instance(
    stops: "File | pd.DataFrame", distances: PathLike | None = None, **options: Any
) -> Instance:
    """Read stops, with the first costs in any file of `distances` as their distances."""
    chosen = Options(**options)
    instance, costs = read_stops_and_costs(stops, [] if distances is None else [distances], chosen)
    return _with_distances(instance, costs[0], chosen.rounding) if costs else instance


def load_matrix(path: PathLike, instance: Instance, **options: Any) -> Floats:
    """Read the one matrix of costs between an instance's stops."""
    check_instance(instance)
    return only_state(read_costs(File.read(path), instance, Options(**options))).matrix


def load_states(path: PathLike, instance: Instance, **options: Any) -> GivenStates:
    """Read a table by the hour as states of the traffic."""
    return _as_states(read_costs(File.read(path), instance, Options(**options)), instance)


def load_with_states(
    source: str, paths: Sequence[PathLike], **options: Any
) -> tuple[Instance, GivenStates, tuple[str, ...]]:
    """Read an instance, the states that the files at `paths` hold, and a name for each state."""
    instance, costs = read_stops_and_costs(open_instance(source), paths, Options(**options))
    return instance, _as_states(costs, instance), tuple(one.name for one in costs)
