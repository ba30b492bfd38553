"""Distances from coordinates, by TSPLIB's rules and on the globe.

Each measure takes a row of coordinates for each node, and returns the unrounded matrix.
"""

import itertools
from collections.abc import Callable, Iterator
from functools import reduce
from typing import NamedTuple, Self

import numpy as np

from dvrp._base.checks import Floats, one_of

ROUNDINGS: dict[str, Callable[[Floats], Floats]] = {
    "none": lambda lengths: lengths,
    "nearest": lambda lengths: np.floor(lengths + 0.5),  # half up; np.round goes to even
    "up": np.ceil,
    "down": np.floor,
}

_TSPLIB_PI, _TSPLIB_RADIUS = 3.141592, 6378.388  # as its GEO rule defines them
_EARTH_RADIUS = 6371.0088  # the mean, in km
_FEW = 20  # nodes, which are enough to rule most rules out


def rounded(lengths: Floats, rounding: str) -> Floats:
    """Round lengths by the rule of this name in `ROUNDINGS`."""
    return ROUNDINGS[one_of("rounding", rounding, ROUNDINGS)](lengths)


def _gaps_by_axis(points: Floats) -> Iterator[Floats]:
    """Yield one matrix for each axis: how far apart each two points are along it."""
    return (np.abs(axis[:, None] - axis) for axis in points.T)


def _squared(points: Floats) -> Floats:
    with np.errstate(over="ignore"):  # an infinite distance is refused by the instance
        return reduce(np.add, map(np.square, _gaps_by_axis(points)))


def manhattan(points: Floats) -> Floats:
    """Add up the distances along the axes: TSPLIB's MAN."""
    return reduce(np.add, _gaps_by_axis(points))


def maximum(points: Floats) -> Floats:
    """Take the longest distance along any axis: TSPLIB's MAX."""
    return reduce(np.maximum, _gaps_by_axis(points))


def euclidean(points: Floats) -> Floats:
    return np.sqrt(_squared(points))  # correctly rounded everywhere, unlike hypot


def pseudo_euclidean(points: Floats) -> Floats:
    """Compute TSPLIB's ATT, before it is rounded up."""
    return np.sqrt(_squared(points) / 10)


def _central_angles(latitude: Floats, longitude: Floats) -> Floats:
    """Compute the angle between each two points on a sphere, by the haversine formula."""
    north = np.sin((latitude[:, None] - latitude) / 2) ** 2
    east = np.sin((longitude[:, None] - longitude) / 2) ** 2
    haversine = north + np.outer(np.cos(latitude), np.cos(latitude)) * east
    return 2 * np.arcsin(np.sqrt(haversine.clip(0, 1)))


def tsplib_geo(points: Floats) -> Floats:
    """Compute TSPLIB's GEO, unrounded: (latitude, longitude) as degrees.minutes, and its own pi."""
    degrees = np.trunc(points)
    radians = _TSPLIB_PI * (degrees + 5 * (points - degrees) / 3) / 180
    return _TSPLIB_RADIUS * _central_angles(radians[:, 0], radians[:, 1])


def great_circle(points: Floats) -> Floats:
    """Compute kilometres from (longitude, latitude), to the metre, which hides sin's last bits."""
    longitude, latitude = np.radians(points).T
    return np.round(_EARTH_RADIUS * _central_angles(latitude, longitude), 3)


def _geo_rule(points: Floats) -> Floats:
    return tsplib_geo(points[:, ::-1]) + 1  # an instance has the longitude first


_MEASURES = {
    "EUC": euclidean,
    "globe": great_circle,
    "ATT": pseudo_euclidean,
    "GEO": _geo_rule,
    "MAN": manhattan,
    "MAX": maximum,
}


class DistanceRule(NamedTuple):
    """How an instance's distances follow from its coordinates.

    `Traffic.replaced` needs it to find how far away a new customer is.
    """

    measure: str
    rounding: str

    @classmethod
    def infer(cls, distances: Floats, points: Floats) -> Self | None:
        """Find the first rule that gives these distances from these points, if any does."""
        for measure, rounding in itertools.product(_MEASURES, ROUNDINGS):
            rule = cls(measure, rounding)
            fits_a_few = rule._gives(distances[:_FEW, :_FEW], points[:_FEW])
            if fits_a_few and rule._gives(distances, points):
                return rule
        return None

    def _gives(self, distances: Floats, points: Floats) -> bool:
        return np.allclose(self.apply(points), distances, rtol=1e-9, atol=0)

    def apply(self, points: Floats) -> Floats:
        lengths = _MEASURES[self.measure](points)
        np.fill_diagonal(lengths, 0)
        return rounded(lengths, self.rounding)
