"""Which columns of a list of costs tell the time, and the order of its hours and dates."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import UTC, datetime
from itertools import product
from typing import NamedTuple

from dateutil.parser import parse as parse_date

from dvrp._base.messages import quoted
from dvrp.fleet.sheets.columns import Column, chosen_columns, listing, words
from dvrp.fleet.units import UNITS, clock, parse_clock
from dvrp.formats.options import Options

# What a heading says of a time, from the finest to the coarsest.
_CLOCK = "hod hour hr tod departure period slot bin timestamp datetime stunde uhrzeit heure hora"
_RANKS = [_CLOCK, "day dow weekday wochentag", "date datum fecha", "week", "month", "year"]
MOMENTS = " ".join(_RANKS)
_OTHER = "travel duration cost mean arrival arrive end until created updated"
_AROUND = {*UNITS, *_CLOCK.split(), "travel", "duration", "time", "cost", "mean", "at", "t", "tt"}
_TIME = r"(\d\d?)(?:[:.h]([0-5]\d))?(?::[0-5]\d)? ?(?:([ap]m)|h|uhr)?"
_ENDS_IN_TIME = re.compile(rf"(?:(.+?),?[ t])??{_TIME}(?: ?(?:-|\N{{EN DASH}}|to|bis) ?{_TIME})?")
_ENDS_IN_MONTH = r".*\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z.]* \d+"
_DAY_AND_MONTH = re.compile(r"(?<![\d/.-])(\d\d?)([/.-])(\d\d?)(?!\d)")
_MONDAY = datetime(2024, 1, 1)  # for what a text leaves out; its year has a 29 February


class State(NamedTuple):
    when: str  # as the file spells it, or nothing in a list without times
    rows: list[int]
    cost: Column


def _hours(text: str, day_first: bool = True) -> float | None:
    """Read a time, a date, a weekday or a span's start, as hours from any fixed moment."""
    with suppress(ValueError):
        return float(text.replace(",", "."))
    with suppress(ValueError, OverflowError):
        if (stated := datetime.fromisoformat(text.upper())).tzinfo:
            text = stated.astimezone(UTC).strftime("%Y-%m-%d %H:%M")
    day = re.sub(r"\b(tue|wed|thu)[a-z]*", r"\1", text.casefold().replace(".m.", "m"))
    day, hours = day.replace("noon", "12:00").replace("midnight", "0:00"), 0.0
    with suppress(ValueError, OverflowError):
        if (found := _ENDS_IN_TIME.fullmatch(day)) and not re.fullmatch(_ENDS_IN_MONTH, day):
            day, hour, minute, half, end, _, end_half = found.groups("")
            start = f"{hour}:{minute or '00'}{half or end_half}"
            hours = 24 if hour == "24" else parse_clock(start) / 3600
            if end_half and not half and int(hour) % 12 > int(end) % 12:  # as in 11-1pm
                hours = (hours + 12) % 24
        if day:
            day_first = day_first and not re.search(r"\d{4}[-/.]", day)
            date = parse_date(day, default=_MONDAY, dayfirst=day_first, ignoretz=True)
            hours += (date - _MONDAY).total_seconds() / 3600
        return hours if text else None
    return None


def _places(cells: Iterable[str]) -> dict[str, int]:
    """Number the texts in order of time. Names of periods, such as "AM peak", keep their order."""
    texts = {text: place for place, text in enumerate(dict.fromkeys(cells))}
    if all(text[:1].isalpha() and _hours(text) is None for text in texts):
        return texts
    for text in (text for text in texts if _hours(text) is None):
        raise ValueError(f"{quoted(text)} is no hour or date, such as 8, 17:30 or 2025-03-03 08:00")
    dates = [found for found in map(_DAY_AND_MONTH.search, sorted(texts)) if found]
    day_first = any(int(one[1]) > 12 or one[2] == "." for one in dates)
    month_first = not day_first and any(int(one[3]) > 12 for one in dates)
    orders = []
    for reading in {not month_first, day_first}:
        hours = {text: _hours(text, reading) or 0.0 for text in texts}
        places = {value: place for place, value in enumerate(sorted(set(hours.values())))}
        orders.append({text: places[hours[text]] for text in texts})
    if orders[0] != orders[-1]:
        example = quoted(dates[-1].string)
        raise ValueError(f"{example} may start with its day or its month: write it as 2025-03-04")
    return orders[0]


def time_of(column: Column) -> str | None:
    """Find the time in a heading such as 08:00, "8 am (min)" or hour_8."""
    parts = re.split(r"[\s_]+|(?<=[^\W\d])(?<!\d\w)(?=\d)", re.sub(r"[(\[].*", "", column.heading))
    text = " ".join(part for part in parts if part and part.casefold() not in _AROUND)
    return text if _hours(text) is not None else None


def _coarseness(column: Column) -> tuple[bool, int]:
    is_dated = not column.numeric and abs(_hours(column.labels[0]) or 0) > 7 * 24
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
    for column in (column for column in varied if set(column.entries) == {"am", "pm"}):
        raise ValueError(f"{column} has am and pm: write them with the hours, as in 5 pm")
    found = [
        column
        for column in varied
        if column is chosen.get("hour")
        or column.says(MOMENTS)
        or (not column.numeric and _hours(column.labels[0]) is not None)
    ]
    # A bare "time" is the cost, unless another column can be that.
    bare = [c for c in varied if words(c.heading) in (["time"], ["hours"], ["minute"])]
    if bare and any(c.says("travel duration cost minutes seconds") for c in others):
        found += [column for column in bare if column not in found]
    if len(found) == len(others):
        found = [column for column in found if column not in bare]
    return sorted(found, key=_coarseness, reverse=True)


def hour_columns(others: list[Column]) -> list[Column]:
    """Find the columns of costs that are headed by their times, in order, if there are several."""
    times = {column: text for column in others if (text := time_of(column))}
    if len(times) < 2:
        return []
    for column in others:
        if re.search(r"^\d|\d:\d", column.heading):
            times.setdefault(column, column.heading)  # to be refused, and not passed over
    places = _places(times.values())
    if len(set(places.values())) < len(times):
        raise ValueError(f"two of the columns {listing(times)} are for the same time")
    return sorted(times, key=lambda column: places[times[column]])


def _shown(column: Column, text: str) -> str:
    if text.isdecimal() and int(text) < 24 and _coarseness(column) == (False, 0):
        return clock(3600 * int(text))
    return re.sub(r"(\d:\d\d):00$", r"\1", text)


def states_in(times: list[Column], costs: list[Column]) -> list[State]:
    """Split a list into its states, in order of time."""
    places = [(column.labels, _places(column.labels)) for column in times]
    groups = defaultdict(list)
    for row in range(len(costs[0].rows)):
        groups[tuple(place[labels[row]] for labels, place in places)].append(row)
    # Columns of days come before the hours in the rows, and columns of hours after all.
    are_days = all((_hours(time_of(cost) or "") or 0) % 24 == 0 for cost in costs)
    at = sum(_coarseness(column) > (False, 1) or not are_days for column in times)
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
