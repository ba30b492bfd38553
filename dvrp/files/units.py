"""The unit that a heading names, and what a user says about the unit of costs."""

import os
from typing import Any, NamedTuple, Self

from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp._base.checks import Floats
from dvrp._base.units import KILOMETRES, SECONDS, UNITS
from dvrp.files.sheets.columns import words
from dvrp.files.text import warn_of_guesses

_TIMED = {"time", "duration", "service", "shift"}


def unit_in(heading: str) -> str:
    """Find the one unit in a heading. A letter counts only at its end, and min not at its start."""
    said = words(heading)
    if said[:1] == ["min"] and len(said) > 1:
        del said[0]
    found = {UNITS[word] for word in said if word in UNITS and (len(word) > 1 or word == said[-1])}
    if found == {"m"} and _TIMED.intersection(said):
        return "min"
    return found.pop() if len(found) == 1 else ""


def checked_unit(unit: Any) -> str:
    if unit is None or unit == "":
        return ""
    spelt = UNITS.get(unit.casefold(), unit) if isinstance(unit, str) else unit
    return checks.one_of("--unit (unit= in Python)", spelt, [*SECONDS, *KILOMETRES])


class Costs(NamedTuple):
    matrix: Floats
    unit: str = ""


class UnitOptions(NamedTuple):
    unit: str  # of costs that name none
    speed: float | None  # in km/h

    @classmethod
    def of(cls, unit: Any, speed: Any) -> Self:
        if speed is not None:
            speed = checks.number("--speed (speed= in Python)", speed, 0.001, 1e6)
        return cls(checked_unit(unit), speed)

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
            warn_of_guesses(source, ["took the lengths for km; --unit m or mi says otherwise"])
        return Costs(costs.matrix * (KILOMETRES[unit or "km"] * 60 / self.speed), "min")
