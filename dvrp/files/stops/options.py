"""What a table of stops leaves to its user."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from dvrp.files.sheets.columns import ColumnOverrides
from dvrp.files.sheets.sheet import Sheet


class LoadOptions(NamedTuple):
    capacity: float | None
    rounding: str | None
    overrides: ColumnOverrides
    matrix: Callable[[], list[Sheet]] | None  # reads the costs, with which it needs no coordinates
    limits: bool  # whether a limit on duration will be kept
    depot: str | Sequence[float] | None  # a stop's name, or a position
    demand: float | None  # of every customer
