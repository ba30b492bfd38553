"""Generated stops of the kinds that people have, and that the field's benchmarks lack."""

import math
from typing import NamedTuple

import numpy as np

import dvrp

SIDE = 10_000  # metres


class Day(NamedTuple):
    instance: dvrp.Instance
    limits: dict
    addresses: np.ndarray | None = None  # each customer's, if several share one


def _instance(depot, points, demands, capacity):
    return dvrp.Instance(None, [0, *demands], capacity, coordinates=[depot, *points])


def crowded(seed, sizes, spread, capacity=100, heaviest=1):
    """So many orders at each address, within `spread` metres of it, and listed in random order."""
    rng = np.random.default_rng(seed)
    depot, *places = rng.uniform(0, SIDE, (len(sizes) + 1, 2))
    addresses = rng.permutation(np.repeat(np.arange(len(sizes)), sizes))
    points = np.array(places)[addresses] + spread * rng.uniform(-1, 1, (len(addresses), 2))
    demands = rng.integers(1, heaviest + 1, len(addresses))
    return Day(_instance(depot, points, demands, capacity), {}, addresses)


def by_address(day):
    """The same day with each address as one stop, where its first order is."""
    _, firsts = np.unique(day.addresses, return_index=True)
    nodes = [0, *(1 + firsts)]
    demands = np.bincount(day.addresses, day.instance.demands[1:])
    distances = day.instance.distances[np.ix_(nodes, nodes)]
    return dvrp.Instance(distances, [0, *demands], day.instance.capacity)


def towns(seed, count, size, spread, capacity, away=0):
    """Customers around the centres of some towns. The depot may lie far `away` from them all."""
    rng = np.random.default_rng(seed)
    depot, *centres = rng.uniform(0, SIDE, (count + 1, 2))
    points = np.repeat(centres, size, axis=0) + rng.normal(0, spread, (count * size, 2))
    demands = rng.integers(1, 20, len(points))
    return Day(_instance(depot + away, points, demands, capacity), {})


def even(seed, customers, capacity):
    return towns(seed, customers, 1, 0, capacity)


def with_an_outlier(seed):
    instance = even(seed, 150, 150).instance
    depot, _, *points = instance.coordinates
    return Day(_instance(depot, [(30 * SIDE, 0), *points], instance.demands[1:], 150), {})


def full_fleet(seed, vehicles, stops):
    """Demands that fill each vehicle to the brim, in a packing that ignores the map."""
    rng = np.random.default_rng(seed)
    capacity = 40 * stops
    cuts = [rng.choice(np.arange(1, capacity), stops - 1, replace=False) for _ in range(vehicles)]
    demands = np.diff(np.sort(cuts), prepend=0, append=capacity).ravel()
    depot, *points = rng.uniform(0, SIDE, (len(demands) + 1, 2))
    return Day(_instance(depot, points, demands, capacity), {"vehicles": vehicles})


def with_shifts(day, service):
    """Limit a route to just over the longest trip there and back, with some stops."""
    trip = 2 * day.instance.distances[0].max()
    shift = math.ceil(1.1 * trip + service * day.instance.nodes / 20)
    return day._replace(limits={"max_duration": shift, "service": service})


FAMILIES = {
    "12 addresses, 25 orders each": lambda seed: crowded(seed, [25] * 12, 0),
    "40 addresses, 25 orders within 1 mm": lambda seed: crowded(seed, [25] * 40, 0.001),
    "60 addresses, 2 to 31 orders within 5 m": lambda s: crowded(s, [*range(2, 32)] * 2, 5, 400, 9),
    "addresses that overfill a van": lambda seed: crowded(seed, [30] * 15, 1, 100, 9),
    "pairs of orders": lambda seed: crowded(seed, [2] * 100, 0, 100, 9),
    "three blocks among single stops": lambda s: crowded(s, [60] * 3 + [1] * 200, 10, 400, 9),
    "crowds, with shifts": lambda seed: with_shifts(crowded(seed, [8] * 30, 1), 100),
    "tight clusters": lambda seed: towns(seed, 15, 30, 60, 500),
    "loose clusters": lambda seed: towns(seed, 8, 40, 400, 200),
    "far towns": lambda seed: towns(seed, 4, 60, 150, 250, away=5 * SIDE),
    "one far stop": with_an_outlier,
    "one long route": lambda seed: even(seed, 300, 10**4),
    "long routes": lambda seed: even(seed, 400, 1050),
    "short routes": lambda seed: even(seed, 200, 30),
    "4 full vans of 5 stops": lambda seed: full_fleet(seed, 4, 5),
    "12 full vans of 8 stops": lambda seed: full_fleet(seed, 12, 8),
    "25 full vans of 4 stops": lambda seed: full_fleet(seed, 25, 4),
}
