"""Traffic factors and how they change over time (Section II)."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import count, cycle
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from . import _checks
from ._checks import Floats
from ._fingerprint import digest
from .instance import Instance
from .streams import Purpose, stream, uniforms

DAY = ("low", "normal", "high", "normal")
MAX_STATES = 1000

# x in R = F_L + (F_U - F_L) x, from two uniform draws.
_LEVELS: dict[str, Any] = {"low": np.minimum, "normal": lambda x, _: x, "high": np.maximum}


@dataclass(frozen=True)
class _Jams:
    """A recipe for states. It is small, so workers are sent this and not the matrices."""

    magnitude: float
    seed: int
    bounds: tuple[float, float]
    levels: tuple[str, ...]
    symmetric: bool

    def factors(self, nodes: int, state: int) -> Floats:
        """t_ij: 1 + R on a jammed arc, 1 elsewhere."""
        source = stream(self.seed, Purpose.TRAFFIC, nodes, round(self.magnitude * 1e9), state)
        level = _LEVELS[self.levels[state % len(self.levels)]]
        lower, upper = self.bounds
        factors = np.empty((nodes, nodes))
        for rows in np.array_split(factors, 1 + nodes // 256):  # keeps the temporaries small
            jam, x, y = np.moveaxis(uniforms(source, *rows.shape, 3), -1, 0)
            rows[:] = np.where(jam < self.magnitude, 1 + lower + (upper - lower) * level(x, y), 1)
        return np.triu(factors) + np.triu(factors, 1).T if self.symmetric else factors


class Traffic:
    """The cost of every directed arc in each state of the traffic, and the order of the states.

    Parameters
    ----------
    costs
        c_ij, of shape (states, nodes, nodes). The states are visited in a ring.
    """

    _order = "ring"
    _noise = 0.0
    _jams: _Jams | None = None
    _instance: Instance

    def __init__(self, costs: ArrayLike) -> None:
        stack = _checks.floats("costs", costs)
        if stack.ndim != 3 or stack.shape[1] != stack.shape[2] or stack.size == 0:
            raise ValueError(f"costs must have shape (states, nodes, nodes), not {stack.shape}")
        self._stack = _checks.cost_values("costs", stack)
        self._states, self._nodes = stack.shape[:2]
        self._identity = digest(stack)

    @classmethod
    def cyclic(
        cls,
        instance: Instance,
        magnitude: float = 0.25,
        seed: int = 0,
        *,
        bounds: tuple[float, float] = (0.0, 5.0),
        levels: Sequence[str] = DAY,
        symmetric: bool = False,
    ) -> Self:
        """The paper's traffic: c_ij = d_ij t_ij, in a ring of states.

        Parameters
        ----------
        magnitude
            m, the probability that an arc is jammed.
        seed
            Names the draw. Draws for different magnitudes are independent.
        bounds
            F_L and F_U. A jammed arc has t_ij = 1 + R, with R between them.
        levels
            One per state: "low", "normal" or "high", for R near F_L, uniform, or near F_U.
        symmetric
            Whether both directions of a road share one factor.
        """
        if not isinstance(instance, Instance):
            raise ValueError(f"instance must be an Instance (see dvrp.load), not {instance!r}")
        if np.shape(bounds) != (2,):
            raise ValueError(f"bounds must be a pair (F_L, F_U), not {bounds!r}")
        lower = _checks.number("bounds[0] (F_L)", bounds[0], 0, 1e6)
        traffic = cls.__new__(cls)
        traffic._instance, traffic._nodes = instance, instance.nodes
        traffic._states = _checks.whole("the number of levels", len(levels), 1, MAX_STATES)
        traffic._jams = _Jams(
            _checks.number("magnitude (m)", magnitude, 0, 1),
            _checks.whole("seed", seed, 0),
            (lower, _checks.number("bounds[1] (F_U)", bounds[1], lower, 1e6)),
            tuple(_checks.one_of("each of levels", level, _LEVELS) for level in levels),
            _checks.flag("symmetric", symmetric),
        )
        traffic._identity = digest(instance._digest, traffic._jams)
        return traffic

    @classmethod
    def shuffled(
        cls, instance: Instance, magnitude: float = 0.25, seed: int = 0, **options: Any
    ) -> Self:
        """The states of `cyclic`, with its options; each change goes to a random other state."""
        traffic = cls.cyclic(instance, magnitude, seed, **options)
        traffic._order = "shuffled"
        return traffic

    @classmethod
    def random(
        cls, instance: Instance, magnitude: float = 0.25, seed: int = 0, **options: Any
    ) -> Self:
        """As `cyclic`, with its options, but each period draws a new state: none returns."""
        traffic = cls.cyclic(instance, magnitude, seed, **options)
        traffic._order = "endless"
        return traffic

    def with_noise(self, noise: float) -> Self:
        """The same traffic, but algorithms see each cost times a factor in 1 ± `noise`.

        The factors are fresh in every iteration. Scores use the true costs.
        """
        traffic = copy(self)
        traffic._noise = _checks.number("noise", noise, 0, 1)
        return traffic

    @property
    def costs(self) -> Floats:
        """The (states, nodes, nodes) matrices; for `random` traffic, those of its first day."""
        return self._stack

    @cached_property
    def _stack(self) -> Floats:
        stack = np.empty((self._states, self._nodes, self._nodes))
        for state in range(self._states):
            stack[state] = self._draw(state)
        return _checks.frozen(stack)

    def _draw(self, state: int) -> Floats:
        assert self._jams is not None
        return self._instance.distances * self._jams.factors(self._nodes, state)

    def _matrix(self, state: int) -> Floats:
        return self._stack[state] if state < self._states else self._draw(state)

    def _schedule(self) -> Iterator[int]:
        """The state of each period, without end."""
        if self._order == "endless":
            yield from count()
        elif self._order == "shuffled" and self._jams is not None:
            source, state = stream(self._jams.seed, Purpose.ORDER), 0
            while True:
                yield state
                state = (
                    state + 1 + int(uniforms(source, 1)[0] * (self._states - 1))
                ) % self._states
        else:
            yield from cycle(range(self._states))

    def _observe(self, costs: Floats, source: np.random.PCG64) -> Floats:
        return costs * (1 + self._noise * (2 * uniforms(source, *costs.shape) - 1))

    @property
    def _digest(self) -> str:
        return digest(self._identity, self._order, self._noise)

    def __getstate__(self) -> dict[str, Any]:
        """Drawn states are left out, since a worker draws them faster than it receives them."""
        return {
            key: value for key, value in vars(self).items() if key != "_stack" or not self._jams
        }

    def __repr__(self) -> str:
        return f"<Traffic: {self._states} states of {self._nodes} nodes, {self._order}>"
