"""A VRPLIB file as its keywords, each with a value or with lines of numbers.

A keyword that sets a constraint which we do not model is refused here, since passing over it would
give plans that break it.
"""

import math
import re
from dataclasses import dataclass, field

from dvrp._base import checks
from dvrp._base.messages import error_prefix, quoted
from dvrp.formats.text import ONLY_THE_PLANNER, numbered_lines

Line = tuple[int, str]  # its number in the file, and its text

_KEYS = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_WEIGHT_SECTION"),
    *("NODE_COORD_TYPE", "NODE_COORD_SECTION", "DISPLAY_DATA_TYPE", "DISPLAY_DATA_SECTION"),
    *("DEMAND_SECTION", "DEPOT_SECTION", "BEST_KNOWN", "OPTIMAL_VALUE"),
    "EDGE_WEIGHT_UNIT_OF_MEASUREMENT",  # OptaPlanner's
    *("SERVICE_TIME", "SERVICE_TIME_SECTION"),  # alone, it constrains nothing
}
# Patterns of keywords and of types of problem, with the constraint that each stands for.
_NOT_MODELLED = {
    r"TIME_WINDOW|VRPTW|^CUST\b|^VEHICLE$": "time windows",
    r"DISTANCE|DURATION|MAX_LENGTH|DCVRP": "a route length limit",
    r"VEHICLES_DEPOT|MDVRP": "several depots",
    r"BACKHAUL|PICKUP|VRPB|VRPSPD|PDP": "pickups or backhauls",
    r"CAPACITY_SECTION|HFVRP": "vehicles of different capacities",
    r"PRIZE": "optional customers",
    r"RELEASE_TIME": "release times",
    r"FIXED_EDGES": "fixed edges",
    r"^OVRP": "open routes",
}
_KEYWORD = re.compile(r"(?!(?:nan|inf|infinity)\b)([a-z]\w*)\s*:?\s*(.*)", re.IGNORECASE)


@dataclass
class Entry:
    """What follows a keyword on this `line`: its `value`, or for a section its `lines`."""

    line: int
    value: str
    lines: list[Line] = field(default_factory=list)


class Entries(dict[str, Entry]):
    """A file's entries by keyword. One that is absent reads as empty."""

    def __missing__(self, key: str) -> Entry:
        return Entry(0, "")

    def required(self, key: str) -> Entry:
        if key not in self:
            raise ValueError(f"{key} is missing")
        return self[key]


def _refusal(word: str, kind: str) -> ValueError:
    """Explain why we cannot read `word`, which stands where a `kind` of word should."""
    for pattern, constraint in _NOT_MODELLED.items():
        if re.search(pattern, word):
            who = ONLY_THE_PLANNER if word in ("DISTANCE", "DCVRP") else "dvrp does not model"
            return ValueError(f"{word} sets {constraint}, which {who}")
    return ValueError(f"{quoted(word)} is not a {kind} that dvrp knows")


def finite(word: str) -> float:
    """Read a number that is neither infinite nor NaN."""
    try:
        value = float(word)
        if math.isfinite(value) and "_" not in word:  # Python alone would read 1_000
            return value
    except ValueError:
        pass
    raise ValueError(f"{quoted(word)} is not a finite number")


def whole(word: str) -> int:
    """Read a whole number, which may be written as 3.0."""
    value = finite(word)
    if not value.is_integer():
        raise ValueError(f"{quoted(word)} is not a whole number")
    return int(value)


def scan(text: str, limits: bool) -> Entries:
    """Cut a file into its entries. Only with `limits` may it set a limit on the routes' length."""
    lines = list(numbered_lines(text))
    for number, line in lines[:8]:  # where a Solomon file has its heading
        if line.upper().split()[:2] == ["CUST", "NO."]:
            raise ValueError(
                f"line {number}: a Solomon file sets time windows, which dvrp does not model"
            )
    kinds = ["CVRP", "ACVRP", "VRP"]
    if limits:
        kinds.append("DCVRP")
    entries = Entries()
    section = None
    ended = False
    wrong_type = None
    for number, line in lines:
        match = _KEYWORD.fullmatch(line)
        if not match and section:
            section.lines.append((number, line))
            continue
        with error_prefix(f"line {number}"):
            if not match:
                raise ValueError(f"expected a VRPLIB keyword, not {quoted(line)}")
            key = match[1].upper()
            value = match[2].strip('" \t')
            section = None
            if key == "EOF":
                ended = True
                continue
            if key == "DISTANCE" and finite(value) == 0:  # some files' way to say no limit
                continue
            if key not in _KEYS and not (limits and key == "DISTANCE"):
                raise _refusal(key, "VRPLIB keyword")
            if ended:
                raise ValueError(f"{key} comes after EOF")
            if key in entries and key != "COMMENT":
                raise ValueError(f"{key} is given twice, first on line {entries[key].line}")
            if key == "DIMENSION":
                checks.node_count(whole(value))
            if key == "TYPE" and value.upper() not in kinds:
                # A later key may say more exactly what is not modelled.
                wrong_type = f"line {number}: {_refusal(value.upper(), 'problem TYPE')}"
            entries[key] = Entry(number, value)
            if key.endswith("_SECTION"):
                section = entries[key]
                if value:
                    section.lines.append((number, value))
    if wrong_type:
        raise ValueError(wrong_type)
    return entries
