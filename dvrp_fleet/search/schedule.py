"""How a budget is spent: rounds of annealing, each starting from the best plan so far."""

import math
from collections.abc import Iterator
from typing import NamedTuple

PER_SECOND = 800_000  # iterations, roughly; it only shapes the schedule

# These were tuned; see docs/fleet/benchmarks.md. An *effort* is in trials for each customer, and a
# temperature is in mean arcs.
_EFFORT_FOR_FULL_HEAT = 350
_EFFORT_FOR_RESTARTS, _MORE_PER_CUSTOMER = 700, 30  # restarts need both; a large instance has none
_FIRST_EFFORT, _LEAST_FIRST, _MOST_FIRST = 3000, 0.15, 0.5  # the first round's, and its share
_SHORT_EFFORT, _SHORT_TRIALS = 110, 3000  # a short round has at least both
_HOT, _HOT_IN_CROWDS = 0.65, 1.3  # among crowds, a mean arc is short beside those between them
_COLDEST, _WARMEST_END = 0.03, 0.06
_SHORT_ROUND = 0.25, 0.015  # from hot to cold
_SHAKING_ROUND = 2.5, 1.2  # for a full fleet, where the few plans that fit lie far apart
_CALM_EVERY = 8  # of a full fleet's short rounds; the others shake


class Round(NamedTuple):
    """One cooling, from the temperature `hot` to `cold`."""

    end: float  # as a share of the budget
    hot: float
    cold: float
    packs: bool  # whether trials take pains over the loads


def rounds(
    iterations: float, customers: int, *, has_crowds: bool, is_full: bool
) -> Iterator[Round]:
    """Yield one long round, the cooler the less time it has to recover, then any short ones."""
    effort = iterations / customers
    heat = min(1.0, math.sqrt(effort / _EFFORT_FOR_FULL_HEAT))
    first = 1.0
    if effort >= max(_EFFORT_FOR_RESTARTS, _MORE_PER_CUSTOMER * customers):
        first = min(_MOST_FIRST, max(_LEAST_FIRST, _FIRST_EFFORT / effort))
    hot = _HOT_IN_CROWDS if has_crowds else _HOT
    cold = min(_WARMEST_END, max(_COLDEST, 1 / math.sqrt(customers)))
    yield Round(first, hot * heat, cold * heat, is_full)
    short = round((1 - first) * effort / max(_SHORT_EFFORT, _SHORT_TRIALS / customers))
    for left in reversed(range(short)):
        end = 1 - (1 - first) * left / short
        temperatures = _SHAKING_ROUND if is_full and left % _CALM_EVERY else _SHORT_ROUND
        yield Round(end, *temperatures, is_full)
