"""A table of stops: a name, a position and a demand in each row."""

import math
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.messages import error_prefix, quoted
from dvrp.formats.assembly import assemble
from dvrp.formats.text import File, warn_of_guesses
from dvrp.problem.distances import euclidean, great_circle, rounded
from dvrp.problem.instance import Instance, LabelColumn, SourceInfo, demand_fault
from dvrp_fleet.instance import NO_TIMES, FleetInstance
from dvrp_fleet.options import Options
from dvrp_fleet.sheets.columns import columns_under, stem
from dvrp_fleet.sheets.read import read_sheet
from dvrp_fleet.sheets.sheet import Row, Sheet, from_frame, is_number
from dvrp_fleet.stops.coordinates import misplaced, read_points, remote_stops, typed_degrees
from dvrp_fleet.stops.depot import OPTION, Depot, find_depot
from dvrp_fleet.stops.names import label_columns, name_columns, read_names
from dvrp_fleet.stops.roles import Roles, assign, find_header, likeness
from dvrp_fleet.stops.service_times import read_max_duration, read_service_times
from dvrp_fleet.stops.unsupported import refuse_several_days


def _says_total(row: Row) -> bool:
    return not {"total", "sum", "grandtotal"}.isdisjoint(map(stem, row.cells))


def _adds_up(sheet: Sheet, rows: list[Row], column: int) -> bool:
    """Tell whether the last row sums up several others. A stop may be called Total too."""
    if not is_number(rows[-1][column]):
        return False
    *loads, last = (sheet.number(row, column) for row in rows if is_number(row[column]))
    return sum(map(bool, loads)) > 1 and math.isclose(sum(loads), last)


def _rows_and_roles(
    sheet: Sheet, header: Row, options: Options, has_matrix: bool
) -> tuple[list[Row], Roles]:
    """Return the rows of stops under a header, without totals, and each column's role."""
    below = [row for row in sheet.rows[sheet.rows.index(header) + 1 :] if row.cells != header.cells]

    def roles_of(rows: list[Row]) -> Roles:
        with error_prefix(sheet.place(header)):
            return assign(columns_under(header, rows, sheet, options.ignore), options, has_matrix)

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


def _points(roles: Roles, depot: Depot, on_globe: bool, has_matrix: bool) -> Floats | None:
    """Read the positions, with any typed for the depot. With a matrix there may be none."""
    columns = {role: roles.taken[role] for role in roles.position}
    sheet, rows = roles.columns[0].sheet, roles.columns[0].rows
    stated = [k for k in range(len(rows)) if not (depot.position and k == depot.row)]
    if has_matrix and any(column.labels[k] == "" for column in columns.values() for k in stated):
        sheet.notes.append("the depot or a stop has no coordinates, so none are used")
        return None
    points = read_points(columns, stated, on_globe) if columns else None
    if points is None or not depot.position:
        return points
    x, y = typed_degrees(depot.position, columns, points) if on_globe else depot.position
    place = f"latitude {y:.10g}, longitude {x:.10g}" if on_globe else f"x {x:.10g}, y {y:.10g}"
    sheet.notes.append(f"put the depot at {place}")
    return np.insert(points, depot.row or 0, (x, y), axis=0)


def _demands(roles: Roles, depot: int, options: Options, capacity: float) -> Floats:
    """Read each row's demand, or give all customers the one of --demand."""
    demands = np.zeros(len(roles.columns[0].rows))
    if options.demand is not None:
        demands[:] = checks.number("--demand (demand= in Python)", options.demand, 0, capacity)
        demands[depot] = 0
        return demands
    column = roles.taken["demand"]
    for row, text in enumerate(column.labels):
        if row != depot or text not in ("", "-"):
            demands[row] = column.number(row)
        if fault := demand_fault(demands[row], capacity, depot=row == depot):
            if row == depot and options.depot is None and demands[row] > 0:
                fault += f"; if this is an order, give the depot's position or name with {OPTION}"
            raise ValueError(f"{column.place(row)}: {fault}")
    return demands


def _parse(name: str, matrices: list[File], options: Options, sheet: Sheet) -> Instance:
    """Read a sheet as an instance. All that had to be inferred goes into the sheet's notes."""
    header = find_header(sheet, options)
    rows, roles = _rows_and_roles(sheet, header, options, bool(matrices))
    if options.capacity is None:
        raise ValueError("a table of stops needs --capacity (capacity= in Python)")
    refuse_several_days(roles.free)
    depot = find_depot(roles, name_columns(roles), options, matrices)
    if depot.row is None:
        rows = [Row(header.number, (), 0), *rows]
        roles = roles.with_rows(rows)
    checks.node_count(len(rows))
    first = depot.row or 0
    candidates = name_columns(roles)
    names = read_names(roles, candidates, first, depot.name)

    def stop_at(row: int) -> str:
        if depot.row is None and row == 0:
            return "the depot"
        place = sheet.place(rows[row])
        return f"{quoted(names[row])} in {place}" if names else place

    in_degrees = not {"x", "xy"} & set(roles.position)
    points = _points(roles, depot._replace(row=first), in_degrees, bool(matrices))
    on_globe = in_degrees and points is not None
    lengths = np.zeros((len(rows), len(rows)))
    if points is not None:
        lengths = rounded(
            (great_circle if on_globe else euclidean)(points), options.rounding or "none"
        )
        for row, fault in misplaced(points, lengths, on_globe, first):
            if not matrices:
                raise ValueError(f"{stop_at(row)} {fault}")
            sheet.notes.append(f"{stop_at(row)} {fault}, so check its costs")
    for row in remote_stops(lengths)[:3] if on_globe else []:
        sheet.notes.append(f"{stop_at(row)} is far from all others: check its position")
    demands = _demands(roles, first, options, options.capacity)
    keys = label_columns(roles, candidates, first, names[first] if names else depot.name)
    origin = SourceInfo(first, keys, on_globe, "km" if on_globe else "")
    max_duration = read_max_duration(roles)
    service = read_service_times(roles) if options.limits else NO_TIMES
    columns = tuple(
        LabelColumn(column.heading or str(column), tuple(column.labels), False)
        for column in columns_under(header, rows, sheet)
    )
    if depot.row is None and options.depot is None:
        sheet.notes.append(f"the depot is {quoted(depot.name)}, which only the costs have")
    elif depot.row is not None and not (names and names[first].casefold() == "depot"):
        sheet.notes.append(f"the depot is {stop_at(first)}")
    sheet.notes[:0] = roles.note()
    instance = assemble(
        origin, lengths, demands, points, names, capacity=options.capacity, name=name
    )
    return FleetInstance.of(instance, max_duration, service, columns)


def read_stops(table: Any, matrices: list[File], options: Options) -> Instance:
    """Read a file or a DataFrame. With `matrices` of costs, it needs no coordinates."""
    if not isinstance(table, File):
        sheet = from_frame(table)
        instance = _parse("stops", matrices, options, sheet)
        warn_of_guesses("the DataFrame", sheet.notes)
        return instance

    def best_header(sheet: Sheet) -> tuple[int, ...]:
        return max((likeness(row, options) for row in sheet.rows[:50]), default=(0,))

    parse = partial(_parse, Path(table.path).stem, matrices, options)
    with error_prefix(table.path):
        return read_sheet(table, options, parse, best_header, long=False)
