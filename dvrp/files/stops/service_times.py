"""Service times and the limit on a route's duration, in a table of stops."""

from typing import Any

from dvrp._base import checks
from dvrp.files.sheets.columns import Column, stem
from dvrp.files.sheets.sheet import Sheet
from dvrp.files.stops.roles import Roles
from dvrp.files.text import error_prefix

_TIMES = "time duration min mins minutes sec secs seconds"


def _is_service(column: Column) -> bool:
    if column.says("service stop unload unloading dwell") and column.says(_TIMES):
        return bool(column.entries)
    return stem(column.heading) in ("service", "servicetime") and column.numeric


def _times(sheet: Sheet, column: Column | None) -> list[float]:
    """Read a column of times. An empty cell is no time."""
    if column is None:
        return []
    times = []
    for row in column.rows:
        time = 0.0 if row[column.index] in ("", "-") else sheet.number(row, column.index)
        with error_prefix(sheet.place(row, column.index)):
            times.append(checks.number(str(column), time, 0, checks.MAX_COST))
    return times


def read_service_times(sheet: Sheet, roles: Roles) -> dict[str, Any]:
    """Read the service times, by row, and the limit on duration, as fields of `Origin`."""
    column = roles.taken.get("max_duration")
    if len(limits := set(_times(sheet, column)) - {0}) > 1:
        raise ValueError(f"{column} has several route length limits, but all routes share one")
    found = {"max_duration": min(limits, default=None)}
    if "service" in roles.taken:
        return found | {"service": _times(sheet, roles.taken["service"])}
    try:
        roles.guess("service", _is_service)
        return found | {"service": _times(sheet, roles.taken.get("service"))}
    except ValueError as error:  # a plan without a limit can do without them
        if roles.taken.pop("service", None):
            roles.guessed.remove("service")
        return found | {"service_fault": str(error)}
