"""Reading hours, dates and weekdays as people write them, and putting them in order of time."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime

from dateutil.parser import parse as parse_date

from dvrp._base.messages import quoted
from dvrp_fleet.units import parse_clock

_TIME = r"(\d\d?)(?:[:.h]([0-5]\d))?(?::[0-5]\d)? ?(?:([ap]m)|h|uhr)?"
_ENDS_IN_TIME = re.compile(rf"(?:(.+?),?[ t])??{_TIME}(?: ?(?:-|\N{{EN DASH}}|to|bis) ?{_TIME})?")
_ENDS_IN_MONTH = r".*\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z.]* \d+"
_DAY_AND_MONTH = re.compile(r"(?<![\d/.-])(\d\d?)([/.-])(\d\d?)(?!\d)")
_MONDAY = datetime(2024, 1, 1)  # for what a text leaves out; its year has a 29 February


def _day_and_hours(text: str) -> tuple[str, float]:
    """Split a text into its day, if any, and the hours of the time or span at its end, if any."""
    found = _ENDS_IN_TIME.fullmatch(text)
    if not found or re.fullmatch(_ENDS_IN_MONTH, text):
        return text, 0.0
    day, hour, minute, half, end, _, end_half = found.groups("")
    hours = 24 if hour == "24" else parse_clock(f"{hour}:{minute or '00'}{half or end_half}") / 3600
    if end_half and not half and int(hour) % 12 > int(end) % 12:  # as in 11-1pm
        hours = (hours + 12) % 24
    return day, hours


def as_hours(text: str, day_first: bool = True) -> float | None:
    """Read a time, a date, a weekday or a span's start, as hours from a fixed moment.

    It is None if the text is none of those. `day_first` says how to read a date such as 03/04.
    """
    with suppress(ValueError):
        return float(text.replace(",", "."))
    with suppress(ValueError, OverflowError):
        stated = datetime.fromisoformat(text.upper())
        if stated.tzinfo:
            text = stated.astimezone(UTC).strftime("%Y-%m-%d %H:%M")
    plain = re.sub(r"\b(tue|wed|thu)[a-z]*", r"\1", text.casefold().replace(".m.", "m"))
    with suppress(ValueError, OverflowError):
        day, hours = _day_and_hours(plain.replace("noon", "12:00").replace("midnight", "0:00"))
        if day:
            day_first = day_first and not re.search(r"\d{4}[-/.]", day)
            date = parse_date(day, default=_MONDAY, dayfirst=day_first, ignoretz=True)
            hours += (date - _MONDAY).total_seconds() / 3600
        return hours if text else None
    return None


def _ranks(texts: list[str], day_first: bool) -> dict[str, int]:
    """Number the texts in order of time, by one way to read dates. Equal times share a number."""
    hours = {text: as_hours(text, day_first) or 0.0 for text in texts}
    rank_of = {value: rank for rank, value in enumerate(sorted(set(hours.values())))}
    return {text: rank_of[hours[text]] for text in texts}


def in_order(cells: Iterable[str]) -> dict[str, int]:
    """Number the texts in order of time. Names of periods, such as "AM peak", keep their order.

    If it is unclear whether dates start with the day, both readings must give the same order.
    """
    texts = list(dict.fromkeys(cells))
    unread = [text for text in texts if as_hours(text) is None]
    if unread == texts and all(text[:1].isalpha() for text in texts):
        return {text: rank for rank, text in enumerate(texts)}
    if unread:
        raise ValueError(
            f"{quoted(unread[0])} is no hour or date, such as 8, 17:30 or 2025-03-03 08:00"
        )
    dates = [found for found in map(_DAY_AND_MONTH.search, sorted(texts)) if found]
    day_first = any(int(one[1]) > 12 or one[2] == "." for one in dates)
    month_first = any(int(one[3]) > 12 for one in dates)
    ranks = _ranks(texts, day_first)
    if dates and not (day_first or month_first) and ranks != _ranks(texts, True):
        example = quoted(dates[-1].string)
        raise ValueError(f"{example} may start with its day or its month: write it as 2025-03-04")
    return ranks
