"""A VRPLIB file as the planner reads it: DISTANCE limits a route, SERVICE_TIME included."""

from dvrp._base import checks
from dvrp._base.messages import error_prefix
from dvrp.formats.text import File
from dvrp.formats.vrplib.keywords import Entries, finite
from dvrp.formats.vrplib.nodes import Rows, values_by_row
from dvrp.formats.vrplib.read import read_vrplib
from dvrp.problem.instance import Instance
from dvrp_fleet.instance import NO_TIMES, FleetInstance, Times
from dvrp_fleet.options import Options


def _time(entries: Entries, key: str) -> float:
    """Read a keyword's time, or 0 if the file lacks it."""
    if key not in entries:
        return 0.0
    with error_prefix(f"line {entries[key].line}"):
        return checks.number(key, finite(entries[key].value), 0, checks.MAX_COST)


def _service(entries: Entries, rows: Rows) -> Times:
    """Read the service times by row: one for each node, or else the same for all."""
    section = "SERVICE_TIME_SECTION"
    try:
        if section in entries:
            values, _ = values_by_row(entries, section, rows, 1)
            times = checks.cost_values(section, values[:, 0]).tolist()
        else:
            times = [_time(entries, "SERVICE_TIME")] * len(rows)
    except ValueError as error:
        return Times(heading="SERVICE_TIME", fault=str(error))
    return Times(tuple(times), heading="SERVICE_TIME")


def read_with_limits(file: File, options: Options) -> Instance:
    """Read a VRPLIB file, and its limit and service times if the options ask for `limits`."""
    if options.depot is not None or options.demand is not None:
        raise ValueError(
            f"{file.path}: --depot and --demand are for tables, and this is a VRPLIB file"
        )
    instance, entries, rows = read_vrplib(
        file, options.capacity, options.rounding, options.encoding, limits=options.limits
    )
    if not options.limits:
        return instance
    with error_prefix(file.path):
        limit = _time(entries, "DISTANCE")
    max_duration = Times((limit,), heading="DISTANCE") if limit else NO_TIMES
    return FleetInstance.of(instance, max_duration, _service(entries, rows))
