"""The problem, prepared for the search."""

import math

import numpy as np

from dvrp._base.jit import Array, Index, entry, inlined
from dvrp._base.numeric import unsigned
from dvrp.local_search.linked_routes import Network
from dvrp.problem.plan_arrays import Cargo
from dvrp_fleet.search.survey import CROWD, Survey

NEIGHBOURS = 20
KEPT = 8  # places in a list that go to the very nearest, crowd or not
_GROUPS = 64
MAX_ARC, CLOSED = 1e6, 1e9  # in units of the search; more would swamp the sums that it keeps


def empty_network(cargo: Cargo, vehicles: int | None) -> Network:
    """Make room for a problem of this size. `with_costs` fills it in."""
    nodes = len(cargo.demands)
    neighbours = max(0, min(NEIGHBOURS, nodes - 2))
    nearest_out, nearest_in = np.zeros((2, nodes, neighbours), np.uint16)
    vehicles = min(vehicles or nodes, nodes - 1)
    costs = np.zeros((nodes, nodes))
    return Network(costs, nearest_out, nearest_in, cargo, vehicles, 0.0, np.zeros(nodes))


def with_costs(
    network: Network, costs: Array, survey: Survey, max_duration: float | None, service: Array
) -> Network:
    """Return the network for these costs, in the same arrays and in units of about an arc."""
    # The search's constants are in this unit. Among many stops it does best with a longer one.
    unit = survey.mean_arc * max(1.0, math.sqrt(len(costs) / 200))
    if max_duration:  # a shift may be nearly all service, and must stay below MAX_ARC
        unit = max(unit, 10 * service.max() * len(service) / MAX_ARC)
    _scale(network.costs, costs, unit)
    everyone = np.arange(len(costs)) > 0
    _find_neighbours(network, everyone, _bounds(network.costs))
    _look_past_crowds(network, survey)
    if not max_duration:
        return network
    # Below MAX_ARC, so that no arc which was cut down to that seems to fit.
    shift = min(max(max_duration / unit * (1 + 1e-12), 1e-100), 0.99 * MAX_ARC)
    return network._replace(shift=shift, service=service / unit)


def _bounds(costs: Array) -> Array:
    """Find a cost for each row and each column, under which it has enough neighbours.

    That spares most of the sorting. The least of each group of nodes is one such neighbour.
    """
    whole = len(costs) // _GROUPS * _GROUPS
    if whole < 3 * _GROUPS:
        return np.full((2, len(costs)), np.inf)
    by_row = costs[:, :whole].reshape(len(costs), -1, _GROUPS).min(axis=1)
    by_column = costs[:whole].reshape(-1, _GROUPS, len(costs)).min(axis=0).T
    enough = NEIGHBOURS + 1  # from 0, and the depot and the node itself may be among them
    return np.nextafter(np.partition([by_row, by_column], enough)[..., enough], np.inf)


def _find_neighbours(network: Network, eligible: Array, bounds: Array) -> None:
    """Fill the lists of neighbours from the `eligible` nodes, below the `bounds` on cost."""
    least = np.full((2, *network.nearest_out.shape), np.inf)
    if least.size:  # a single customer has no neighbours
        _fill_neighbours(network, eligible, least, bounds)


def _look_past_crowds(network: Network, survey: Survey) -> None:
    """Keep a crowd from filling the lists: past the nearest few, only its two ends may stand."""
    places = survey.places
    inner = np.bincount(places)[places] > CROWD
    inner[[0, -1]] = False
    inner[1:-1] &= places[:-2] == places[2:]
    if not inner.any():
        return
    eligible = np.arange(len(network.costs)) > 0
    eligible[survey.tour[inner]] = False
    ends_out, ends_in = np.zeros((2, *network.nearest_out.shape), np.uint16)
    unbounded = np.full((2, len(eligible)), np.inf)
    _find_neighbours(
        network._replace(nearest_out=ends_out, nearest_in=ends_in), eligible, unbounded
    )
    for nearest, ends in (network.nearest_out, ends_out), (network.nearest_in, ends_in):
        _merge_lists(nearest, ends, nearest.copy(), min(KEPT, nearest.shape[1]))


@entry
def _merge_lists(merged: Array, ends: Array, nearest: Array, kept: int) -> None:
    """Follow the first of `nearest` by `ends`, and fill up with the rest. No stop comes twice."""
    for node in range(len(merged)):
        size = kept
        for source in (ends[node], nearest[node]):
            for stop in source:
                is_new = stop != 0 and size < merged.shape[1]
                for place in range(size if is_new else 0):
                    is_new &= merged[node, place] != stop
                if is_new:
                    merged[node, size] = stop
                    size += 1


@entry
def _scale(scaled: Array, costs: Array, unit: float) -> None:
    """Put the costs into the search's unit, with long arcs and closed roads made finite."""
    for here in range(unsigned(len(costs))):
        for there in range(unsigned(len(costs))):
            cost = costs[here, there]
            scaled[here, there] = min(cost / unit, MAX_ARC) if cost < np.inf else CLOSED
        scaled[here, here] = 0.0


@inlined
def _insert_neighbour(best: Array, least: Array, node: Index, cost: float) -> None:
    """Put a node into a list that is sorted by the costs in `least`. The last drops out."""
    place = len(best) - 1
    while place and cost < least[place - 1]:
        best[place], least[place] = best[place - 1], least[place - 1]
        place -= 1
    best[place], least[place] = node, cost


@entry
def _fill_neighbours(network: Network, eligible: Array, least: Array, bounds: Array) -> None:
    """List each node's nearest eligible ones. `least` holds their costs, and starts infinite."""
    nodes = unsigned(len(network.costs))
    last = network.nearest_out.shape[1] - 1
    for here in range(nodes):
        row = network.costs[here]
        bound = bounds[0, here]
        for there in range(nodes):
            if row[there] < bound and eligible[there] and there != here:
                _insert_neighbour(network.nearest_out[here], least[0, here], there, row[there])
                bound = min(bound, least[0, here, last])
        if eligible[here]:
            for there in range(nodes):
                if row[there] < bounds[1, there] and there != here:
                    _insert_neighbour(network.nearest_in[there], least[1, there], here, row[there])
                    bounds[1, there] = min(bounds[1, there], least[1, there, last])
