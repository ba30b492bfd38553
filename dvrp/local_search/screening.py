"""A quick test that spares the local search most of its trials, and changes none of its moves.

Each stop keeps what it would save to take out the strings around it. One pass with no branch then
shows whether a string or a swap could save, even if every load fitted.
"""

import numpy as np

from dvrp._base.jit import Array, Index, inlined
from dvrp._base.numeric import ZERO, unsigned
from dvrp.local_search.linked_routes import LinkedRoutes

LONGEST = 3  # customers in a string that moves
SURROUNDINGS = np.dtype(
    [
        ("ahead", np.uint16, LONGEST + 1),  # the stop's node, then those that follow it
        ("behind", np.uint16, LONGEST + 1),
        ("starting", np.float64, LONGEST),  # the saving for each string that starts here
        ("ending", np.float64, LONGEST),
        ("into", np.float64),  # the cost of its arcs
        ("out", np.float64),
    ]
)


@inlined
def leg(costs: Array, here: Index, there: Index) -> float:
    """Return the cost between two stops. An empty route is free, whatever the diagonal says."""
    nodes = unsigned(len(costs))
    tail = here if here < nodes else ZERO
    head = there if there < nodes else ZERO
    return float(costs[tail, head]) if tail != head else 0.0


@inlined
def note_surroundings(around: Array, linked: LinkedRoutes, costs: Array, stop: Index) -> None:
    """Fill in a stop's entry of `around`: its neighbours, and the savings of its strings."""
    ahead, behind = around[stop]["ahead"], around[stop]["behind"]
    later = earlier = unsigned(stop)
    for step in range(LONGEST + 1):
        ahead[step] = later if later < unsigned(len(costs)) else ZERO
        behind[step] = earlier if earlier < unsigned(len(costs)) else ZERO
        later, earlier = unsigned(linked.after[later]), unsigned(linked.before[earlier])
    into = around[stop]["into"] = leg(costs, behind[1], ahead[0])
    out = around[stop]["out"] = leg(costs, ahead[0], ahead[1])
    for size in range(LONGEST):
        last, beyond = ahead[size], ahead[size + 1]
        saved = into + costs[last, beyond] - leg(costs, behind[1], beyond)
        around[stop]["starting"][size] = saved if last else -np.inf
        before, first = behind[size + 1], behind[size]
        saved = out + costs[before, first] - leg(costs, before, ahead[1])
        around[stop]["ending"][size] = saved if first else -np.inf


@inlined
def may_save(around: Array, costs: Array, here: Index, there: Index) -> bool:
    """Tell whether moving a string, or a swap, that lets `there` follow `here` could save.

    It takes no account of loads. So a yes must be checked, but a no is certain.
    """
    one, other = around[here], around[there]
    following, beyond = one["ahead"][1], one["ahead"][2]
    previous, head, past = other["behind"][1], other["ahead"][0], other["ahead"][1]
    old = one["out"] + costs[following, beyond] + other["into"] + other["out"]
    most = old - costs[head, beyond] - costs[previous, following] - costs[following, past]
    most = most if (following != 0) & (head != 0) & (following != previous) else -np.inf
    for size in range(LONGEST):
        last, first = other["ahead"][size], one["behind"][size]
        most = max(most, one["out"] + other["starting"][size] - costs[last, following])
        most = max(most, other["into"] + one["ending"][size] - costs[previous, first])
    return bool(most > costs[one["ahead"][0], head])
