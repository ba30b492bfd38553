"""Steps for other interpretations of the paper than the default; see docs/method.md."""

import numpy as np

from dvrp._base.jit import Array, kernel
from dvrp._base.numeric import below, uniform
from dvrp.colony.fast.rows import heaviest, if_waiting
from dvrp.colony.immigrants import Immigrants
from dvrp.problem.plan_arrays import cheapest, copy

SWAP = 0.01  # the chance that a customer is swapped with another of its route


@kernel
def draw_nearby(nearest: Array, weights: Array, waiting: Array, rng: Array, greedy: bool) -> int:
    """Choose an ant's next customer where the setting `candidates` limits its choice.

    It chooses among the `nearest` by Eq. (1), or by Eq. (2) if it is `greedy`. If none of them
    waits, it takes the heaviest of all. `weights` is the row of the node where it stands.
    """
    total = 0.0
    if not greedy:
        for there in nearest:
            total += if_waiting(weights[there], waiting[there])
    if total > 0.0:
        point = uniform(rng) * total
        total = 0.0
        for there in nearest:
            total += if_waiting(weights[there], waiting[there])
            if point < total:
                return there
    best, most = 0, 0.0
    for there in nearest:
        weight = if_waiting(weights[there], waiting[there])
        if weight > most:
            best, most = there, weight
    return best if most > 0.0 else int(np.int64(heaviest(weights, waiting)))


@kernel
def swap_within_routes(immigrants: Immigrants, slot: int, rng: Array) -> None:
    """Generate an immigrant from the best parent, by swapping a few customers within their routes.

    This is `mutation="swap"`, from the first author's later code. The loads stay as they are.
    """
    plans, parents = immigrants.plans, immigrants.parents
    copy(parents, cheapest(parents), plans, slot)
    path = plans.paths[slot]
    start = 1
    for end in range(1, plans.arcs[slot] + 1):
        if path[end] == 0:
            for place in range(start, end):
                if uniform(rng) < SWAP:
                    other = start + below(rng, end - start)
                    path[place], path[other] = path[other], path[place]
            start = end + 1
