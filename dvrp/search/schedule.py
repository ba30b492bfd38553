"""How a budget is spent: rounds of annealing, each starting from the best plan so far."""

import math
from collections.abc import Iterator
from typing import NamedTuple

PER_SECOND = 800_000  # iterations, roughly; it only shapes the schedule


class Round(NamedTuple):
    end: float  # as a share of the budget
    hot: float
    cold: float
    packs: bool  # whether trials take pains over the loads


def rounds(
    iterations: float, customers: int, *, has_crowds: bool, is_full: bool
) -> Iterator[Round]:
    """Yield one long round, the cooler the less time it has to recover, then any short ones."""
    effort = iterations / customers
    heat = min(1.0, math.sqrt(effort / 350))
    # Restarts pay on small instances. A large one needs all its time, and a colder end.
    first = 1.0 if effort < max(700, 30 * customers) else min(0.5, max(0.15, 3000 / effort))
    hot = 1.3 if has_crowds else 0.65  # among crowds, a mean arc is short beside those between them
    cold = min(0.06, max(0.03, 1 / math.sqrt(customers)))
    yield Round(first, hot * heat, cold * heat, is_full)
    short = round((1 - first) * effort / max(110, 3000 / customers))
    for left in reversed(range(short)):
        end = 1 - (1 - first) * left / short
        if is_full and left % 8:  # the few plans that fit lie far apart
            yield Round(end, 2.5, 1.2, True)
        else:
            yield Round(end, 0.25, 0.015, is_full)
