"""`Traffic`, the public face of this folder, with a constructor for each kind of change."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.messages import warn_caller
from dvrp.problem.distances import DistanceRule
from dvrp.problem.instance import Instance, check_instance
from dvrp.problem.traffic.districts import Districts
from dvrp.problem.traffic.jams import DAY, LEVELS, Jams
from dvrp.problem.traffic.model import ORDERS, TrafficModel, endless, shuffled
from dvrp.problem.traffic.newcomers import Newcomers
from dvrp.problem.traffic.states import DrawnStates, GivenStates, share_of
from dvrp.problem.traffic.swaps import Swaps

MAX_STATES = 1000
_MAX_JAM = 1e6  # the highest F_U


@dataclass(frozen=True, eq=False)
class Period:
    """The iterations from `start` up to `stop`, and the `state` of the traffic in them."""

    start: int
    stop: int
    state: int
    _states: GivenStates | DrawnStates = field(repr=False)

    @property
    def costs(self) -> Floats:
        """The true (nodes, nodes) costs. A state that never returns is drawn anew each time."""
        return checks.frozen(self._states.matrix(self.state))

    @property
    def demands(self) -> Floats | None:
        """Each node's demand; None for bare matrices, which fit any instance's."""
        demands = self._states.own_demands(self.state)
        if demands is None and isinstance(self._states, DrawnStates):
            return self._states.instance.demands
        return None if demands is None else checks.frozen(demands)


class Traffic:
    """The cost of every directed arc in each state of the traffic, and the order of the states.

    Args:
        costs: c_ij, of shape (states, nodes, nodes). The states are visited in a cycle.
        demands: q_i, of shape (states, nodes), if the states have their own.

    Example:
        >>> dvrp.Traffic.cyclic(dvrp.load("vrp45"), magnitude=0.25, seed=0).costs.shape
        (4, 45, 45)
    """

    def __init__(self, costs: ArrayLike | TrafficModel, demands: ArrayLike | None = None) -> None:
        if isinstance(costs, TrafficModel):
            self.model = costs
        else:
            self.model = TrafficModel(GivenStates(costs, demands))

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
        one_factor: bool = False,
    ) -> Self:
        """Generate the paper's traffic: c_ij = d_ij t_ij, in a cycle of states.

        Args:
            instance: The problem whose costs change.
            magnitude: m, the probability that an arc is jammed.
            seed: The same seed gives the same traffic. Each magnitude is drawn independently.
            bounds: F_L and F_U. A jammed arc has t_ij = 1 + R, with R between them.
            levels: One per state: "low", "normal" or "high", for R near F_L, uniform, or near F_U.
            symmetric: Whether both directions of a road share one factor.
            one_factor: Whether all jammed arcs of a state share one R.
        """
        draw = _checked_draw(instance, magnitude, seed)
        if np.shape(bounds) != (2,):
            raise ValueError(f"bounds must be a pair (F_L, F_U), not {bounds!r}")
        lower = checks.number("bounds[0] (F_L)", bounds[0], 0, _MAX_JAM)
        count = checks.whole("the number of levels", len(levels), 1, MAX_STATES)
        jams = Jams(
            *draw,
            (lower, checks.number("bounds[1] (F_U)", bounds[1], lower, _MAX_JAM)),
            tuple(checks.one_of("each of levels", level, LEVELS) for level in levels),
            checks.flag("symmetric", symmetric),
            checks.flag("one_factor", one_factor),
        )
        return cls(TrafficModel(DrawnStates(instance, jams, count), seed=jams.seed))

    @classmethod
    def shuffled(
        cls, instance: Instance, magnitude: float = 0.25, seed: int = 0, **options: Any
    ) -> Self:
        """Generate jams as `cyclic` does, but go to a random other state at each change."""
        return cls(replace(cls.cyclic(instance, magnitude, seed, **options).model, order=shuffled))

    @classmethod
    def random(
        cls, instance: Instance, magnitude: float = 0.25, seed: int = 0, **options: Any
    ) -> Self:
        """Generate jams as `cyclic` does, but a new state for each period."""
        return cls(replace(cls.cyclic(instance, magnitude, seed, **options).model, order=endless))

    @classmethod
    def swapped(
        cls,
        instance: Instance,
        magnitude: float = 0.25,
        seed: int = 0,
        *,
        order: str = "ring",
        varying: bool = False,
    ) -> Self:
        """Generate states without jams, in which customers have changed places.

        In each, floor(m n) random customers in turn swap position and demand with those of a
        shuffle of themselves. Some swaps undo others. The optimal cost stays the instance's.

        Args:
            instance, seed: As in `cyclic`.
            magnitude: m, the share of the customers that are shuffled.
            order: Four states come in a "ring" (a cycle) or "shuffled", or states "never" return.
            varying: Whether f and m are upper limits: each period draws its length from 1 to f, and
                each state its magnitude from 0 to m.
        """
        swaps = Swaps(*_checked_draw(instance, magnitude, seed), checks.flag("varying", varying))
        _warn_if_nobody_moves(instance, swaps.magnitude, fewest=3)  # two would be swapped back
        return cls(replace(_drawn_model(instance, swaps, order), varying=swaps.varying))

    @classmethod
    def replaced(
        cls, instance: Instance, magnitude: float = 0.25, seed: int = 0, *, order: str = "ring"
    ) -> Self:
        """Generate states without jams, between which floor(m n) customers are replaced.

        It takes the arguments of `swapped`. A newcomer has its own place and demand, and a leaver's
        number. The instance's distances must follow from its coordinates.
        """
        draw = _checked_draw(instance, magnitude, seed)
        points = instance.coordinates
        rule = None if points is None else DistanceRule.infer(instance.distances, points)
        if rule is None:
            raise ValueError(
                f"replaced cannot tell how far away new customers are: the distances of "
                f"{instance.name} do not follow from coordinates"
            )
        newcomers = Newcomers(*draw, rule)
        _warn_if_nobody_moves(instance, newcomers.magnitude, fewest=1)
        return cls(_drawn_model(instance, newcomers, order))

    @classmethod
    def congested(
        cls, instance: Instance, magnitude: float = 0.25, seed: int = 0, *, order: str = "ring"
    ) -> Self:
        """Generate a city's day: rush hours slow all roads a little, and jams slow some districts.

        It takes the arguments of `swapped`. Delays grow with m; at 0.25 they fit a model of Lyon.
        """
        districts = Districts(*_checked_draw(instance, magnitude, seed))
        return cls(_drawn_model(instance, districts, order))

    def with_noise(self, noise: float) -> Self:
        """Copy this traffic, but with each cost seen times a factor in 1 ± `noise`.

        The factors are fresh in every iteration. Scores use the true costs.
        """
        traffic = copy(self)
        traffic.model = replace(self.model, noise=checks.number("noise", noise, 0, 1))
        return traffic

    def periods(self, frequency: int = 100, iterations: int | None = None) -> list[Period]:
        """List the periods that `dvrp.run` meets with this `frequency` and these `iterations`.

        Each has its iterations from `start` up to `stop`, the number of its `state`, and that
        state's `costs` and `demands`. Noise is no part of them, since each run draws its own.
        """
        iterations = self.model.length(frequency, iterations)
        changes = self.model.changes(int(frequency), iterations)
        spans = pairwise([0, *changes, iterations])
        return [
            Period(start, stop, state, self.model.states)
            for (start, stop), state in zip(spans, self.model.schedule(), strict=False)
        ]

    @property
    def costs(self) -> Floats:
        """The (states, nodes, nodes) matrices; if states never return, those of the first cycle."""
        return self.model.states.costs

    @property
    def demands(self) -> Floats | None:
        """The (states, nodes) demands; None for bare matrices, which fit any instance's."""
        return self.model.states.demands

    def __repr__(self) -> str:
        states, order = self.model.states, self.model.order
        return f"<Traffic: {states.count} states of {states.nodes} nodes, {order.__name__}>"


def draw_traffic(
    kind: str, order: str, instance: Instance, magnitude: float, seed: int, **options: Any
) -> Traffic:
    """Call the constructor for a `kind` of change and an `order`, given by their names.

    They are those of --change and --order, which saved comparisons use too.
    """
    checks.one_of("the kind of change", kind, ["traffic", "swapped", "replaced", "congested"])
    if kind == "traffic":
        jams = {"ring": Traffic.cyclic, "shuffled": Traffic.shuffled, "never": Traffic.random}
        return jams[order](instance, magnitude, seed)
    return getattr(Traffic, kind)(instance, magnitude, seed, order=order, **options)


def _checked_draw(instance: Instance, magnitude: float, seed: int) -> tuple[float, int]:
    """Check the arguments that all kinds of change share, and return m and the seed."""
    check_instance(instance)
    return checks.number("magnitude (m)", magnitude, 0, 1), checks.whole("seed", seed, 0)


def _warn_if_nobody_moves(instance: Instance, magnitude: float, fewest: int) -> None:
    """Warn if m picks under the `fewest` customers that it takes to change anything."""
    customers = instance.nodes - 1
    if magnitude and share_of(magnitude, customers) < fewest:
        warn_caller(f"With m = {magnitude:g} and {customers} customers, nothing ever changes.")


def _drawn_model(
    instance: Instance, recipe: Swaps | Newcomers | Districts, order: str
) -> TrafficModel:
    """Make four states by a recipe, which come in the `order` of this name."""
    states = DrawnStates(instance, recipe, len(DAY))
    return TrafficModel(states, ORDERS[checks.one_of("order", order, ORDERS)], recipe.seed)
