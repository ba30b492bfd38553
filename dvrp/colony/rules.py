"""The parts that an algorithm can switch on, as the numbers that kernels read."""

from enum import IntEnum
from typing import NamedTuple


class Source(IntEnum):
    """Where immigrants come from."""

    NONE = 0
    RANDOM = 1
    MEMORY = 2  # the best plan of the long-term memory
    ELITE = 3  # the previous iteration's best ant


class Rules(NamedTuple):
    """Each algorithm's class fills in its own. What it does not name stays off."""

    restarts: bool = False  # whether each new period wipes the trails

    is_acs: bool = False  # Section III, in place of Algorithm 1
    exploitation: float = 0.0  # q_0
    evaporation: float = 0.0  # rho
    reinforces_iteration_best: bool = False
    keeps_best: bool = False  # across a change

    short_memory_size: int = 0  # K_s
    max_trail: float = 1.0  # tau_max
    score_all: bool = False

    memory_size: int = 0  # K_l
    memory_deposits_on_change: bool = False
    memory_deposits_always: bool = False

    immigrants: Source = Source.NONE
    replacement_rate: float = 0.0  # r
    swaps: bool = False  # in place of inver-over
