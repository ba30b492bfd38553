"""Days of recurring traffic in which no matrix repeats, for trying the planner."""

from dvrp import Instance, Traffic
from dvrp._base.checks import Floats
from dvrp._base.streams import Purpose, stream
from dvrp.simulation.traffic_view import observe

NOISE = 0.1


def noisy_days(instance: Instance, magnitude: float, days: int, seed: int) -> list[Floats]:
    """Repeat the four states for days, each arc always times a fresh factor from 0.9 to 1.1."""
    traffic = Traffic.cyclic(instance, magnitude, seed)
    source = stream(seed, Purpose.NOISE)
    return [observe(costs, NOISE, source) for _ in range(days) for costs in traffic.costs]
