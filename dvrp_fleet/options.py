"""What a user can say about a file that it may not say itself. `dvrp.load` describes each."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from dvrp._base import checks
from dvrp.problem.distances import ROUNDINGS

STOP_ROLES = ("name", "id", "demand", "x", "y", "latitude", "longitude", "depot", "type")
TIME_ROLES = ("service", "max_duration")
PAIR_ROLES = ("latlon", "lonlat", "xy")  # both coordinates in one cell
COST_ROLES = ("from", "to", "cost")
_ROLES = (*STOP_ROLES, *TIME_ROLES, *PAIR_ROLES, *COST_ROLES, "hour")


@dataclass
class Options:
    """The checked arguments of `dvrp.load` and its kin, which all readers here are given."""

    capacity: float | None = None
    rounding: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # headings by role
    ignore: Iterable[str] = ()
    limits: bool = False  # whether a limit on duration will be kept
    closed_roads: bool = False
    depot: str | Sequence[float] | None = None
    demand: float | None = None
    unit: str | None = None
    speed: float | None = None
    time_unit: str | None = None

    def __post_init__(self) -> None:
        if self.capacity is not None:
            self.capacity = checks.positive("capacity", self.capacity)
        if self.speed is not None:
            self.speed = checks.number("--speed (speed= in Python)", self.speed, 0.001, 1e6)
        checks.one_of("rounding", self.rounding or "none", ROUNDINGS)
        checks.one_of("decimal", self.decimal or ".", [".", ","])
        if self.columns is None:
            self.columns = {}
        if not isinstance(self.columns, Mapping):
            raise ValueError(f"columns must be a dict of headings by role, not {self.columns!r}")
        for role in self.columns:
            checks.one_of("a column's role", role, _ROLES)
        self.ignore = [] if self.ignore is None else checks.as_list(self.ignore)
