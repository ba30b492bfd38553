"""Service times and the limit on a route's duration, in a table of stops."""

import re

from dvrp._base import checks
from dvrp._base.messages import error_prefix, quoted
from dvrp_fleet.instance import Times
from dvrp_fleet.sheets.columns import Column, column_option, ignore_option, stem
from dvrp_fleet.sheets.sheet import is_number
from dvrp_fleet.stops.roles import Roles
from dvrp_fleet.stops.unsupported import STAYS, is_past, is_stay
from dvrp_fleet.units import KILOMETRES, SECONDS, Time, parse_time, unit_in

_TIME_WORDS = "time duration zeit dauer tiempo duracion temps duree tempo tijd duur ms ss"
_NOT_AT_STOP = "travel drive driving transit lead depot zone eta"


def _holds_time_spent(column: Column) -> bool:
    """Hours may be those of opening, and a service of 24h is a promise: neither is time spent."""
    if column.says(_NOT_AT_STOP) or is_past(column) or not column.entries:
        return False
    unit = unit_in(column.heading)
    is_timed = column.says(_TIME_WORDS) or stem(column.heading).endswith(("time", "zeit", "tijd"))
    if is_stay(column) and (is_timed or unit in ("s", "min")):
        return True
    if any(re.fullmatch(r"\d+ ?min\w*|00?:[\d:]+", text) for text in column.entries):
        return is_stay(column) or is_timed or all(map(_starts_with_digit, column.entries))
    is_named = is_timed or unit in SECONDS or stem(column.heading) in STAYS.split()
    return is_named and any(map(is_number, column.entries))


def _starts_with_digit(text: str) -> bool:
    return text[0].isdigit() and len(text) < 12


def _time(column: Column, row: int, unit: str) -> Time:
    """Read one cell as a time. A bare number has the `unit` of its heading."""
    text = column.labels[row]
    if text in ("", "-"):
        return Time(0.0, unit)
    is_typed = not is_number(text) and not text.startswith("=")
    time = Time(0.0 if is_typed else column.number(row), unit)
    with error_prefix(column.place(row)):
        if column.says("ss") and not column.says("h hh") and text.count(":") == 1:
            text = f"0:{text:0>5}"
        if unit in ("min", "s") and re.fullmatch(r"0*[1-9]\d*:\d\d", text):
            raise ValueError(f"{quoted(text)} could be hours or minutes: write 10h or 10min")
        if is_typed:
            time = parse_time(text)
        return Time(checks.number(str(column), time.amount, 0, checks.MAX_COST), time.unit)


def _times(column: Column) -> Times:
    """Read a column of times. An empty cell is no time."""
    unit = unit_in(column.heading)
    times = [_time(column, row, unit if unit in SECONDS else "") for row in range(len(column.rows))]
    units = {time.unit for time in times if time.amount}
    if len(units) < 2:
        return Times(tuple(time.amount for time in times), "".join(units), str(column))
    if "" in units:
        row = next(row for row, time in enumerate(times) if time.unit)
        raise ValueError(f"{column.place(row)}: this time has a unit, and others lack one")
    return Times(tuple(t.amount * SECONDS.get(t.unit, 0) for t in times), "s", str(column))


def _is_rate(column: Column) -> bool:
    return column.says("per") and not column.says("stop customer visit drop")


def _service_column(roles: Roles) -> Column | None:
    """Find the time at a stop. Any other column of times might be it, so it is not passed over."""
    if "service" in roles.taken:
        return roles.taken["service"]
    roles.guess("service", lambda c: _holds_time_spent(c) and is_stay(c) and not _is_rate(c))
    if timed := list(filter(_holds_time_spent, roles.free)):
        raise ValueError(
            f"is {timed[0]} the time spent at a stop? Give {column_option('service', timed[0])}, "
            f"the same with max_duration= if it limits a route, or else {ignore_option(timed[0])}"
        )
    return roles.taken.get("service")


def read_service_times(roles: Roles) -> Times:
    """Read the service times by row. A fault is kept until they are needed, if ever."""
    try:
        if column := _service_column(roles):
            return _times(column)
    except ValueError as error:
        return Times(heading="the service times", fault=str(error))
    return Times()


def read_max_duration(roles: Roles) -> Times:
    """Read the limit on a route's duration or length, which all rows that have one must share."""
    if not (column := roles.taken.get("max_duration")):
        return Times()
    durations, unit, *_ = _times(column)
    if len(limits := set(durations) - {0}) > 1:
        raise ValueError(f"{column} has several route length limits, but all routes share one")
    length = unit_in(column.heading)
    return Times(tuple(limits), length if length in KILOMETRES else unit, str(column))
