"""Arrays laid out for vector instructions."""

import numpy as np

from dvrp._base.jit import Array
from dvrp._base.numeric import round_up

LANES = 8  # values in a vector
_CACHE_LINE = 64  # bytes


def aligned_table(rows: int, columns: int, dtype: type = np.float64) -> Array:
    """Return zeros, in rows of whole vectors that start on a cache line."""
    width = round_up(columns, LANES)
    room: Array = np.zeros(rows * width + _CACHE_LINE, dtype)
    start = -room.ctypes.data % _CACHE_LINE // room.itemsize
    return room[start : start + rows * width].reshape(rows, width)
