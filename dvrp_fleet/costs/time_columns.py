"""Which columns of a list of costs tell the time, by their cells or by their headings."""

import re

from dvrp_fleet.costs.moments import as_hours, in_order
from dvrp_fleet.options import Options
from dvrp_fleet.sheets.columns import Column, chosen_columns, listing, words
from dvrp_fleet.units import UNITS

# What a heading says of a time, from the finest to the coarsest.
_CLOCK = "hod hour hr tod departure period slot bin timestamp datetime stunde uhrzeit heure hora"
_RANKS = [_CLOCK, "day dow weekday wochentag", "date datum fecha", "week", "month", "year"]
MOMENTS = " ".join(_RANKS)
_OTHER = "travel duration cost mean arrival arrive end until created updated"
_AROUND = {*UNITS, *_CLOCK.split(), "travel", "duration", "time", "cost", "mean", "at", "t", "tt"}


def time_of(column: Column) -> str | None:
    """Find the time in a heading such as 08:00, "8 am (min)" or hour_8."""
    parts = re.split(r"[\s_]+|(?<=[^\W\d])(?<!\d\w)(?=\d)", re.sub(r"[(\[].*", "", column.heading))
    text = " ".join(part for part in parts if part and part.casefold() not in _AROUND)
    return text if as_hours(text) is not None else None


def coarseness(column: Column) -> tuple[bool, int]:
    """Rank a column of times for sorting: whether it holds dates, and then its place in _RANKS."""
    is_dated = not column.numeric and abs(as_hours(column.labels[0]) or 0) > 7 * 24
    is_clock = column.says("time") or ":" in column.labels[0]
    ranks = [rank for rank, said in enumerate(_RANKS) if column.says(said)]
    return is_dated, 0 if is_clock else min(ranks, default=int(not column.numeric))


def varying(columns: list[Column], pairs: list[tuple[str, str]]) -> list[Column]:
    """Pick the columns that differ between two rows of one road."""
    if (roads := len(set(pairs))) == len(pairs):  # as in a plain list, which may be very long
        return []
    return [c for c in columns if len(set(zip(pairs, c.labels, strict=True))) > roads]


def time_columns(others: list[Column], varied: list[Column], options: Options) -> list[Column]:
    """Find those of the `varied` columns that tell the time, the coarsest first."""
    chosen = chosen_columns(others, options, ["hour", "cost"]) if varied else {}
    varied = [c for c in varied if c is chosen.get("hour") or not c.says(_OTHER)]
    varied = [column for column in varied if column is not chosen.get("cost")]
    for column in varied:
        if set(column.entries) == {"am", "pm"}:
            raise ValueError(f"{column} has am and pm: write them with the hours, as in 5 pm")
    found = [
        column
        for column in varied
        if column is chosen.get("hour")
        or column.says(MOMENTS)
        or (not column.numeric and as_hours(column.labels[0]) is not None)
    ]
    # A bare "time" is the cost, unless another column can be that.
    bare = [c for c in varied if words(c.heading) in (["time"], ["hours"], ["minute"])]
    if bare and any(c.says("travel duration cost minutes seconds") for c in others):
        found += [column for column in bare if column not in found]
    if len(found) == len(others):
        found = [column for column in found if column not in bare]
    return sorted(found, key=coarseness, reverse=True)


def hour_columns(others: list[Column]) -> list[Column]:
    """Find the columns of costs that are headed by their times, in order, if there are several."""
    times = {column: text for column in others if (text := time_of(column))}
    if len(times) < 2:
        return []
    for column in others:
        if re.search(r"^\d|\d:\d", column.heading):
            times.setdefault(column, column.heading)  # to be refused, and not passed over
    places = in_order(times.values())
    if len(set(places.values())) < len(times):
        raise ValueError(f"two of the columns {listing(times)} are for the same time")
    return sorted(times, key=lambda column: places[times[column]])
