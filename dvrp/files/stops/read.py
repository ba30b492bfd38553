"""A table of stops: a name, a position and a demand in each row."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp.files.assembly import assemble
from dvrp.files.sheets.columns import ColumnOverrides, stem
from dvrp.files.sheets.read import Reader
from dvrp.files.sheets.sheet import Row, Sheet, is_number
from dvrp.files.stops.coordinates import (
    failed_geocodes,
    far_stops,
    mistyped_degrees,
    read_points,
    typed_degrees,
)
from dvrp.files.stops.depot import OPTION, Depot, find_depot
from dvrp.files.stops.names import label_columns, name_columns, read_names
from dvrp.files.stops.options import LoadOptions
from dvrp.files.stops.roles import Roles, assign, find_header, likeness
from dvrp.files.stops.service_times import read_max_duration, read_service_times
from dvrp.files.stops.unsupported import refuse_several_days
from dvrp.files.text import error_prefix, quoted
from dvrp.problem import distances
from dvrp.problem.instance import Instance, LabelColumn, Origin, Times, demand_fault


class _Places(NamedTuple):
    points: Floats | None
    on_globe: bool
    lengths: Floats


def _says_total(row: Row) -> bool:
    return not {"total", "sum", "grandtotal"}.isdisjoint(map(stem, row.cells))


def _adds_up(sheet: Sheet, rows: list[Row], column: int) -> bool:
    """Tell whether the last row sums up several others. A stop may be called Total too."""
    if not is_number(rows[-1][column]):
        return False
    *loads, last = (sheet.number(row, column) for row in rows if is_number(row[column]))
    return sum(map(bool, loads)) > 1 and math.isclose(sum(loads), last)


def _rows_and_roles(sheet: Sheet, header: Row, options: LoadOptions) -> tuple[list[Row], Roles]:
    below = [row for row in sheet.rows[sheet.rows.index(header) + 1 :] if row.cells != header.cells]

    def roles_of(rows: list[Row]) -> Roles:
        with error_prefix(sheet.place(header)):
            return assign(options.overrides.columns(header, rows), options)

    checks.node_count(min(len(below) + (options.depot is not None), 2))
    roles = roles_of(below)
    places = [roles.taken[role].index for role in roles.position]
    rows = [
        row
        for row in below
        if not (places and _says_total(row) and all(row[k] == "" for k in places))
    ]
    demands = roles.taken.get("demand")
    if rows and demands and _says_total(rows[-1]) and _adds_up(sheet, rows, demands.index):
        sheet.notes.append(f"took {sheet.place(rows.pop())} for a total")
    for row in rows:
        if len(row.cells) > len(header.cells):
            raise ValueError(
                f"{sheet.place(row)}: {len(row.cells)} cells under {len(header.cells)} headings; "
                "a name or number that holds the separator needs quotes"
            )
    return rows, roles if len(rows) == len(below) else roles_of(rows)


def _places(
    sheet: Sheet, rows: list[Row], roles: Roles, depot: Depot, options: LoadOptions
) -> _Places:
    columns = {role: roles.taken[role] for role in roles.position}
    read = [row for k, row in enumerate(rows) if not (depot.position and k == depot.row)]
    if options.matrix and any(row[c.index] == "" for c in columns.values() for row in read):
        sheet.notes.append("the depot or a stop has no coordinates, so none are used")
        columns = {}
    if not columns:
        return _Places(None, False, np.zeros((len(rows), len(rows))))
    points, on_globe = read_points(sheet, read, columns)
    if depot.position:
        x, y = typed_degrees(depot.position, columns, points) if on_globe else depot.position
        points = np.insert(points, depot.row or 0, (x, y), axis=0)
        place = f"latitude {y:.10g}, longitude {x:.10g}" if on_globe else f"x {x:.10g}, y {y:.10g}"
        sheet.notes.append(f"put the depot at {place}")
    lengths = (distances.great_circle if on_globe else distances.euclidean)(points)
    return _Places(points, on_globe, distances.rounded(lengths, options.rounding or "none"))


def _demands(
    sheet: Sheet, roles: Roles, depot: int, options: LoadOptions, capacity: float
) -> Floats:
    rows = roles.columns[0].rows
    if options.demand is not None:
        same = checks.number("--demand (demand= in Python)", options.demand, 0, capacity)
        return np.where(np.arange(len(rows)) == depot, 0.0, same)
    column = roles.taken["demand"]
    demands = np.zeros(len(rows))
    for index, row in enumerate(rows):
        if index != depot or row[column.index] not in ("", "-"):
            demands[index] = sheet.number(row, column.index)
        if fault := demand_fault(demands[index], capacity, depot=index == depot):
            if index == depot and options.depot is None:
                fault += f"; if this is an order, give the depot's position or name with {OPTION}"
            raise ValueError(f"{sheet.place(row, column.index)}: {fault}")
    return demands


def _check_places(
    places: _Places, depot: int, stop_at: Callable[[int], str], has_matrix: bool
) -> list[str]:
    """Refuse a wrong position, unless a matrix has the costs. Return notes on doubtful ones."""
    points, on_globe, lengths = places
    if points is None:
        return []
    if failed := failed_geocodes(points, lengths, on_globe, depot):
        more = f", and so are {len(failed) - 1} more" if len(failed) > 1 else ""
        fault = f"{stop_at(failed[0])} is at (0, 0), far from the others{more}"
        if not has_matrix:
            raise ValueError(f"{fault}: give the position that its geocoding missed")
        return [f"{fault}: check its costs"]
    if not on_globe:
        return []
    if not has_matrix and (slip := mistyped_degrees(points, lengths)):
        raise ValueError(f"{stop_at(slip[0])} is far from the others: {slip[1]}")
    far = far_stops(points, lengths)[:3]
    return [f"{stop_at(row)} is far from all others: check its position" for row in far]


def parse_stops(sheet: Sheet, name: str, options: LoadOptions) -> Instance:
    header = find_header(sheet, options.overrides)
    rows, roles = _rows_and_roles(sheet, header, options)
    if options.capacity is None:
        raise ValueError("a table of stops needs --capacity (capacity= in Python)")
    refuse_several_days(roles.free)
    depot = find_depot(sheet, roles, name_columns(roles), options)
    is_added = depot.row is None
    if is_added:
        rows = [Row(header.number, [], 0), *rows]
        roles = roles.with_rows(rows)
        depot = depot._replace(row=0)
    checks.node_count(len(rows))
    first = depot.row or 0
    candidates = name_columns(roles)
    names = read_names(sheet, roles, candidates, first, depot.name)
    points, on_globe, lengths = places = _places(sheet, rows, roles, depot, options)

    def stop_at(row: int) -> str:
        if is_added and row == first:
            return "the depot"
        return (
            f"{quoted(names[row])} in {sheet.place(rows[row])}" if names else sheet.place(rows[row])
        )

    sheet.notes += _check_places(places, first, stop_at, bool(options.matrix))
    demands = _demands(sheet, roles, first, options, options.capacity)
    keys = label_columns(roles, candidates, first, names[first] if names else depot.name)
    limit = read_max_duration(sheet, roles)
    service = read_service_times(sheet, roles) if options.limits else Times()
    if is_added and options.depot is None:
        sheet.notes.append(f"the depot is {quoted(depot.name)}, which only the costs have")
    elif not is_added and not (names and names[first].casefold() == "depot"):
        sheet.notes.append(f"the depot is {stop_at(first)}")
    sheet.notes[:0] = roles.note()
    own = tuple(
        LabelColumn(column.heading or str(column), tuple(column.labels), False)
        for column in ColumnOverrides.of(None, ()).columns(header, rows)
    )
    unit = "km" if on_globe else ""
    origin = Origin(first, keys, on_globe, points is None, limit, service, unit, own)
    by_row = {"demands": demands, "coordinates": points, "names": names}
    return assemble(origin, lengths, by_row, capacity=options.capacity, name=name)


def stops_reader(name: str, options: LoadOptions) -> Reader[Instance]:
    return Reader(
        lambda sheet: parse_stops(sheet, name, options),
        lambda sheet: max(
            (likeness(row, options.overrides) for row in sheet.rows[:50]), default=(0,)
        ),
    )
