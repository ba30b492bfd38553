"""Which column of a list holds the costs. Only a heading can say so, and else the user must."""

import re

from dvrp_fleet.costs.cells import has_clocks
from dvrp_fleet.costs.labels import StopRows
from dvrp_fleet.sheets.columns import Column, column_option, listing, words
from dvrp_fleet.sheets.sheet import label

TIMES = "cost duration time minutes min mins seconds sec secs hours hrs"
_SAYS_TIME = f"{TIMES} costs times traveltime tt kosten fahrzeit dauer minuten tiempo duree temps"
_SAYS_LENGTH = "distance dist length km kilometres kilometers meters metres miles entfernung"
# A plain heading has no words but those and these. So toll_cost and max_time are not plain.
_QUALIFIERS = (
    "travel trip trips drive driving journey route road car total agg mean average avg median "
    "typical usual measured estimated expected congested traffic in of p s m h mi"
)
_PLAIN = set(f"{_SAYS_TIME} {_SAYS_LENGTH} {_QUALIFIERS}".split())
# With one of these in its heading, even the only column is no cost.
_DERIVED = re.compile(
    r"\b(speeds?|velocity|[km]ph|kmh|(km|mi|miles|m) (h|hr|hour|s)|per|delays?|deviation|std|sd"
    r"|stdev|variance|count|samples|observations|index|ratio|wait|waiting|service"
    r"|departure|arrival)\b"
)
# Nor is it with one of these, unless it also names a cost, as in "mean time of trips".
_AMOUNTS = "trips rides journeys passengers vehicles flow volume demand capacity lanes id no n"


def is_something_else(column: Column) -> bool:
    """Tell whether a heading names a speed, a count or another thing that is no cost."""
    is_amount = column.says(_AMOUNTS) and not column.says(f"{_SAYS_TIME} {_SAYS_LENGTH}")
    return is_amount or bool(_DERIVED.search(" ".join(words(column.heading))))


def _is_plain(column: Column, others: list[Column]) -> bool:
    """Tell whether a heading names a cost and nothing more. A first "min" may be a minimum."""
    first, *rest = words(column.heading) or [""]
    is_minimum = first == "min" and (rest or any(c.says("mean avg median max") for c in others))
    return column.words <= _PLAIN and not is_minimum and not is_something_else(column)


def not_a_cost(columns: list[Column]) -> ValueError:
    return ValueError(
        f"no heading among {listing(columns)} says plainly that it is the travel time, length or "
        f"cost. Give {column_option('cost')} if one is; speeds cannot be read"
    )


def _named(others: list[Column], numeric: list[Column]) -> list[Column]:
    """Pick the plain columns of times. Lengths count only if no column may be the time."""
    for vocabulary in _SAYS_TIME, _SAYS_LENGTH:
        said = [column for column in others if column.says(vocabulary)]
        plain = [
            column for column in said if _is_plain(column, others) and any(map(label, column.cells))
        ]
        if plain or any(column in numeric for column in said):
            return plain
    return []


def cost_column(others: list[Column], varied: list[Column], stops: StopRows) -> Column:
    """Find the cost among the `others`, which are neither a road's ends nor its time.

    If some numbers change with the time, the cost must be among those `varied` ones.
    """
    numeric = [c for c in others if c.heading and (c.numeric or has_clocks(c.cells))]
    named = _named(others, numeric)
    found = named
    if not named and len(numeric) == 1 and not is_something_else(numeric[0]):
        found = numeric
    elif any(column in varied for column in numeric):
        found = [column for column in named if column in varied]
    if not found:
        raise not_a_cost(others)
    if len(found) > 1:
        raise ValueError(f"which of {listing(found)} is the cost? Give {column_option('cost')}")
    if rest := [column for column in others if column not in found]:
        stops.notes.append(f"took {found[0]} for cost; passed over {listing(rest)}")
    elif not named:
        stops.notes.append(f"took {found[0]} for cost")
    return found[0]
