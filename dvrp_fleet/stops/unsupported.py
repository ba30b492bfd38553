"""Columns that set a constraint which dvrp does not model. Passing over one would mislead."""

import re
import warnings
from collections.abc import Iterable
from datetime import datetime

from dateutil.parser import parse as parse_date

from dvrp._base.messages import quoted
from dvrp_fleet.sheets.columns import Column, ignore_option, stem, words
from dvrp_fleet.units import UNITS

_CLOCK = r"\d{1,2}(?::\d\d(?::\d\d)?\s*(?:[ap]m)?|h\d{0,2}|\s*[ap]m)"
_DASH = r"\s*(?:[-\u2013\u2014~]|to|bis)\s*"
_SPAN = "|".join(
    [
        rf"(?:{_CLOCK}|\d{{1,2}}){_DASH}{_CLOCK}",
        rf"(?:\w+ )?{_CLOCK}(?: \w+ | ?[/,;] ?|{_DASH}){_CLOCK}(?: \w+)?",  # in any language
        rf"\d\d?{_DASH}\d\d? ?(?:uhr|uur|hrs|hs|horas)",
        rf"(?:before|after|by|until) {_CLOCK}",
    ]
)
_DATE = r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)"
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_WEEKDAY = r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?"
_NTH = r"\d\d?(?:st|nd|rd|th|\.)?"
_NAMED_DATE = rf"(?:{_NTH}[ -]{_MONTH}|{_MONTH} {_NTH})(?:,?[ -]\d{{2,4}})?"
_DAY = rf"{_WEEKDAY}|(?:{_WEEKDAY},? )?(?:{_DATE}|{_NAMED_DATE})(?:[ t]\d\d?:.*)?"
_DAYTIME = "am|pm|morning|afternoon|evening"
_TIME = rf"=.*|[\d\W]+|[\d\W]*t?{_CLOCK}.*|{_SPAN}|[\d.,]+ ?(?:min|h)\w*|{_DAYTIME}"

STAYS = "service svc unload unloading loading dwell handling"
_WINDOW = "window windows timewindow tw deadline timeslot zeitfenster"
_BOUND = "earliest latest due ready open opens opening close closes closing cutoff slot appointment"
_MOMENT = "time times hour hours arrival arrive deliver delivery visit available service"
_SIDE = "from to start begin end until till before after by early late"
_NO_MOMENT = "amount balance payment price travel drive driving depot zip postcode id"
_DAY_WORDS = "day weekday date datum wochentag dag fecha dia jour giorno"
_PAST = (
    "order ordered orderdate created updated modified placed booked booking received entered "
    "invoice invoiced paid payment purchase purchased since joined last birth birthday dob expiry "
    "bestelldatum bestellt auftragsdatum besteldatum pedido commande ordine"
)
_FUTURE = "deliver delivery ship shipping dispatch route requested planned entrega livraison"
_DROPS = {"delivery", "deliver", "dropoff", "drop", "linehaul"}


def _holds(column: Column, pattern: str) -> bool:
    """Tell whether at least half of a column's entries match a pattern."""
    matches = sum(bool(re.fullmatch(pattern, text)) for text in column.entries if len(text) < 60)
    return 2 * matches >= len(column.entries)


def is_stay(column: Column) -> bool:
    """Tell a heading that speaks of the time spent at a stop."""
    is_duration = column.words - UNITS.keys() == {"duration"}
    run_together = re.match("service|on?site", stem(column.heading))
    return bool(
        column.says(f"{STAYS} stop")
        or column.words >= {"on", "site"}
        or run_together
        or is_duration
    )


def is_past(column: Column) -> bool:
    """Tell a date such as that of ordering, which says nothing of the delivery."""
    is_due = column.says(f"{_FUTURE} {_BOUND}") and not column.says("last invoice payment")
    return column.says(_PAST) and not is_due


def _sets_windows(column: Column) -> bool:
    """Tell whether a column says when a stop must be served, by its heading and its cells."""
    joined = stem(column.heading)
    if column.says(_WINDOW) or re.match(
        r"(time)?window|tw(start|end|early|late|open|close)", joined
    ):
        return not _holds(column, "yes|y|true|x")
    if _holds(column, _SPAN):
        return True
    is_one_day = len(set(column.entries)) == 1 and _holds(column, _DATE)
    if is_one_day or column.says(_NO_MOMENT) or is_past(column):
        return False
    run_together = re.fullmatch(rf"({'|'.join(_BOUND.split())})s?(time|date|arrival)", joined)
    if run_together or column.says(_BOUND) or (column.says(_MOMENT) and column.says(_SIDE)):
        return _holds(column, _TIME)
    timed = column.says(f"{_MOMENT} {_SIDE}") and not (is_stay(column) or column.says("duration"))
    return timed and _holds(column, _CLOCK)


def _holds_moments(column: Column) -> bool:
    if column.says(f"duration {_NO_MOMENT}") or is_stay(column) or is_past(column):
        return False
    return _holds(column, rf"(?:(?:{_DATE})[ t])?{_CLOCK}")


def _sets_pickups(column: Column) -> bool:
    """Tell whether a column has goods to be collected, beside those to be delivered."""
    if re.search(r"pick ?up|backhaul", " ".join(words(column.heading))):
        return True
    if column.says("collect collection collections returns") and not column.says("id cash date"):
        return column.numeric
    kinds = set(map(stem, column.entries))
    return bool(kinds & {"pickup", "backhaul", "collection"} and kinds & _DROPS)


def _sets_limit(column: Column) -> bool:
    said = column.says("max maximum limit") and column.says("distance duration length shift")
    return said or bool(re.fullmatch("max(distance|duration|length)", stem(column.heading)))


_CONSTRAINTS = {
    "time windows": _sets_windows,
    "pickups or backhauls": _sets_pickups,
    "a route length limit": _sets_limit,
}


def refuse_constraints(columns: Iterable[Column]) -> None:
    """Refuse a column that sets a constraint. One of only blanks and zeros sets none."""
    filled = [column for column in columns if column.entries]
    culprits = {what: list(filter(sets, filled)) for what, sets in _CONSTRAINTS.items()}
    if len(moments := list(filter(_holds_moments, filled))) > 1:  # whatever their headings
        culprits["time windows"] = list(dict.fromkeys(culprits["time windows"] + moments))
    for constraint, found in culprits.items():
        if found:
            first, *others = found
            more = f", and likewise {', '.join(map(str, others[:5]))}" if others else ""
            raise ValueError(
                f"the column {first} sets {constraint}, which dvrp does not model; to plan "
                f"without it, give {ignore_option(first)}{more}"
            )


def _day(text: str) -> object:
    """Read a date or a weekday, so that two spellings of it are equal. Other text stays."""
    if not re.fullmatch(_DAY, text):
        return text
    try:
        with warnings.catch_warnings(action="ignore"):  # of unknown time zones
            return parse_date(text, default=datetime(2000, 1, 1), dayfirst=not _is_iso(text)).date()
    except (ValueError, OverflowError):
        return text


def _is_iso(text: str) -> bool:
    return text[:4].isdecimal()


def refuse_several_days(columns: Iterable[Column]) -> None:
    """Refuse orders for several days, which would become one day's routes."""
    for column in columns:
        said = column.says(_DAY_WORDS) or stem(column.heading).endswith(("date", "datum", "ertag"))
        if is_past(column) or column.says("per rate") or not (said or _holds(column, _DAY)):
            continue
        days = {_day(text): text for text in dict.fromkeys(column.entries)}
        if len(days) > 1:
            first, second, *_ = map(quoted, days.values())
            raise ValueError(
                f"the column {column} holds several days, such as {first} and {second}: plan one "
                f"day at a time, or for all at once give {ignore_option(column)}"
            )
