"""Costs between the stops, from any kind of file. A row is where one leaves."""

import io
import re
from functools import partial
from itertools import product

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.messages import error_prefix, quoted
from dvrp.formats.text import File, decode, warn_of_guesses
from dvrp.problem.instance import Instance
from dvrp_fleet.costs.blanks import close_roads, is_triangle, mirror
from dvrp_fleet.costs.cells import cost_in, has_clocks
from dvrp_fleet.costs.from_to_list import list_columns, read_list, three_columns
from dvrp_fleet.costs.labels import Labels, StopRows
from dvrp_fleet.costs.layouts import (
    Layout,
    by_both_sides,
    by_one_side,
    by_shape,
    is_void,
    no_layout,
    unit_above,
    width_of,
)
from dvrp_fleet.costs.routing_json import read_answer
from dvrp_fleet.options import Options
from dvrp_fleet.sheets.read import read_sheet
from dvrp_fleet.sheets.sheet import Sheet
from dvrp_fleet.units import Costs, in_users_unit


def _read_matrix(sheet: Sheet, layout: Layout, stops: StopRows, clocks: bool) -> Floats:
    """Read the cells of a layout. A triangle is mirrored, and a few blanks close their roads."""
    rows = [sheet.rows[k] for k in layout.rows]
    columns, closed_roads = layout.columns, stops.options.closed_roads
    costs = np.zeros((stops.size, stops.size))
    for tail, (row, own) in enumerate(zip(rows, columns, strict=True)):
        # Nobody drives the diagonal, so it may hold anything.
        costs[tail] = [
            0.0 if k == own else cost_in(sheet, row, k, closed_roads, clocks) for k in columns
        ]
    # Without labels or a clear diagonal, a blank may as well be a cell that has slipped.
    is_aligned = layout.labelled or all(is_void(r[k]) for r, k in zip(rows, columns, strict=True))
    if is_aligned and is_triangle(costs):
        return mirror(costs, stops)
    places = []
    for tail in np.flatnonzero(np.isnan(costs).any(axis=1))[:1000]:
        places.append(sheet.place(rows[tail], columns[np.isnan(costs[tail]).argmax()]))
        if rows[tail].width <= max(columns) or not is_aligned:
            raise ValueError(f"{places[-1]}: the number is missing")
    return close_roads(costs, stops, f"{places[0]}: ") if places else costs


def _parse(instance: Instance, options: Options, sheet: Sheet) -> list[Costs]:
    """Read the costs in the order of the stops' table, trying the surest layouts first."""
    stops = StopRows(instance, options, sheet.notes)
    if columns := list_columns(sheet, stops):
        return read_list(sheet, columns, stops)
    for search in by_one_side, by_both_sides, by_shape:
        if layout := search(sheet, stops):
            ends = sheet.rows[min(layout.rows)], sheet.rows[max(layout.rows)]  # of any triangle
            clocks = has_clocks(row[k] for row in ends for k in layout.columns)
            unit = "s" if clocks else unit_above(sheet, stops)
            return [Costs(_read_matrix(sheet, layout, stops, clocks), unit)]
    if columns := three_columns(sheet, stops):
        return read_list(sheet, columns, stops)
    raise no_layout(sheet, stops)


def _likeness(stops: StopRows, sheet: Sheet) -> tuple[int, ...]:
    """Rate a sheet as a matrix. Any may be one, but stops in a row or the right width help."""
    tops = [Labels(row.cells) for row in sheet.rows[:5]]
    named = max((labels.count(key) for labels in tops for key in stops.keys), default=0)
    is_labelled = 2 * named > stops.size or list_columns(sheet, stops) is not None
    width = width_of(sheet.rows, sheet.left)
    has_diagonal = any(
        all(is_void(row[sheet.left + beside + k]) for k, row in enumerate(sheet.rows[above:]))
        for above, beside in product((0, 1), repeat=2)
    )
    return 0, is_labelled, has_diagonal and width >= stops.size - 1, width


def _npy(data: bytes, instance: Instance, closed_roads: bool) -> Floats:
    """Read numpy's own format, which must have the instance's shape."""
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


def kind_of(file: File) -> str:
    """Tell "npy" and "json" from a "sheet"."""
    start = file.data[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    if file.path.lower().endswith(".npy") or start.startswith(b"\x93NUMPY"):
        return "npy"
    is_json = file.path.lower().endswith(".json") or re.match(
        rb'\s*((\[\s*)?\{\s*"|\[\s*\[)', start
    )
    return "json" if is_json else "sheet"


def _stop(instance: Instance, node: int) -> str:
    return quoted(instance.names[node]) if instance.names else f"node {node}"


def refuse_missing_hours(states: list[Costs], instance: Instance) -> None:
    """Refuse a road that is free at one time and not at another: a 0 stands for no measurement."""
    is_paid = np.zeros(instance.distances.shape, bool)
    for costs in states:
        is_paid |= (costs.matrix > 0) & (costs.matrix < np.inf)
    for costs in states:
        if len(missing := np.argwhere(is_paid & (costs.matrix == 0))):
            tail, head = (_stop(instance, node) for node in missing[0])
            raise ValueError(
                f"the cost from {tail} to {head} is 0 at {costs.name}, but not at "
                f"other times, so it is taken as missing ({len(missing)} such): give its cost"
            )


def _refuse_free_stops(matrix: Floats, instance: Instance) -> None:
    """Refuse a stop at no cost from and to all others, unless they all do share one place."""
    paid = (matrix > 0) & (matrix < np.inf)
    is_free = ~paid.any(axis=0) & ~paid.any(axis=1) & (matrix < np.inf).all(axis=0)
    points = instance.coordinates
    if is_free.any() and (points is None or np.ptp(points, axis=0).any()):
        node = int(is_free.argmax())
        name = _stop(instance, node)
        more = f" and {is_free.sum() - 1} more stops" if is_free.sum() > 1 else ""
        hint = "" if node or more else "; for routes that need not return, zero only its column"
        raise ValueError(
            f"every cost to and from {name}{more} is zero, as when a place was not found{hint}"
        )


def read_costs(file: File, instance: Instance, options: Options) -> list[Costs]:
    """Read a file's one matrix, or that of each of its times."""
    stops = StopRows(instance, options, [])
    with error_prefix(file.path):
        if kind_of(file) == "npy":
            states = [Costs(_npy(file.data, instance, options.closed_roads))]
        elif kind_of(file) == "json":
            states = [read_answer(decode(file.data, options.encoding), stops)]
            warn_of_guesses(file.path, stops.notes)
        else:
            parse = partial(_parse, instance, options)
            states = read_sheet(file, options, parse, partial(_likeness, stops), long=True)
        rows = instance.origin.rows_by_node(instance.nodes)
        states = [c._replace(matrix=c.matrix[np.ix_(rows, rows)], path=file.path) for c in states]
        refuse_missing_hours(states, instance)
        for costs in states:
            _refuse_free_stops(costs.matrix, instance)
        return [in_users_unit(costs, options) for costs in states]


def only_state(states: list[Costs]) -> Costs:
    if len(states) > 1:
        raise ValueError(f"{states[0].path} has {len(states)} times, and one is needed here")
    return states[0]
