"""Which column of a list holds the costs. Only a heading can say so, and else the user must."""

import re

from dvrp.fleet.costs.cells import has_clocks
from dvrp.fleet.costs.labels import StopRows
from dvrp.fleet.sheets.columns import Column, column_option, listing, words

TIMES = "cost duration time minutes min mins seconds sec secs hours hrs"
_SAYS_TIME = f"{TIMES} costs times traveltime tt kosten fahrzeit dauer minuten tiempo duree temps"
_SAYS_LENGTH = "distance dist length km kilometres kilometers meters metres miles entfernung"
# Patterns over a heading's words. With one of these a column is no cost, whatever else it says.
_DERIVED = (
    r"speeds?|velocity|[km]ph|kmh|(km|mi|miles|m) (per )?(h|hr|hour|s)|delays?|deviation|std|sd"
    r"|stdev|variance|geometric|count|samples|observations|index|ratio|wait|waiting|service"
)
# These are no cost unless the heading also names one, as in "mean time of trips".
_AMOUNTS = "trips rides journeys passengers vehicles flow volume demand capacity lanes id no n"
# A bound on the cost stands for it only if it is the one column. A final "min" means minutes.
_BOUNDS = r"free|freeflow|max|maximum|minimum|lower|upper|^min \w+"


def _says(pattern: str, column: Column) -> bool:
    return bool(re.search(rf"\b({pattern})\b", " ".join(words(column.heading))))


def is_something_else(column: Column) -> bool:
    """Tell whether a heading names a speed, a count or another thing that is no cost."""
    is_amount = column.says(_AMOUNTS) and not column.says(f"{_SAYS_TIME} {_SAYS_LENGTH}")
    return is_amount or _says(_DERIVED, column)


def not_a_cost(columns: list[Column]) -> ValueError:
    return ValueError(
        f"no heading among {listing(columns)} says plainly that it is the travel time, length or "
        f"cost. Give {column_option('cost')} if one is; speeds cannot be read"
    )


def _named(numeric: list[Column]) -> list[Column]:
    """Pick the columns that say that they are the time, or else the length."""
    said = [c for c in numeric if c.says(_SAYS_TIME)] or [
        c for c in numeric if c.says(_SAYS_LENGTH)
    ]
    if any(column.says("mean average avg median max") for column in numeric):
        said = [column for column in said if column.words != {"min"}]  # it is a minimum
    return [c for c in said if not is_something_else(c) and not _says(_BOUNDS, c)]


def cost_column(others: list[Column], varied: list[Column], stops: StopRows) -> Column:
    """Find the cost among the `others`, which are neither a road's ends nor its time.

    If some numbers change with the time, the cost must be among those `varied` ones.
    """
    numeric = [c for c in others if c.heading and (c.numeric or has_clocks(c.labels))]
    named = _named(numeric)
    found = named
    if len(numeric) == 1 and not is_something_else(numeric[0]):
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
