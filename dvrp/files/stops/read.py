"""A table of stops: a name, a position and a demand in each row."""

import math
from typing import NamedTuple

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp.files.assembly import assemble, number_repeats
from dvrp.files.sheets.columns import Column, ColumnOverrides, stem
from dvrp.files.sheets.read import Reader
from dvrp.files.sheets.sheet import Row, Sheet, is_number
from dvrp.files.stops.coordinates import read_points
from dvrp.files.stops.roles import MARKS, USUAL, Roles, assign, find_header, likeness, name_columns
from dvrp.files.stops.service_times import read_service_times
from dvrp.files.text import error_prefix, quoted
from dvrp.problem import distances
from dvrp.problem.instance import Instance, LabelColumn, Origin, demand_fault


class LoadOptions(NamedTuple):
    """What a table leaves to its user."""

    capacity: float | None
    rounding: str | None
    overrides: ColumnOverrides
    has_matrix: bool  # then it needs no coordinates
    limits: bool  # whether a limit on duration will be kept


def _says_total(row: Row) -> bool:
    return not {"total", "sum", "grandtotal"}.isdisjoint(map(stem, row.cells))


def _adds_up(sheet: Sheet, rows: list[Row], column: int) -> bool:
    """Tell whether the last row sums up several others. A stop may be called Total too."""
    if not is_number(rows[-1][column]):
        return False
    *loads, last = (sheet.number(row, column) for row in rows if is_number(row[column]))
    return sum(map(bool, loads)) > 1 and math.isclose(sum(loads), last)


def _rows_and_roles(sheet: Sheet, options: LoadOptions) -> tuple[list[Row], Roles]:
    header = find_header(sheet, options.overrides)
    below = [row for row in sheet.rows[sheet.rows.index(header) + 1 :] if row.cells != header.cells]

    def roles_of(rows: list[Row]) -> Roles:
        with error_prefix(sheet.place(header)):
            columns = options.overrides.columns(header, rows)
            return assign(columns, options.overrides, options.has_matrix, options.limits)

    checks.node_count(min(len(below), 2))
    roles = roles_of(below)
    places = [roles.taken[role].index for role in roles.position]
    rows = [
        row
        for row in below
        if not (places and _says_total(row) and all(row[k] == "" for k in places))
    ]
    if rows and _says_total(rows[-1]) and _adds_up(sheet, rows, roles.taken["demand"].index):
        sheet.notes.append(f"took {sheet.place(rows.pop())} for a total")
    for row in rows:
        if len(row.cells) > len(header.cells):
            raise ValueError(
                f"{sheet.place(row)}: {len(row.cells)} cells under {len(header.cells)} headings; "
                "a name or number that holds the separator needs quotes"
            )
    checks.node_count(len(rows))
    return rows, roles if len(rows) == len(below) else roles_of(rows)


def _names(sheet: Sheet, roles: Roles, candidates: list[Column]) -> list[str] | None:
    """Take names from the likeliest column without repeats, or else number the repeats."""
    candidates = [roles.taken["name"]] if "name" in roles.taken else candidates
    filled = [column for column in candidates if all(column.labels)]
    distinct = [column for column in filled if len(set(column.labels)) == len(column.labels)]
    sure = [c for c in candidates if "name" in roles.taken or stem(c.heading) in USUAL["name"]]
    column = next(iter(distinct or [column for column in filled if column in sure]), None)
    if column is None:
        if sure:
            row = sure[0].rows[sure[0].labels.index("")]
            raise ValueError(f"{sheet.place(row, sure[0].index)}: the name is missing")
        return None
    roles.taken["name"] = column
    if column not in sure[:1]:
        roles.guessed.append("name")
    if not distinct:
        sheet.notes.append(f"numbered the names that repeat in {column}")
    return number_repeats(column.labels)


def _marked_row(sheet: Sheet, column: Column, marks: set[str]) -> int | None:
    found = [k for k, text in enumerate(column.labels) if text.casefold() in marks]
    if len(found) > 1:
        place = sheet.place(column.rows[found[1]])
        raise ValueError(f"{place}: several depots, which dvrp does not model")
    return found[0] if found else None


def _depot(sheet: Sheet, roles: Roles, names: list[Column]) -> int:
    """Find the row marked in a depot column, or else the one called depot, or else the first."""
    for role, marks in {"depot": MARKS, "type": {"depot"}}.items():
        if not (column := roles.taken.get(role)):
            continue
        if (found := _marked_row(sheet, column, marks)) is not None:
            return found
        for row, text in zip(column.rows, column.labels, strict=True):
            if text.startswith("="):
                place = sheet.place(row, column.index)
                raise ValueError(f"{place}: {quoted(text)} is a formula with no saved value")
        if role == "depot" and column.entries:
            sheet.notes.append(f"{column} marks no row with yes, x or 1")
    if names and stem(names[0].heading) in USUAL["name"]:
        found = _marked_row(sheet, names[0], {"depot"})
        if found is not None:
            return found
    demands = roles.taken["demand"].labels
    for column in names + roles.free:  # in these, the word may also be a customer's
        called = [k for k, text in enumerate(column.labels) if text.casefold() == "depot"]
        if len(called) == 1 and not demands[called[0]].strip("0.,-"):
            return called[0]
    return 0


def _demands(sheet: Sheet, column: Column, depot: int, capacity: float) -> Floats:
    demands = np.zeros(len(column.rows))
    for index, row in enumerate(column.rows):
        if index != depot or row[column.index] not in ("", "-"):
            demands[index] = sheet.number(row, column.index)
        if fault := demand_fault(demands[index], capacity, depot=index == depot):
            if index == depot:
                fault += " (the depot is the row named depot, or else the first)"
            raise ValueError(f"{sheet.place(row, column.index)}: {fault}")
    return demands


def _keys(roles: Roles, names: list[Column], chosen: bool) -> tuple[LabelColumn, ...]:
    """List the columns that may label a matrix."""
    columns = [roles.taken["id"]] if chosen else dict.fromkeys(names + roles.free)
    keys = (
        LabelColumn(column.heading, tuple(column.labels), column in names) for column in columns
    )
    return tuple(key for key in keys if key.identifies or all(key.labels))


def parse_stops(sheet: Sheet, name: str, options: LoadOptions) -> Instance:
    rows, roles = _rows_and_roles(sheet, options)
    if options.capacity is None:
        raise ValueError("a table of stops needs --capacity (capacity= in Python)")
    candidates = name_columns(roles)
    names = _names(sheet, roles, candidates)
    depot = _depot(sheet, roles, candidates)
    place = {role: roles.taken[role] for role in roles.position}
    if options.has_matrix and not all(all(column.labels) for column in place.values()):
        sheet.notes.append("some stops have no coordinates, so none are used")
        place = {}
    points = None
    on_globe = False
    lengths = np.zeros((len(rows), len(rows)))
    if place:
        points, on_globe = read_points(sheet, rows, place)
        lengths = (distances.great_circle if on_globe else distances.euclidean)(points)
        lengths = distances.rounded(lengths, options.rounding or "none")
    demands = _demands(sheet, roles.taken["demand"], depot, options.capacity)
    keys = _keys(roles, candidates, "id" in roles.taken)
    shifts = read_service_times(sheet, roles) if options.limits else {}
    sheet.notes[:0] = roles.note()
    origin = Origin(depot, keys, on_globe, not place, **shifts)
    by_row = {"demands": demands, "coordinates": points, "names": names}
    return assemble(origin, lengths, by_row, capacity=options.capacity, name=name)


def stops_reader(name: str, options: LoadOptions) -> Reader[Instance]:
    return Reader(
        lambda sheet: parse_stops(sheet, name, options),
        lambda sheet: max(
            (likeness(row, options.overrides) for row in sheet.rows[:50]), default=(0,)
        ),
    )
