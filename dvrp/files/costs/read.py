"""Costs between the stops, from any kind of file. A row is where one leaves."""

import io
import math
import os
import re
from functools import partial

import numpy as np

from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp._base.checks import Floats
from dvrp.files.costs import blanks, from_to_list, layouts
from dvrp.files.costs.labels import Labels, StopRows
from dvrp.files.costs.routing_json import read_answer
from dvrp.files.sheets.columns import Column, ColumnOverrides
from dvrp.files.sheets.csv_file import SizeWatch
from dvrp.files.sheets.read import File, Reader, every_sheet, read_sheet
from dvrp.files.sheets.sheet import Dialect, Row, Sheet
from dvrp.files.text import decode, error_prefix, quoted, warn_of_guesses
from dvrp.files.units import Costs, UnitOptions
from dvrp.problem.instance import Instance

_WORDS = dict.fromkeys(["inf", "+inf", "infinity", "closed", "\N{INFINITY}"], np.inf)
_WORDS |= dict.fromkeys(["", "null", "none", "nan"], np.nan)


def _cost(sheet: Sheet, row: Row, column: int, closed_roads: bool) -> float:
    """Read one cost, or NaN for a blank."""
    cell = row[column]
    value = _WORDS.get(cell.lower()) if isinstance(cell, str) else cell
    value = sheet.number(row, column) if value is None else value
    if 0 <= value <= checks.MAX_COST or math.isnan(value) or (closed_roads and value == np.inf):
        return value
    cause = "negative" if value < 0 else "too large; only the planner knows closed roads"
    raise ValueError(f"{sheet.place(row, column)}: the cost {value:g} is {cause}")


def _from_matrix(
    sheet: Sheet, layout: layouts.Layout, stops: StopRows, closed_roads: bool
) -> Floats:
    rows = [sheet.rows[k] for k in layout.rows]
    columns = layout.columns
    costs = np.zeros((stops.size, stops.size))
    for tail, (row, own) in enumerate(zip(rows, columns, strict=True)):
        # Nobody drives the diagonal, so it may hold anything.
        costs[tail] = [0.0 if k == own else _cost(sheet, row, k, closed_roads) for k in columns]
    if not np.isnan(costs).any():
        if not np.minimum(costs, costs.T).any() and costs.any() and stops.size > 2:
            sheet.notes.append("one direction of each road is 0, so both cost the same")
            return np.maximum(costs, costs.T)
        return costs
    # Without a clear diagonal, a blank may as well be a cell that has slipped.
    aligned = all(layouts.is_void(row[own]) for row, own in zip(rows, columns, strict=True))
    if blanks.is_triangle(costs) and (aligned or layout.labelled):
        return blanks.mirror(costs, sheet.notes)
    for tail in np.flatnonzero(np.isnan(costs).any(axis=1))[:1000]:
        if rows[tail].width <= max(columns) or not (aligned or layout.labelled):
            place = sheet.place(rows[tail], columns[np.isnan(costs[tail]).argmax()])
            raise ValueError(f"{place}: the number is missing")

    def place_of(tail: int, head: int) -> str:
        return f"{sheet.place(rows[tail], columns[head])}: "

    return blanks.close_roads(costs, stops, closed_roads, place_of, sheet.notes)


def _from_list(
    sheet: Sheet,
    columns: list[Column],
    stops: StopRows,
    overrides: ColumnOverrides,
    closed_roads: bool,
) -> Costs:
    labels, cells, unit, respelt = from_to_list.listed_cells(sheet, columns, stops, overrides)
    index = {text: k for k, text in enumerate(dict.fromkeys(labels))}
    costs = np.full((len(index), len(index)), np.nan)
    seen = np.zeros((len(index),) * 2, bool)
    for tail, head, row, column in cells:
        arc = (index[tail], index[head])
        value = _cost(sheet, row, column, closed_roads)
        if seen[arc] and not np.array_equal(costs[arc], value, equal_nan=True):
            road = f"from {quoted(tail)} to {quoted(head)}"
            raise ValueError(f"{sheet.place(row)}: a second, different cost {road}")
        costs[arc] = value
        seen[arc] = True
    np.fill_diagonal(costs, 0)
    order = [index[text] for text in labels]
    costs = costs[np.ix_(order, order)]
    if blanks.is_triangle(costs):
        return Costs(blanks.mirror(costs, sheet.notes), unit)
    cause = f"{quoted(respelt)} names no stop, and " if respelt else ""
    costs = blanks.close_roads(costs, stops, closed_roads, lambda *_: cause, sheet.notes)
    return Costs(costs, unit)


def _parse(
    sheet: Sheet, instance: Instance, overrides: ColumnOverrides, closed_roads: bool
) -> Costs:
    """Read the costs in the order of the stops' table, trying the surest layouts first."""
    stops = StopRows(instance, sheet.notes)
    columns = from_to_list.list_columns(sheet, stops, overrides)
    if not columns:
        for search in layouts.by_one_side, layouts.by_both_sides, layouts.by_shape:
            if layout := search(sheet, stops):
                matrix = _from_matrix(sheet, layout, stops, closed_roads)
                return Costs(matrix, layouts.unit_above(sheet, stops))
    if not columns and stops.size > 2 and (columns := from_to_list.three_columns(sheet)):
        if len(columns[0].rows) < stops.size * (stops.size - 1) / 2:
            columns = None
        sheet.notes.append("took the three columns for from, to and cost")
    if not columns:
        raise layouts.no_layout(sheet, stops)
    return _from_list(sheet, columns, stops, overrides, closed_roads)


def _likeness(sheet: Sheet, instance: Instance, overrides: ColumnOverrides) -> tuple[int, ...]:
    """Rate a sheet as a matrix. Any may be one, but stops in a row or the right width help."""
    stops = StopRows(instance, [])
    tops = [Labels(row.cells) for row in sheet.rows[:5]]
    named = max((labels.count(key) for labels in tops for key in stops.keys), default=0)
    listed = from_to_list.list_columns(sheet, stops, overrides) is not None
    width = layouts.width_of(sheet.rows, sheet.left)
    diagonal = any(
        all(
            layouts.is_void(row[sheet.left + beside + k])
            for k, row in enumerate(sheet.rows[above:])
        )
        for above in (0, 1)
        for beside in (0, 1)
    )
    return 0, listed or 2 * named > instance.nodes, diagonal and width >= instance.nodes - 1, width


def _npy(data: bytes, instance: Instance, closed_roads: bool) -> Floats:
    try:
        stored = np.lib.format.read_array(io.BytesIO(data), allow_pickle=False)
    except Exception:  # a damaged header fails in many ways
        raise ValueError("a damaged .npy file, or not one of numbers") from None
    if stored.shape != instance.distances.shape:
        raise ValueError(
            f"the shape is {stored.shape}, but {instance.name} has {instance.nodes} nodes"
        )
    costs = checks.floats("costs", stored).copy()
    np.fill_diagonal(costs, 0)
    return checks.cost_values("costs", costs, closed_roads=closed_roads)


def _kind(path: str, data: bytes) -> str:
    """Tell "npy" and "json" from a "sheet"."""
    start = data[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    if path.lower().endswith(".npy") or start.startswith(b"\x93NUMPY"):
        return "npy"
    if path.lower().endswith(".json") or re.match(rb'\s*((\[\s*)?\{\s*"|\[\s*\[)', start):
        return "json"
    return "sheet"


def open_costs(path: PathLike, dialect: Dialect) -> File:
    watch = SizeWatch(dialect, long=True)
    name = os.fspath(path)
    return File.read(
        path, lambda chunks: watch(chunks) if _kind(name, chunks[0]) == "sheet" else None
    )


def sheets_in(file: File, dialect: Dialect) -> list[Sheet]:
    return every_sheet(file, dialect) if _kind(file.path, file.data) == "sheet" else []


def _in_table_order(
    file: File,
    instance: Instance,
    dialect: Dialect,
    overrides: ColumnOverrides,
    closed_roads: bool,
) -> Costs:
    kind = _kind(file.path, file.data)
    if kind == "sheet":
        parse = partial(_parse, instance=instance, overrides=overrides, closed_roads=closed_roads)
        likeness = partial(_likeness, instance=instance, overrides=overrides)
        return read_sheet(file, dialect, Reader(parse, likeness, long=True))
    notes = list[str]()
    with error_prefix(file.path):
        if kind == "npy":
            return Costs(_npy(file.data, instance, closed_roads))
        stops = StopRows(instance, notes)
        text = decode(file.data, dialect.encoding)
        costs, unit = read_answer(text, stops, overrides.headings.get("cost"), notes)
        stops.in_table_order()
        costs = blanks.close_roads(costs, stops, closed_roads, lambda *_: "", notes)
    warn_of_guesses(file.path, notes)
    return Costs(costs, unit)


def _refuse_free_stops(matrix: Floats, instance: Instance) -> None:
    """Refuse a stop at no cost from and to all others, unless they all do share one place."""
    dear = (matrix > 0) & (matrix < np.inf)
    is_free = ~dear.any(axis=0) & ~dear.any(axis=1) & (matrix < np.inf).all(axis=0)
    points = instance.coordinates
    if is_free.any() and (points is None or np.ptp(points, axis=0).any()):
        node = int(is_free.argmax())
        name = quoted(instance.names[node]) if instance.names else f"node {node}"
        more = f" and {is_free.sum() - 1} more stops" if is_free.sum() > 1 else ""
        hint = "" if node or more else "; for routes that need not return, zero only its column"
        raise ValueError(
            f"every cost to and from {name}{more} is zero, as when a place was not found{hint}"
        )


def read_costs(
    file: File,
    instance: Instance,
    dialect: Dialect,
    overrides: ColumnOverrides,
    units: UnitOptions,
    *,
    closed_roads: bool,
) -> Costs:
    rows = instance.origin.rows_by_node(instance.nodes)
    matrix, unit = _in_table_order(file, instance, dialect, overrides, closed_roads)
    matrix = matrix[np.ix_(rows, rows)]
    with error_prefix(file.path):
        _refuse_free_stops(matrix, instance)
    return units.apply(Costs(matrix, unit), file.path)
