"""Columns that set a constraint which dvrp does not model. Passing over one would mislead."""

import re
from collections.abc import Iterable

from dvrp.files.sheets.columns import Column, ignore_option, stem, words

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
_DAYTIME = "am|pm|morning|afternoon|evening"
_TIME = rf"=.*|[\d\W]+|[\d\W]*t?{_CLOCK}.*|{_SPAN}|[\d.,]+ ?(?:min|h)\w*|{_DAYTIME}"

_WINDOW = "window windows timewindow tw deadline timeslot zeitfenster"
_BOUND = "earliest latest due ready open opens opening close closes closing cutoff slot appointment"
_MOMENT = "time times hour hours arrival arrive deliver delivery visit available service"
_SIDE = "from to start begin end until till before after by early late"
_NO_MOMENT = (
    "amount balance payment price travel drive driving depot zip postcode id created updated"
)
_DROPS = {"delivery", "deliver", "dropoff", "drop", "linehaul"}


def _holds(column: Column, pattern: str) -> bool:
    matches = sum(bool(re.fullmatch(pattern, text)) for text in column.entries if len(text) < 60)
    return 2 * matches >= len(column.entries)


def _sets_windows(column: Column) -> bool:
    joined = stem(column.heading)
    if column.says(_WINDOW) or re.match(
        r"(time)?window|tw(start|end|early|late|open|close)", joined
    ):
        return not _holds(column, "yes|y|true|x")
    if _holds(column, _SPAN):
        return True
    is_one_day = len(set(column.entries)) == 1 and _holds(column, _DATE)
    if is_one_day or column.says(_NO_MOMENT):
        return False
    run_together = re.fullmatch(rf"({'|'.join(_BOUND.split())})s?(time|date|arrival)", joined)
    if run_together or column.says(_BOUND) or (column.says(_MOMENT) and column.says(_SIDE)):
        return _holds(column, _TIME)
    timed = column.says(f"{_MOMENT} {_SIDE}") and not column.says("service duration unloading stop")
    return timed and _holds(column, _CLOCK)


def _holds_moments(column: Column) -> bool:
    if column.says(f"service duration unloading unload dwell {_NO_MOMENT}"):
        return False
    return _holds(column, rf"(?:(?:{_DATE})[ t])?{_CLOCK}")


def _sets_pickups(column: Column) -> bool:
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


def describe_days(columns: Iterable[Column]) -> list[str]:
    """Note each column of dates with several days, since all rows are planned as one."""
    notes = []
    for column in columns:
        dates = [re.match(rf"(?:{_DATE})(?![\d./-])", text) for text in column.entries]
        days = {date[0] for date in dates if date}
        if len(days) > 1 and 2 * sum(map(bool, dates)) > len(dates):
            notes.append(f"{column} holds {len(days)} days, but all rows are planned for one")
    return notes
