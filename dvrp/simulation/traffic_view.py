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
from dvrp.problem.plan_arrays import Cargo
from dvrp.problem.traffic.traffic import Traffic
from dvrp.simulation.score import Conditions

_KEPT_BYTES = 2**29  # of eta ** beta per traffic; states past that are filled in at each visit
# The worlds that earlier runs on each traffic have made, for as long as that traffic exists.
_kept: WeakKeyDictionary[Traffic, dict[object, World]] = WeakKeyDictionary()


def observe(costs: Floats, noise: float, source: np.random.PCG64) -> Floats:
    """Return costs as they are seen under noise: each times its own factor within 1 ± noise."""
    seen = np.empty(costs.shape)
    _blur(seen.ravel(), checks.frozen(costs.ravel()), noise, source.random_raw(costs.size))
    return seen


@entry
def _blur(seen: Floats, costs: Floats, noise: float, bits: Array) -> None:
    """Do the arithmetic of `observe`, with 64 random bits for each arc."""
    for arc in range(len(costs)):
        draw = float(np.int64(bits[arc] >> np.uint64(11))) * 2.0**-53  # as in `streams.uniforms`
        seen[arc] = costs[arc] * (1 + noise * (2 * draw - 1))


class TrafficView:
    """Turns the states of the traffic into the `Conditions` that one run's algorithm meets.

    The `settings`, such as beta, shape its worlds.
    """

    def __init__(
        self, instance: Instance, traffic: Traffic, settings: AntColony, seed: int
    ) -> None:
        self._model = traffic.model
        self._kept = _kept.setdefault(traffic, {})
        self._cargo = Cargo.of(instance)
        self._heuristic = HeuristicSettings.of(settings)
        self._key = instance.demands.tobytes(), instance.capacity, self._heuristic
        self._noise = stream(seed, Purpose.NOISE)

    def _cargo_in(self, state: int) -> Cargo:
        """Return a state's demands, with the capacity."""
        demands = self._model.states.own_demands(state)
        return self._cargo if demands is None else Cargo(demands.copy(), self._cargo.capacity)

    def world(self, state: int) -> World:
        """Return a state's world. If the state returns and there is room, later runs reuse it."""
        states = self._model.states
        key = (state, self._key)
        if key in self._kept:
            return self._kept[key]
        world = World.of(states.matrix(state), self._cargo_in(state), self._heuristic)
        has_room = (len(self._kept) + 1) * world.visibility.nbytes <= _KEPT_BYTES
        if state < states.count and has_room:
            self._kept[key] = world
        return world

    def conditions_in(self, state: int, start: int, stop: int) -> Iterator[Conditions]:
        """Yield a period's conditions: just one, or under noise one for each iteration."""
        if not self._model.noise:
            yield Conditions.of(self.world(state), start, stop)
            return
        costs = checks.frozen(self._model.states.matrix(state))
        seen = World.of(costs, self._cargo_in(state), self._heuristic)
        for t in range(start, stop):
            seen = seen.refilled(observe(costs, self._model.noise, self._noise))
            yield Conditions(seen, costs, True, t, t + 1)
