"""Jams that cover districts, as mild as a real city's. docs/traffic.md has the calibration.

A district is a disc around a customer. Driving is slowest at its centre and normal at its edge, so
all roads through it are slowed together. Only distances are used: no coordinates are needed.
"""

from dataclasses import dataclass

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.streams import Purpose, stream, uniforms
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.states import Recipe

LYON = 0.25  # the magnitude at which the delays below apply; they grow in proportion to m
HOURS = (0.0, 0.18, 0.2, 0.18)  # the delay on every road, through the day
PEAK = 1.5  # the further delay at a district's centre
DISTRICTS = 2  # in each state
RADIUS = 0.05  # this share of all arcs is shorter


def exposure(lengths: Floats, start: Floats, end: Floats) -> Floats:
    """Average max(0, 1 - d ** 2) along straight roads, where d is the distance from a centre.

    `start` and `end` are the d of their ends. With the lengths, those fix a triangle.
    """
    lengths = np.maximum(lengths, 1e-6)  # a shorter road is as good as a point
    foot = (start * start - end * end + lengths * lengths) / (2 * lengths)  # nearest the centre
    foot = foot.clip(-start, start)  # travel times need not obey the triangle inequality
    peak = np.maximum(1 - start * start + foot * foot, 0)
    half = np.sqrt(peak)
    a, b = (foot - half).clip(0, lengths) - foot, (foot + half).clip(0, lengths) - foot
    return ((b - a) * (peak - (a * a + a * b + b * b) / 3) / lengths).clip(0, 1)


@dataclass(frozen=True)
class Districts(Recipe):
    magnitude: float
    seed: int

    kind = "congested"

    def costs(self, instance: Instance, state: int) -> Floats:
        nodes = instance.nodes
        scale = self.magnitude / LYON
        source = stream(self.seed, Purpose.DISTRICTS, nodes, round(self.magnitude * 1e9), state)
        lengths = _in_radii(instance.distances)
        delays = np.zeros((nodes, nodes))
        for centre in 1 + (uniforms(source, DISTRICTS) * (nodes - 1)).astype(np.intp):
            away = lengths[centre]
            for first in range(0, nodes, 64):  # keeps the temporaries small
                rows = slice(first, first + 64)
                delays[rows] += exposure(lengths[rows], away[rows, None], away)
        hour = 1 + scale * HOURS[state % len(HOURS)]
        return instance.distances * (hour * (1 + scale * PEAK * delays))


def _in_radii(distances: Floats) -> Floats:
    """Average both directions, in units of a district's radius."""
    lengths = (distances + distances.T) / 2
    np.fill_diagonal(lengths, 0)
    paid = lengths[lengths > 0]
    rank = int(RADIUS * len(paid))
    radius = np.partition(paid, rank)[rank] if len(paid) else 1.0
    return np.minimum(lengths, 1e6 * radius) / radius  # so that squares keep some digits
