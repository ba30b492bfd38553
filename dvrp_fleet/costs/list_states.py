"""Splitting a list of costs by the hour into the states of the traffic, in order of time."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from dvrp_fleet.costs.moments import as_hours, in_order
from dvrp_fleet.costs.time_columns import coarseness, time_of
from dvrp_fleet.sheets.columns import Column
from dvrp_fleet.units import clock


class State(NamedTuple):
    """The costs at one time: these `rows` of the list, in the column `cost`."""

    when: str  # as the file spells it, or nothing in a list without times
    rows: list[int]
    cost: Column


def _shown(column: Column, text: str) -> str:
    """Write a cell's time for the user: 8 as 08:00, and a clock without its zero seconds."""
    if text.isdecimal() and int(text) < 24 and coarseness(column) == (False, 0):
        return clock(3600 * int(text))
    return re.sub(r"(\d:\d\d):00$", r"\1", text)


def states_in(times: list[Column], costs: list[Column]) -> list[State]:
    """Split a list into its states, in order of time."""
    places = [(column.labels, in_order(column.labels)) for column in times]
    groups = defaultdict(list)
    for row in range(len(costs[0].rows)):
        groups[tuple(place[labels[row]] for labels, place in places)].append(row)
    # Columns of days come before the hours in the rows, and columns of hours after all.
    are_days = all((as_hours(time_of(cost) or "") or 0) % 24 == 0 for cost in costs)
    at = sum(coarseness(column) > (False, 1) or not are_days for column in times)
    states = {}
    for (key, rows), (place, cost) in product(groups.items(), enumerate(costs)):
        when = [_shown(column, column.labels[rows[0]]) for column in times]
        when[at:at] = [_shown(cost, cost.heading)] if len(costs) > 1 else []
        states[*key[:at], place, *key[at:]] = State(" ".join(when), rows, cost)
    return [states[key] for key in sorted(states)]


def gaps(states: list[State]) -> Iterator[str]:
    """Name each hour that a day lacks, if most days have it."""
    found = {state.when.rpartition(" ")[::2] for state in states if " " in state.when}
    days = {day for day, _ in found}
    for hour, count in sorted(Counter(hour for _, hour in found).items()):
        if ":" in hour and len(days) <= 2 * count < 2 * len(days):
            yield f"there are no costs for {min(d for d in days if (d, hour) not in found)} {hour}"
