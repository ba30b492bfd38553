"""The unit that a heading names, and what a user says about the unit of costs."""

import os
import re
from collections.abc import Collection
from typing import Any, NamedTuple, Self

from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp._base.checks import Floats
from dvrp._base.units import KILOMETRES, SECONDS, UNITS
from dvrp.files.sheets.columns import words
from dvrp.files.text import warn_of_guesses

_ANY = (*SECONDS, *KILOMETRES)
_TIMED = {"time", "duration", "service", "shift"}


def unit_in(heading: str) -> str:
    """Find the one unit in a heading. A letter counts only at its end, and min not at its start."""
    said = words(re.sub(r"\d ?[^\W\d_]+", "", heading))  # "within 50 km" names no unit
    if said[:1] == ["min"] and len(said) > 1:
        del said[0]
    found = {UNITS[word] for word in said if word in UNITS and (len(word) > 1 or word == said[-1])}
    if found == {"m"} and _TIMED.intersection(said):
        return "min"
    return found.pop() if len(found) == 1 else ""


def checked_unit(
    unit: Any, option: str = "--unit (unit= in Python)", known: Collection[str] = _ANY
) -> str:
    if unit is None or unit == "":
        return ""
    spelt = UNITS.get(unit.casefold(), unit) if isinstance(unit, str) else unit
    return checks.one_of(option, spelt, known)


class Costs(NamedTuple):
    matrix: Floats
    unit: str = ""


class UnitOptions(NamedTuple):
    unit: str  # of costs that name none
    speed: float | None  # in km/h
    time_unit: str  # of an instance's service times and limit, if they name none

    @classmethod
    def of(cls, unit: Any, speed: Any, time_unit: Any = None) -> Self:
        if speed is not None:
            speed = checks.number("--speed (speed= in Python)", speed, 0.001, 1e6)
        time_unit = checked_unit(time_unit, "--time-unit (time_unit= in Python)", SECONDS)
        return cls(checked_unit(unit), speed, time_unit)

    def apply(self, costs: Costs, source: PathLike) -> Costs:
        """Give costs their unit. With a speed, lengths become minutes."""
        if costs.unit and self.unit and costs.unit != self.unit:
            raise ValueError(
                f"{os.fspath(source)}: the costs are in {costs.unit}, not {self.unit}; "
                "--unit (unit= in Python) is for costs that name no unit"
            )
        unit = costs.unit or self.unit
        if self.speed is None:
            return Costs(costs.matrix, unit)
        if unit in SECONDS:
            warn_of_guesses(source, ["the costs are times already, so the speed is not used"])
            return Costs(costs.matrix, unit)
        if not unit:
            raise ValueError(
                f"{os.fspath(source)}: --speed needs the unit of the costs: give it as in "
                "--unit km (unit= in Python)"
            )
        return Costs(costs.matrix * (KILOMETRES[unit] * 60 / self.speed), "min")
