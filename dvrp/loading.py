"""`dvrp.load` and its kin: instances, costs and traffic from files.

The field's own formats are read in `formats/`. A user's table of stops or costs, and any option
that only such a table or the planner needs, goes through `extension.py`.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from dvrp import extension
from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp._base.checks import Floats
from dvrp.formats.benchmarks import open_instance
from dvrp.formats.exported import load_export
from dvrp.formats.vrplib.read import is_vrplib, read_vrplib
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.model import TrafficModel
from dvrp.problem.traffic.traffic import Traffic

if TYPE_CHECKING:
    import pandas as pd


def load(
    source: "PathLike | pd.DataFrame",
    *,
    capacity: float | None = None,
    rounding: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] = (),
    distances: PathLike | None = None,
    limits: bool = False,
    depot: str | Sequence[float] | None = None,
    demand: float | None = None,
    unit: str | None = None,
    speed: float | None = None,
    time_unit: str | None = None,
) -> Instance:
    """Load an instance, with the depot as node 0. A warning says what was inferred.

    Args:
        source: A benchmark name ("F-n45-k4"), the paper's alias ("vrp45"), the path of a VRPLIB
            file, or a table of stops as a CSV or xlsx file or a DataFrame.
        capacity: What one vehicle carries. A table needs it, and it overrides a file's.
        rounding: Overrides the file's rule for distances: "none", "nearest", "up" or "down".
        encoding: The encoding of a file that is not Unicode.
        decimal: The decimal mark, if the file leaves it in doubt.
        columns: A table's headings by their role, such as ``{"demand": "Cases"}``.
        ignore: Headings of columns to pass over, even if they look like time windows.
        distances: A file for `load_costs`, without closed roads, in place of coordinates. Of a
            table by the hour, the earliest costs are taken.
        limits: Whether to read service times and a limit on duration, for `Planner`.
        depot: The name of a table's depot, or its position, such as ``(52.37, 4.90)``.
        demand: Every customer's demand, in place of a table's column.
        unit: The unit of distances that name none: "s", "min", "h", "m", "km" or "mi".
        speed: In km/h. It turns distances that are lengths into minutes.
        time_unit: The unit of the file's service times and limit, if they name none.

    Example:
        >>> dvrp.load("vrp45").nodes
        45
    """
    ignored = [] if ignore is None else checks.as_list(ignore)
    for_the_planner = {
        "decimal": decimal,
        "columns": columns,
        "ignore": ignored or None,
        "distances": distances,
        "limits": checks.flag("limits", limits) or None,
        "depot": depot,
        "demand": demand,
        "unit": unit,
        "speed": speed,
        "time_unit": time_unit,
    }
    given = {name: value for name, value in for_the_planner.items() if value is not None}
    is_frame = hasattr(source, "itertuples")
    stops: Any = source if is_frame else open_instance(source)
    if is_frame or given or not is_vrplib(stops):
        return extension.load_instance(
            stops, capacity=capacity, rounding=rounding, encoding=encoding, **given
        )
    return read_vrplib(stops, capacity, rounding, encoding).instance


def load_costs(
    path: PathLike,
    instance: Instance,
    *,
    closed_roads: bool = True,
    encoding: str | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] = (),
    unit: str | None = None,
    speed: float | None = None,
) -> Floats:
    """Load the (nodes, nodes) costs between an instance's stops. A row is where a vehicle leaves.

    Args:
        path: A matrix in CSV, xlsx or .npy, a list of from, to and cost, or a routing service's
            JSON. Stops are known by their names or ids, or else by their order.
        instance: The stops.
        closed_roads: Whether a cost may be infinite, which only the planner accepts.
        encoding, decimal, columns, ignore, unit: As in `load`.
        speed: As in `load`. Without it, the costs keep their unit; tell that to `Planner.replan`.
    """
    return extension.load_matrix(
        path,
        instance,
        closed_roads=closed_roads,
        encoding=encoding,
        decimal=decimal,
        columns=columns,
        ignore=ignore,
        unit=unit,
        speed=speed,
    )


def load_traffic(folder: PathLike, instance: Instance | None = None, **options: Any) -> Traffic:
    """Load a table of costs by the hour, or the traffic that `dvrp export` wrote.

    Args:
        folder: A CSV or xlsx list of from, to and costs, with a column for the time or a column for
            each time. Its states come in order of time, in a cycle. Or the folder of an export: a
            run on that must have its frequency, and at most its iterations.
        instance: The stops of a table. A run on the traffic must have them in the same order.
        options: `encoding`, `decimal`, `columns`, `ignore`, `unit` and `speed`, as in `load`.
    """
    is_path = isinstance(folder, str | os.PathLike)
    if is_path and (os.path.isdir(folder) or (instance is None and not os.path.isfile(folder))):
        return load_export(folder)
    if not (is_path and isinstance(instance, Instance)):
        raise ValueError("a table needs its stops and its file: load_traffic(path, instance)")
    return Traffic(TrafficModel(extension.load_states(folder, instance, **options)))
