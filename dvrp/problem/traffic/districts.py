"""Jams that cover districts, as mild as a real city's. docs/traffic.md has the calibration.

A district is a disc around a customer. Driving is slowest at its centre and normal at its edge, so
all roads through it are slowed together. Only distances are used: no coordinates are needed.
"""

from dataclasses import dataclass

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.streams import Purpose, stream, uniforms
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.states import Recipe, magnitude_key

LYON = 0.25  # the magnitude at which the delays below apply; they grow in proportion to m
HOURS = (0.0, 0.18, 0.2, 0.18)  # the delay on every road, through the day
PEAK = 1.5  # the further delay at a district's centre
DISTRICTS = 2  # in each state
RADIUS = 0.05  # this share of all arcs is shorter than a district's radius
_ROWS_AT_ONCE = 64  # keeps the temporary arrays small


def exposure(lengths: Floats, start: Floats, end: Floats) -> Floats:
    """Compute how much of a district's full delay each straight road suffers, from 0 to 1.

    That is the mean along the road of max(0, 1 - d ** 2), where d is the distance from the centre.
    `start` and `end` are the d of the roads' ends. All lengths are in units of the district's
    radius.
    """
    lengths = np.maximum(lengths, 1e-6)  # a shorter road is as good as a point
    # How far along the road it comes nearest to the centre, by the law of cosines.
    foot = (start * start - end * end + lengths * lengths) / (2 * lengths)
    foot = foot.clip(-start, start)  # travel times need not obey the triangle inequality
    # At a distance s from the foot, the slowing is peak - s ** 2.
    peak = np.maximum(1 - start * start + foot * foot, 0)
    half_chord = np.sqrt(peak)
    a = (foot - half_chord).clip(0, lengths) - foot  # the s at which the road enters the district
    b = (foot + half_chord).clip(0, lengths) - foot  # and leaves it
    integral = (b - a) * (peak - (a * a + a * b + b * b) / 3)
    return (integral / lengths).clip(0, 1)


@dataclass(frozen=True)
class Districts(Recipe):
    """The recipe of `Traffic.congested`."""

    magnitude: float
    seed: int

    kind = "congested"

    def costs(self, instance: Instance, state: int) -> Floats:
        """Slow all roads by the hour's delay, and further by that of the districts they cross."""
        nodes = instance.nodes
        scale = self.magnitude / LYON
        source = stream(self.seed, Purpose.DISTRICTS, nodes, magnitude_key(self.magnitude), state)
        lengths = _in_radii(instance.distances)
        delays = np.zeros((nodes, nodes))
        for centre in 1 + (uniforms(source, DISTRICTS) * (nodes - 1)).astype(np.intp):
            away = lengths[centre]
            for first in range(0, nodes, _ROWS_AT_ONCE):
                rows = slice(first, first + _ROWS_AT_ONCE)
                delays[rows] += exposure(lengths[rows], away[rows, None], away)
        hour = 1 + scale * HOURS[state % len(HOURS)]
        return instance.distances * (hour * (1 + scale * PEAK * delays))


def _in_radii(distances: Floats) -> Floats:
    """Return the mean length of each road's two directions, in units of a district's radius."""
    lengths = (distances + distances.T) / 2
    np.fill_diagonal(lengths, 0)
    paid = lengths[lengths > 0]
    rank = int(RADIUS * len(paid))
    radius = np.partition(paid, rank)[rank] if len(paid) else 1.0
    return np.minimum(lengths, 1e6 * radius) / radius  # so that squares keep some digits
