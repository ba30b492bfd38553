"""Service times and the limit on a route's duration, in a table of stops."""

import re
from typing import Any

from dvrp._base import checks
from dvrp._base.units import KILOMETRES, SECONDS, UNITS, Time, parse_time
from dvrp.files.sheets.columns import Column, stem
from dvrp.files.sheets.sheet import Row, Sheet, is_number
from dvrp.files.stops.roles import Roles
from dvrp.files.text import error_prefix, quoted
from dvrp.files.units import unit_in


def _is_service(column: Column) -> bool:
    """Hours may be those of opening, and a service of 24h is a promise: neither is time spent."""
    unit = unit_in(column.heading)
    has_unit = unit in ("s", "min") or (unit == "h" and column.numeric)
    is_stay = column.says("service stop unload unloading dwell") or column.words >= {"on", "site"}
    if is_stay and (has_unit or column.says("time duration")):
        return bool(column.entries)
    in_minutes = any(re.fullmatch(r"\d+ ?min\w*|0+:[\d:]+", text) for text in column.entries)
    return stem(column.heading) in ("service", "servicetime") and (column.numeric or in_minutes)


def _is_duration(column: Column) -> bool:
    return column.words - UNITS.keys() == {"duration"} and bool(column.entries)


def _time(sheet: Sheet, row: Row, column: Column, unit: str) -> Time:
    cell = row[column.index]
    if cell in ("", "-"):
        return Time(0.0, unit)
    text = str(cell)
    is_typed = not is_number(cell) and not text.startswith("=")
    time = Time(0.0 if is_typed else sheet.number(row, column.index), unit)
    with error_prefix(sheet.place(row, column.index)):
        says_minutes = unit in ("min", "s") or (column.says("ss") and not column.says("h hh"))
        if says_minutes and re.fullmatch(r"0*[1-9]\d*:\d\d", text):
            raise ValueError(f"{quoted(text)} could be hours or minutes: write 10h or 10min")
        if is_typed:
            time = parse_time(text)
        return Time(checks.number(str(column), time.amount, 0, checks.MAX_COST), time.unit)


def _times(sheet: Sheet, column: Column | None) -> tuple[list[float], str]:
    """Read a column of times, and their unit. An empty cell is no time."""
    if column is None:
        return [], ""
    unit = unit_in(column.heading)
    times = [_time(sheet, row, column, unit if unit in SECONDS else "") for row in column.rows]
    units = {time.unit for time in times if time.amount}
    if len(units) < 2:
        return [time.amount for time in times], "".join(units)
    if "" in units:
        row = next(row for row, time in zip(column.rows, times, strict=True) if time.unit)
        raise ValueError(
            f"{sheet.place(row, column.index)}: this time has a unit, and others lack one"
        )
    return [time.amount * SECONDS.get(time.unit, 0) for time in times], "s"


def _service(sheet: Sheet, roles: Roles) -> dict[str, Any]:
    times, unit = _times(sheet, roles.taken.get("service"))
    return {"service": times, "service_unit": unit}


def read_service_times(sheet: Sheet, roles: Roles) -> dict[str, Any]:
    """Read the service times, by row, and the limit on duration, as fields of `Origin`."""
    column = roles.taken.get("max_duration")
    durations, unit = _times(sheet, column)
    if len(limits := set(durations) - {0}) > 1:
        raise ValueError(f"{column} has several route length limits, but all routes share one")
    if column and (length := unit_in(column.heading)) in KILOMETRES:
        unit = length
    found = {"max_duration": min(limits, default=None), "duration_unit": unit}
    if "service" in roles.taken:
        return found | _service(sheet, roles)
    try:
        roles.guess("service", _is_service)
        roles.guess("service", _is_duration)
        return found | _service(sheet, roles)
    except ValueError as error:  # a plan without a limit can do without them
        if roles.taken.pop("service", None):
            roles.guessed.remove("service")
        sheet.notes.append(f"left out the service times ({error})")
        return found | {"service_fault": str(error)}
