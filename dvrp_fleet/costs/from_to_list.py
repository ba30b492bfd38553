"""Costs as a list, with a row for each pair of stops: from, to, and a cost or one for each time."""

import math
import re

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.messages import quoted
from dvrp_fleet.costs.blanks import close_roads, is_triangle, mirror
from dvrp_fleet.costs.cells import cost_in, has_clocks
from dvrp_fleet.costs.cost_column import TIMES, cost_column, is_something_else, not_a_cost
from dvrp_fleet.costs.labels import Labels, StopRows, normalised
from dvrp_fleet.costs.layouts import describe_mismatch, width_of
from dvrp_fleet.costs.list_states import State, gaps, states_in
from dvrp_fleet.costs.time_columns import MOMENTS, hour_columns, time_columns, time_of, varying
from dvrp_fleet.options import COST_ROLES, Options
from dvrp_fleet.sheets.columns import (
    Column,
    chosen_columns,
    column_option,
    columns_under,
    stem,
)
from dvrp_fleet.sheets.sheet import Sheet, is_number, label
from dvrp_fleet.units import Costs, unit_in

Pairs = list[tuple[str, str]]  # the labels of each row's two ends
_FROM = "from origin orig source src start von de origine origen sourceid originid fromid"
_TO = "to destination dest target dst end nach vers dstid destid destinationid toid"
_NOT_FROM, _NOT_TO = (f"{other} {TIMES} {MOMENTS}" for other in (_TO, _FROM))


def _ends(columns: list[Column], options: Options) -> list[list[Column]]:
    """List the columns that may say where a road starts, and those that may say where it ends."""
    chosen = chosen_columns(columns, options, ["from", "to"])
    return [
        [chosen[role]]
        if role in chosen
        else [c for c in columns if c.says(own) and not c.says(other) and not time_of(c)]
        for role, own, other in (("from", _FROM, _NOT_FROM), ("to", _TO, _NOT_TO))
    ]


def list_columns(sheet: Sheet, stops: StopRows) -> list[Column] | None:
    """Find the columns under a header that has from and to, if there is one."""
    options = stops.options
    named = {stem(str(options.columns[role])) for role in ("from", "to") if role in options.columns}
    for top, header in enumerate(sheet.rows[:50]):
        bare = columns_under(header, [], sheet, options.ignore)
        worded = [column for column in bare if not is_number(column.heading)]
        has_ends = named & set(map(stem, header.cells)) if named else all(_ends(worded, options))
        if len(bare) < 3 or (worded != bare and not (has_ends and len(bare) > 3)):
            continue  # numbers head only columns of hours
        labels = Labels(column.heading for column in worded)
        if any(2 * labels.count(key) > stops.size for key in stops.keys):
            return None  # a matrix, though its stops may be called Start and North End
        if has_ends:
            rows = [row for row in sheet.rows[top + 1 :] if sum(c != "" for c in row.cells) > 2]
            return columns_under(header, rows, sheet, options.ignore)  # without any footer
    return None


def three_columns(sheet: Sheet, stops: StopRows) -> list[Column] | None:
    """Take three columns for from, to and cost, whatever their header, if they are long enough."""
    rows = [row for row in sheet.rows if len(row.cells) > sheet.left + 1]
    headings = list(COST_ROLES)
    if rows and not is_number(first := rows[0][sheet.left + 2]) and not has_clocks([first]):
        headings[2] = label(first) or "cost"  # it may name a unit, or something else
        rows = rows[1:]
    if width_of(rows, sheet.left) != 3 or not 3 <= math.comb(stops.size, 2) <= len(rows):
        return None
    stops.notes.append("took the three columns for from, to and cost")
    return [Column(sheet.left + k, text, rows, sheet) for k, text in enumerate(headings)]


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


def _states(others: list[Column], pairs: Pairs, stops: StopRows) -> list[State]:
    """Find the list's states among the columns that are not a road's ends.

    Their times stand in columns of their own, or in the headings of several columns of costs.
    """
    varied = varying(others, pairs)
    times = time_columns(others, varied, stops.options)
    others = [column for column in others if column not in times]
    if chosen := chosen_columns(others, stops.options, ["cost"]):
        return states_in(times, [chosen["cost"]])
    if by_hour := hour_columns(others):
        if any(map(is_something_else, by_hour)):
            raise not_a_cost(by_hour)
        stops.notes += [f"passed over {column}" for column in others if column not in by_hour]
        return states_in(times, by_hour)
    return states_in(times, [cost_column(others, varied if times else [], stops)])


def _matrix(state: State, pairs: Pairs, labels: list[str], stops: StopRows, clocks: bool) -> Floats:
    """Fill in one state's costs, in the order of the stops' `labels`. A blank is NaN."""
    sheet = state.cost.sheet
    index = {text: k for k, text in enumerate(dict.fromkeys(labels))}
    costs = np.full((len(index), len(index)), np.nan)
    seen = np.zeros(costs.shape, bool)
    for number in state.rows:
        (tail, head), row = pairs[number], state.cost.rows[number]
        if tail == head or tail not in index or head not in index:
            continue
        arc = index[tail], index[head]
        value = cost_in(sheet, row, state.cost.index, stops.options.closed_roads, clocks)
        if seen[arc] and not np.array_equal(costs[arc], value, equal_nan=True):
            raise ValueError(
                f"{sheet.place(row)}: a second, different cost from {quoted(tail)} to "
                f"{quoted(head)}; remove it, or tell their times by {column_option('hour')}"
            )
        costs[arc] = value
        seen[arc] = True
    np.fill_diagonal(costs, 0)
    order = [index[text] for text in labels]
    return costs[np.ix_(order, order)]


def read_list(sheet: Sheet, columns: list[Column], stops: StopRows) -> list[Costs]:
    """Read the costs at each time, or the only ones."""
    starts, ends = _ends(columns, stops.options)
    tails, heads, labels = _matched(starts, ends, stops)
    pairs = list(zip(tails, heads, strict=True))
    known = set(labels)
    for (tail, head), row in zip(pairs, columns[0].rows, strict=True):
        is_long = len(row.cells) > columns[-1].index + 1 and not stops.options.ignore
        if is_long and tail != head and {tail, head} <= known:
            raise ValueError(f"{sheet.place(row)}: more cells than headings")
    # A label that stands on one side only may be a stop's, under another spelling.
    strays = sorted((set(tails) ^ set(heads)) - known)
    cause = f"{quoted(strays[0])} names no stop, and " if strays else ""
    states = _states([column for column in columns if column not in starts + ends], pairs, stops)
    stops.notes += gaps(states)
    may_mirror = len(states) == 1 or set(pairs).isdisjoint((b, a) for a, b in pairs if a != b)
    clocks = any(has_clocks(column.cells) for column in {state.cost for state in states})
    found = []
    for state in states:
        costs = _matrix(state, pairs, labels, stops, clocks)
        if may_mirror and is_triangle(costs):
            costs = mirror(costs, stops)
        blanks = np.argwhere(np.isnan(costs))
        if len(states) > 1 and len(blanks):  # it was not measured, so it is no closed road
            road = stops.road(*blanks[0])
            raise ValueError(f"{cause}no cost {road} at {state.when} ({len(blanks)} missing)")
        unit = unit_in(re.sub(r"(?i)^(hour|hr?)\W?_?\d+|[ap]\.m\.", "", state.cost.heading))
        found.append(Costs(close_roads(costs, stops, cause), "s" if clocks else unit, state.when))
    return found
