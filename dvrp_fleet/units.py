"""Units of time and length, as people type them and as headings name them."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import Any, NamedTuple

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp_fleet.options import Options
from dvrp_fleet.sheets.columns import words

SECONDS = {"s": 1.0, "min": 60.0, "h": 3600.0}
KILOMETRES = {"m": 0.001, "km": 1.0, "mi": 1.609344}
_SPELLINGS = {
    "s": "s sec secs seconds sekunden segundos secondes",
    "min": "min mins minute minutes minuten minutos",
    "h": "h hr hrs hour hours std stunden horas heures",
    "m": "m meter meters metres metros",
    "km": "km kms kilometer kilometers kilometres",
    "mi": "mi miles",
}
UNITS = {word: unit for unit, spellings in _SPELLINGS.items() for word in spellings.split()}
_TIMED = {"time", "duration", "service", "shift"}
_PART = r"(\d+(?:[.,]\d+)?|\.\d+) ?([a-z]+) ?"


class Time(NamedTuple):
    amount: float
    unit: str  # none for a bare number, which is in the unit of the costs


def with_unit(amount: float, unit: str, digits: int = 6) -> str:
    return f"{amount:.{digits}g} {unit}".rstrip()


def parse_time(text: str) -> Time:
    """Read 90, 90s, 15min, 8h, 1h 30min, 1h30, 1:30 or 1:30:00."""
    plain = text.strip().lower()
    try:
        return Time(float(plain), "")
    except ValueError:
        pass
    if colons := re.fullmatch(r"(\d+)[:h]([0-5]\d)(?::([0-5]\d))?(?: ?h)?", plain):
        plain = f"{colons[1]}h{colons[2]}min{colons[3] or 0}s"
    parts = [
        (float(amount.replace(",", ".")), "min" if word == "m" else UNITS.get(word, ""))
        for amount, word in re.findall(_PART, plain[:60])
    ]
    if len(plain) > 60 or not re.fullmatch(f"(?:{_PART})+", plain):
        parts = []
    if not parts or any(unit not in SECONDS for _, unit in parts):
        raise ValueError(f"{text[:40]!r} is not a time such as 8h, 15min or 1:10, nor a number")
    return Time(sum(amount * SECONDS[unit] for amount, unit in parts), "s")


def parse_clock(text: str) -> float:
    """Read 07:30, 7h30 or 7:30 pm, as seconds since midnight."""
    if found := re.fullmatch(r"(\d\d?)(?:[:.h]([0-5]\d))? ?(am|pm)?", text.strip().lower()):
        hours, minutes = int(found[1]), int(found[2] or 0)
        if found[3] and 1 <= hours <= 12:
            return 3600.0 * (hours % 12 + (12 if found[3] == "pm" else 0)) + 60 * minutes
        if not found[3] and hours < 24:
            return 3600.0 * hours + 60 * minutes
    raise ValueError(f"{text[:40]!r} is not a time of day such as 07:30")


def clock(seconds: float) -> str:
    """Write seconds since midnight to the nearest minute, such as 07:30, or 00:15 (+1 day)."""
    days, minutes = divmod((round(round(seconds, 3)) + 30) // 60, 24 * 60)
    later = f" (+{days} day{'s' if days > 1 else ''})" if days else ""
    return f"{minutes // 60:02}:{minutes % 60:02}{later}"


def unit_in(heading: str) -> str:
    """Find the one unit in a heading. A letter counts only at its end, and min not at its start."""
    said = words(re.sub(r"\d ?[^\W\d_]+", "", heading))  # "within 50 km" names no unit
    if said[:1] == ["min"] and len(said) > 1:
        del said[0]
    found = {UNITS[word] for word in said if word in UNITS and (len(word) > 1 or word == said[-1])}
    if found == {"m"} and _TIMED.intersection(said):
        return "min"
    return found.pop() if len(found) == 1 else ""


def checked_unit(unit: Any, known: Collection[str] = (*SECONDS, *KILOMETRES)) -> str:
    """Return the short form of a unit that a user has named, or "" for none."""
    spelt = UNITS.get(unit.casefold(), unit) if isinstance(unit, str) else unit
    return checks.one_of("a unit", spelt, known) if unit else ""


class Costs(NamedTuple):
    """One matrix of costs, with its unit and where it came from."""

    matrix: Floats
    unit: str = ""
    when: str = ""  # if its file has several times
    path: str = ""

    @property
    def name(self) -> str:
        return self.when or Path(self.path).name


def in_users_unit(costs: Costs, options: Options) -> Costs:
    """Give costs the unit that the user names. With a speed, lengths become minutes."""
    named = checked_unit(options.unit)
    unit = costs.unit or named
    if named and named != unit:
        raise ValueError(
            f"the costs are in {unit}, not {named}; --unit is for costs that name none"
        )
    if options.speed is None or unit in SECONDS:
        return costs._replace(unit=unit)
    if not unit:
        raise ValueError(
            "--speed needs the unit of the costs: give --unit km, say (unit= in Python)"
        )
    return costs._replace(matrix=costs.matrix * (KILOMETRES[unit] * 60 / options.speed), unit="min")
