"""Where a sheet holds the cost of each pair of stops, if it is a matrix."""

import re
from collections.abc import Callable
from typing import NamedTuple

from dvrp._base.messages import quoted
from dvrp_fleet.costs.labels import Labels, StopRows, normalised
from dvrp_fleet.sheets.columns import column_option
from dvrp_fleet.sheets.sheet import Cell, Row, Sheet, is_number, label
from dvrp_fleet.units import unit_in


class Layout(NamedTuple):
    """For each row of the stops' table: the place of its row in the sheet, and of its column."""

    rows: list[int]
    columns: list[int]
    labelled: bool = True  # on both sides, so that no cell can have slipped


def is_void(cell: Cell) -> bool:
    """Tell whether a cell would do on a diagonal."""
    return not is_number(cell) or not any(digit in str(cell) for digit in "123456789")


def by_both_sides(sheet: Sheet, stops: StopRows) -> Layout | None:
    """Look for a row and a column with every stop's label. Others are passed over."""
    if not stops.keys:
        return None
    headed = []
    for top, header in enumerate(sheet.rows[:50]):
        heads = Labels(header.cells)
        found = []
        for key in stops.keys:
            if columns := stops.fit(heads, key):
                if key in headed:
                    raise ValueError(f"{sheet.place(header)}: a second matrix; give each a file")
                headed.append(key)
                below = sheet.rows[top + 1 :]
                for column in sorted(set(range(len(header.cells) + 1)) - set(columns)):
                    if rows := stops.fit(Labels(row[column] for row in below), key):
                        found.append((key, Layout([top + 1 + k for k in rows], columns)))
                        break
        if found:
            width = len(header.cells) - sheet.left
            if len(below) == stops.size and width == stops.size + 1:  # they may be positions too
                square = (
                    Labels(header.cells[-stops.size :]),
                    Labels(row[sheet.left] for row in below),
                )
                for key in stops.positions(square[0]):
                    columns, rows = (labels.fit(key) for labels in square)
                    if columns and rows:
                        layout = [top + 1 + k for k in rows], [sheet.left + 1 + k for k in columns]
                        found.append((key, Layout(*layout)))
            return stops.choose(found, heads)
    return None


def _match_side(
    labels: Labels, stops: StopRows, place: Callable[[int], str], shape: str
) -> list[int]:
    """Find each stop among one side's labels, or name the cell that is at fault."""
    if places := stops.match(labels):
        return places
    key = stops.closest(labels)
    seen = set[str]()
    known = set(map(normalised, key.labels if key else ()))
    for index, text in enumerate(labels.texts):
        if normalised(text) not in known:
            raise ValueError(
                f"{place(index)}: {quoted(text)} names no stop; "
                f"a matrix without labels must be {stops.size} by {stops.size}, not {shape}"
            )
        if normalised(text) in seen:
            raise ValueError(f"{place(index)}: {quoted(text)} comes twice")
        seen.add(normalised(text))
    raise ValueError(describe_mismatch(labels, stops))


def describe_mismatch(labels: Labels, stops: StopRows) -> str:
    """Say why the labels do not fit the stops, by the stops' column that comes closest."""
    key = stops.closest(labels)
    if key is None or not labels.count(key):
        return "the labels name none of the stops"
    for text in key.labels:
        if (count := len(labels.of(text))) != 1:
            fault = "comes twice" if count else "is not among the labels"
            return f"the stop {quoted(text)} {fault}"
    return f"the labels in the stops' column {quoted(key.heading)} do not tell their places apart"


def _below_titles(sheet: Sheet, size: int) -> int:
    """Find the first row of a matrix of this `size`, past any short rows above it."""
    fewest = max(2, min(width_of(sheet.rows, sheet.left), size) - 1)
    top = 0
    while len(sheet.rows) - top > size and sum(c != "" for c in sheet.rows[top].cells) < fewest:
        top += 1
    return top


def width_of(rows: list[Row], left: int) -> int:
    return max((len(row.cells) - left for row in rows), default=0)


def by_one_side(sheet: Sheet, stops: StopRows) -> Layout | None:
    """Look for a square of another size, labelled on one side. Its diagonal must show."""
    rows, left = sheet.rows, sheet.left
    if not stops.keys:
        return None
    for beside in (1, 0):
        size = width_of(rows[-1:], left) - beside
        top = len(rows) - size
        if size == stops.size or size < 2 or top < 1 - beside:
            continue
        if not all(is_void(rows[top + k][left + beside + k]) for k in range(size)):
            continue
        if any(sum(c != "" for c in row.cells) >= size for row in rows[: top - 1 + beside]):
            continue  # more than a title stands above it
        cells = [row[left] for row in rows[top:]] if beside else rows[top - 1].cells[left:]
        labels = Labels(cells)
        if len(cells) == size and any(map(labels.count, stops.keys)):
            if places := stops.match(labels, by_position=False):
                return Layout([top + k for k in places], [left + beside + k for k in places], False)
            if size > stops.size:
                raise ValueError(describe_mismatch(labels, stops))
    return None


def _is_labelled(rows: list[Row], left: int) -> bool:
    """Tell whether a square's two edges are alike, and only its corner is no number."""
    above, beside = Labels(rows[0].cells[left + 1 :]), Labels(row[left] for row in rows[1:])
    corner = rows[0][left]
    diagonal = rows[1][left + 1]
    odd = not is_number(corner) and (is_number(diagonal) or not is_number(rows[1][left]))
    return odd and sorted(above.texts) == sorted(beside.texts) and len(rows) > 2


def by_shape(sheet: Sheet, stops: StopRows) -> Layout | None:
    """Look for a square of costs, with or without labels above it and before it."""
    size, left = stops.size, sheet.left
    rows = sheet.rows[_below_titles(sheet, size) :]
    width = width_of(rows[-size:], left)
    if len(rows) not in (size, size + 1) or width not in (size, size + 1):
        return None
    if len(rows) == width == size and _is_labelled(rows, left):  # so it lacks a stop
        return None
    body = rows[-size:]
    top = len(sheet.rows) - size
    first = left + width - size
    heads = tails = None
    shape = f"{len(rows)} rows of {width} cells"
    if len(rows) > size:
        header = rows[0]
        start = max(left, len(header.cells) - size)  # the corner cell may be left out
        labels = Labels(header[start + k] for k in range(size))
        heads = _match_side(labels, stops, lambda k: sheet.place(header, start + k), shape)
    if width > size:
        tails = _match_side(
            Labels(row[left] for row in body), stops, lambda k: sheet.place(body[k], left), shape
        )
    both = bool(heads and tails)
    heads = heads or tails or stops.in_table_order()
    return Layout([top + k for k in tails or heads], [first + k for k in heads], both)


def unit_above(sheet: Sheet, stops: StopRows) -> str:
    """Find the unit that a matrix names in its titles or its corner."""
    units = set()
    for row in sheet.rows[:50]:
        first, *others = (label(cell) for cell in row.cells if cell != "")
        if not any(first in key.labels for key in stops.keys) and (not others or row[sheet.left]):
            unit = unit_in(first)
            if unit != "h" or re.search(r"(^|[(\[]|\bin )h", first, re.I):  # not "rush hour"
                units.add(unit)
        if others:
            break
    units.discard("")
    return units.pop() if len(units) == 1 else ""


def no_layout(sheet: Sheet, stops: StopRows) -> ValueError:
    """Make the error for a sheet in which no layout was found, with the likeliest cause."""
    rows = sheet.rows[_below_titles(sheet, stops.size) :]
    sides = [Labels(row.cells) for row in rows[:1]] + [Labels(row[sheet.left] for row in rows)]
    fault = (
        f"{len(rows)} rows of up to {width_of(rows[-stops.size :], sheet.left)} cells, but the "
        f"instance has {stops.size} stops with the depot: a matrix needs that many of each beside "
        "any labels, or every stop's label"
    )
    for labels in sides:
        key = stops.closest(labels)
        if key and 2 * labels.count(key) > stops.size and not stops.fit(labels, key):
            fault = describe_mismatch(labels, stops)
            break
    if len(rows) > stops.size + 1:
        fault += (
            ". If this is a list with a row for each road, no heading says from and to: give "
            f"--column from=HEADING and {column_option('to')}"
        )
    return ValueError(fault)
