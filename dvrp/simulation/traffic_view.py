"""The traffic as one run meets it: a world for each state, and noise on what is seen."""

from collections.abc import Iterator
from weakref import WeakKeyDictionary

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.jit import Array, entry
from dvrp._base.streams import Purpose, stream
from dvrp.colony.parameters import AntColony
from dvrp.colony.world import HeuristicSettings, World
from dvrp.problem.instance import Instance
from dvrp.problem.plan_arrays import Fleet
from dvrp.problem.traffic.traffic import Traffic
from dvrp.simulation.score import Stretch

_KEPT_BYTES = 2**29  # of eta ** beta per traffic; states past that are filled in at each visit
_kept: WeakKeyDictionary[Traffic, dict[object, World]] = WeakKeyDictionary()


def observe(costs: Floats, noise: float, source: np.random.PCG64) -> Floats:
    """Multiply each cost by its own factor, uniform from 1 - noise to 1 + noise."""
    seen = np.empty(costs.shape)
    _blur(seen.ravel(), checks.frozen(costs.ravel()), noise, source.random_raw(costs.size))
    return seen


@entry
def _blur(seen: Floats, costs: Floats, noise: float, bits: Array) -> None:
    for arc in range(len(costs)):
        draw = float(np.int64(bits[arc] >> np.uint64(11))) * 2.0**-53
        seen[arc] = costs[arc] * (1 + noise * (2 * draw - 1))


class TrafficView:
    """What one run's algorithm is shown of the traffic."""

    def __init__(self, instance: Instance, traffic: Traffic, ants: AntColony, seed: int) -> None:
        self._model = traffic.model
        self._kept = _kept.setdefault(traffic, {})
        self._fleet = Fleet.of(instance)
        self._heuristic = HeuristicSettings.of(ants)
        self._key = instance.demands.tobytes(), instance.capacity, self._heuristic
        self._noise = stream(seed, Purpose.NOISE)

    def _fleet_in(self, state: int) -> Fleet:
        demands = self._model.states.own_demands(state)
        return self._fleet if demands is None else Fleet(demands.copy(), self._fleet.capacity)

    def world(self, state: int) -> World:
        states = self._model.states
        key = (state, self._key)
        if key in self._kept:
            return self._kept[key]
        world = World.of(states.matrix(state), self._fleet_in(state), self._heuristic)
        if state < states.count and (len(self._kept) + 1) * world.visibility.nbytes <= _KEPT_BYTES:
            self._kept[key] = world
        return world

    def stretches(self, state: int, start: int, stop: int) -> Iterator[Stretch]:
        """Yield a whole period, or under noise each of its iterations."""
        if not self._model.noise:
            yield Stretch.of(self.world(state), start, stop)
            return
        costs = checks.frozen(self._model.states.matrix(state))
        seen = World.of(costs, self._fleet_in(state), self._heuristic)
        for t in range(start, stop):
            seen = seen.refilled(observe(costs, self._model.noise, self._noise))
            yield Stretch(seen, costs, True, t, t + 1)
