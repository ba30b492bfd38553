"""Orders that change from day to day, and how steady the routes stay."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from dvrp._base.streams import Purpose, stream, uniforms
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan


def days_of_orders(pool: Instance, days: int, seed: int) -> list[Instance]:
    """Four fifths of the customers order. Each day a tenth of those give way to others."""
    source = stream(seed, Purpose.NEWCOMERS)

    def shuffled(nodes: list[int]) -> list[int]:
        return [nodes[k] for k in np.argsort(uniforms(source, len(nodes)))]

    everyone = shuffled(list(range(1, pool.nodes)))
    size = (pool.nodes - 1) * 4 // 5
    present = everyone[:size]
    absent = everyone[size:]
    changing = round(size / 10)
    found = []
    for _ in range(days):
        nodes = [0, *present]
        distances = pool.distances[np.ix_(nodes, nodes)]
        names = list(map(str, nodes))
        found.append(Instance(distances, pool.demands[nodes], pool.capacity, names=names))
        present, absent = shuffled(present), shuffled(absent)
        present[:changing], absent[:changing] = absent[:changing], present[:changing]
    return found


def _neighbours(instance: Instance, plan: Plan, among: set[str]) -> dict[str, set[str]]:
    names = instance.names or ()
    found = dict[str, set[str]]()
    for route in plan.routes:
        path = [names[0], *(names[node] for node in route if names[node] in among), names[0]]
        found |= {stop: {path[k], path[k + 2]} for k, stop in enumerate(path[1:-1])}
    return found


def kept_neighbours(days: Sequence[Instance], plans: Sequence[Plan]) -> float:
    """The share of stops between the same two as the day before, among those there on both."""
    kept = []
    for (before, old), (today, new) in pairwise(zip(days, plans, strict=True)):
        both = set(before.names or ()) & set(today.names or ())
        was, now = _neighbours(before, old, both), _neighbours(today, new, both)
        kept += [was[stop] == now[stop] for stop in now]
    return float(np.mean(kept))
