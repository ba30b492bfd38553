"""Distances from coordinates, by TSPLIB's rules and on the globe."""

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


def rounded(lengths: Floats, rounding: str) -> Floats:
    return ROUNDINGS[one_of("rounding", rounding, ROUNDINGS)](lengths)


def _sides(points: Floats) -> Iterator[Floats]:
    """Yield the distances along each axis."""
    return (np.abs(axis[:, None] - axis) for axis in points.T)


def _squared(points: Floats) -> Floats:
    with np.errstate(over="ignore"):  # an infinite distance is refused by the instance
        return reduce(np.add, map(np.square, _sides(points)))


def manhattan(points: Floats) -> Floats:
    return reduce(np.add, _sides(points))


def maximum(points: Floats) -> Floats:
    return reduce(np.maximum, _sides(points))


def euclidean(points: Floats) -> Floats:
    return np.sqrt(_squared(points))  # correctly rounded everywhere, unlike hypot


def pseudo_euclidean(points: Floats) -> Floats:
    """Compute TSPLIB's ATT, before it is rounded up."""
    return np.sqrt(_squared(points) / 10)


def _central_angles(latitude: Floats, longitude: Floats) -> Floats:
    north = np.sin((latitude[:, None] - latitude) / 2) ** 2
    east = np.sin((longitude[:, None] - longitude) / 2) ** 2
    haversine = north + np.outer(np.cos(latitude), np.cos(latitude)) * east
    return 2 * np.arcsin(np.sqrt(haversine.clip(0, 1)))


def tsplib_geo(points: Floats) -> Floats:
    """Compute TSPLIB's GEO, unrounded: (latitude, longitude) as degrees.minutes, and its own pi."""
    degrees = np.trunc(points)
    radians = 3.141592 * (degrees + 5 * (points - degrees) / 3) / 180
    return 6378.388 * _central_angles(radians[:, 0], radians[:, 1])


def great_circle(points: Floats) -> Floats:
    """Compute kilometres from (longitude, latitude), to the metre, which hides sin's last bits."""
    longitude, latitude = np.radians(points).T
    return np.round(6371.0088 * _central_angles(latitude, longitude), 3)


def _geo_rule(points: Floats) -> Floats:
    return tsplib_geo(points[:, ::-1]) + 1  # an instance has the longitude first


_MEASURES = {"EUC": euclidean, "globe": great_circle, "ATT": pseudo_euclidean, "GEO": _geo_rule}
_MEASURES |= {"MAN": manhattan, "MAX": maximum}


class DistanceRule(NamedTuple):
    """How an instance's distances follow from its coordinates."""

    measure: str
    rounding: str

    @classmethod
    def infer(cls, distances: Floats, points: Floats) -> Self | None:
        """Find the first rule that gives these distances. A few stops rule most of them out."""
        for rule in itertools.starmap(cls, itertools.product(_MEASURES, ROUNDINGS)):
            if all(
                np.allclose(rule.apply(points[:some]), distances[:some, :some], rtol=1e-9, atol=0)
                for some in (20, None)
            ):
                return rule
        return None

    def apply(self, points: Floats) -> Floats:
        lengths = _MEASURES[self.measure](points)
        np.fill_diagonal(lengths, 0)
        return rounded(lengths, self.rounding)
