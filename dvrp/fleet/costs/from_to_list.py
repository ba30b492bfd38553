"""Costs as a list, with a row for each pair of stops: from, to, cost."""

import math

import numpy as np

from dvrp._base.messages import quoted
from dvrp.fleet.costs.blanks import close_roads, cost_in, is_triangle, mirror
from dvrp.fleet.costs.labels import Labels, StopRows, normalised
from dvrp.fleet.costs.layouts import describe_mismatch, width_of
from dvrp.fleet.sheets.columns import (
    Column,
    chosen_columns,
    column_option,
    columns_under,
    listing,
    stem,
)
from dvrp.fleet.sheets.sheet import Sheet, is_number
from dvrp.fleet.units import Costs, unit_in
from dvrp.formats.options import COST_ROLES, Options

_FROM = "from origin orig source src start von de"
_TO = "to destination dest target dst end nach vers"
_TIMES = "cost duration time minutes min mins seconds sec secs hours hrs"


def _ends(columns: list[Column], options: Options) -> list[list[Column]]:
    """List the columns that may say where a road starts, and those that may say where it ends."""
    chosen = chosen_columns(columns, options, ["from", "to"])
    return [
        [chosen[role]]
        if role in chosen
        else [c for c in columns if c.says(own) and not c.says(other)]
        for role, own, other in (
            ("from", _FROM, f"{_TO} {_TIMES}"),
            ("to", _TO, f"{_FROM} {_TIMES}"),
        )
    ]


def list_columns(sheet: Sheet, stops: StopRows) -> list[Column] | None:
    """Find the columns under a header that has from and to, if there is one."""
    options = stops.options
    named = {stem(str(options.columns[role])) for role in ("from", "to") if role in options.columns}
    for top, header in enumerate(sheet.rows[:50]):
        bare = columns_under(header, [], sheet, options.ignore)
        if len(bare) < 3 or any(map(is_number, header.cells)):
            continue
        labels = Labels(header.cells)
        if any(2 * labels.count(key) > stops.size for key in stops.keys):
            return None  # a matrix, though its stops may be called Start and North End
        if named & set(map(stem, header.cells)) if named else all(_ends(bare, options)):
            return columns_under(header, sheet.rows[top + 1 :], sheet, options.ignore)
    return None


def three_columns(sheet: Sheet, stops: StopRows) -> list[Column] | None:
    """Take three columns for from, to and cost, whatever their header, if they are long enough."""
    rows = [row for row in sheet.rows if len(row.cells) > sheet.left + 1]
    rows = rows if rows and is_number(rows[0][sheet.left + 2]) else rows[1:]
    if width_of(rows, sheet.left) != 3 or not 3 <= math.comb(stops.size, 2) <= len(rows):
        return None
    stops.notes.append("took the three columns for from, to and cost")
    return [Column(sheet.left + k, role, rows, sheet) for k, role in enumerate(COST_ROLES)]


def _cost_column(others: list[Column], stops: StopRows) -> Column:
    if chosen := chosen_columns(others, stops.options, ["cost"]):
        return chosen["cost"]
    numeric = [column for column in others if column.numeric and column.heading]
    found = [c for c in numeric if c.says(_TIMES)] or [c for c in numeric if not c.says("id no")]
    if len(found) != 1:
        raise ValueError(
            f"which of {listing(found or others)} is the cost? Give {column_option('cost')}"
        )
    if len(others) > 1:
        rest = listing(column for column in others if column is not found[0])
        stops.notes.append(f"took {found[0]} for cost; passed over {rest}")
    return found[0]


def _matched(starts: list[Column], ends: list[Column], stops: StopRows) -> tuple[list[str], ...]:
    """Return the labels of each row's two ends, and each stop's label among those."""
    faults = []
    for start, end in zip(starts, ends, strict=False):
        # One column may have 1060, and the other 1060.0.
        known = set(start.labels)
        spellings = {normalised(text): text for text in dict.fromkeys(start.labels)}
        respelt = {text: spellings.get(normalised(text), text) for text in set(end.labels) - known}
        heads = [respelt.get(text, text) for text in end.labels]
        labels = Labels(dict.fromkeys(start.labels + heads))
        if places := stops.match(labels):
            return start.labels, heads, [labels.texts[place] for place in places]
        faults.append(describe_mismatch(labels, stops))
    raise ValueError([*faults, f"a list needs from and to: give {column_option('from')}"][0])


def read_list(sheet: Sheet, columns: list[Column], stops: StopRows) -> Costs:
    starts, ends = _ends(columns, stops.options)
    tails, heads, labels = _matched(starts, ends, stops)
    cost = _cost_column([column for column in columns if column not in starts + ends], stops)
    index = {text: k for k, text in enumerate(dict.fromkeys(labels))}
    costs = np.full((len(index), len(index)), np.nan)
    seen = np.zeros(costs.shape, bool)
    for tail, head, row in zip(tails, heads, cost.rows, strict=True):
        if tail == head or tail not in index or head not in index:
            continue
        if len(row.cells) > columns[-1].index + 1 and not stops.options.ignore:
            raise ValueError(f"{sheet.place(row)}: more cells than headings")
        arc = index[tail], index[head]
        value = cost_in(sheet, row, cost.index, stops.options.closed_roads)
        if seen[arc] and not np.array_equal(costs[arc], value, equal_nan=True):
            road = f"from {quoted(tail)} to {quoted(head)}"
            raise ValueError(f"{sheet.place(row)}: a second, different cost {road}")
        costs[arc] = value
        seen[arc] = True
    np.fill_diagonal(costs, 0)
    order = [index[text] for text in labels]
    costs = costs[np.ix_(order, order)]
    if is_triangle(costs):
        return Costs(mirror(costs, stops), unit_in(cost.heading))
    # A label that stands on one side only may be a stop's, under another spelling.
    strays = sorted((set(tails) ^ set(heads)) - index.keys())
    cause = f"{quoted(strays[0])} names no stop, and " if strays else ""
    return Costs(close_roads(costs, stops, cause), unit_in(cost.heading))
