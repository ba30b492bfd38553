"""Matching the labels of a matrix to the stops, by whichever column of their table they fit."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import TypeVar

import numpy as np

from dvrp._base.messages import quoted
from dvrp.problem.instance import Instance, LabelColumn
from dvrp_fleet.options import Options
from dvrp_fleet.sheets.sheet import Cell, is_number, label

Layout = TypeVar("Layout")
POSITION = "their position"  # the heading of keys that count the table's rows


def normalised(text: str) -> str:
    """Undo what happens to a label: a spreadsheet turns 01060 into 1060, and pandas into 1060.0."""
    number = re.fullmatch(r"0*(\d+?)(?:[.,]0)?", text)
    return number[1] if number else text.casefold()


_FOLDS: tuple[Callable[[str], str], ...] = (str, str.casefold, normalised)


class Labels:
    """One side of a matrix. Case and leading zeros only count where they tell stops apart."""

    def __init__(self, cells: Iterable[Cell]) -> None:
        self.texts = list(map(label, cells))
        self._places: list[dict[str, list[int]]] = [defaultdict(list) for _ in _FOLDS]
        for fold, places in zip(_FOLDS, self._places, strict=True):
            for place, text in enumerate(self.texts):
                places[fold(text)].append(place)

    def of(self, text: str) -> list[int]:
        """List the places of a label: as it is spelt, or else in any case, or else as a number."""
        found = (places.get(fold(text)) for fold, places in zip(_FOLDS, self._places, strict=True))
        return next(filter(None, found), []) if text else []

    def fit(self, key: LabelColumn) -> list[int] | None:
        """Find the place of each table row's label. Rows of one label share a place."""
        if len(set(key.labels)) < len(key.labels):  # they may also repeat here, in the same order
            last = [place for place, text in enumerate(self.texts) if text][-len(key.labels) :]
            if [normalised(self.texts[place]) for place in last] == list(
                map(normalised, key.labels)
            ):
                return last
        places = []
        for text in key.labels:
            if len(found := self.of(text)) != 1:
                return None
            places += found
        return places if len(set(places)) == len(set(key.labels)) else None

    def count(self, key: LabelColumn) -> int:
        return sum(bool(self.of(text)) for text in key.labels)


def _could_label(texts: tuple[str, ...]) -> bool:
    """Words may repeat, as an address does. Numbers that do would fit some costs by chance."""
    return len(set(texts)) == len(texts) or not any(map(is_number, texts))


class StopRows:
    """An instance as its table has it, row by row, for matching one file of costs to it."""

    def __init__(self, instance: Instance, options: Options, notes: list[str]) -> None:
        self.instance = instance
        self.options = options
        self.size = instance.nodes
        self.notes = notes
        self.nodes = instance.origin.nodes_by_row(self.size)
        names = instance.names or tuple(map(str, range(self.size)))
        self.names = tuple(names[node] for node in self.nodes)
        self.keys = [
            key
            for key in instance.origin.keys
            if len(key.labels) == self.size and (key.identifies or _could_label(key.labels))
        ]
        if instance.names and all(key.labels != self.names for key in self.keys):
            self.keys.append(LabelColumn("name", self.names, not self.keys))

    def fit(self, labels: Labels, key: LabelColumn) -> list[int] | None:
        """Match as `Labels.fit` does, but stops may share a label only if they are in one place."""
        places = labels.fit(key)
        points = self.instance.coordinates
        first = dict[int, int]()
        if not places or points is None or len(set(places)) == self.size:
            return places
        twins = [
            first.setdefault(place, node) for node, place in zip(self.nodes, places, strict=True)
        ]
        return places if np.array_equal(points[self.nodes], points[twins]) else None

    def match(self, labels: Labels, *, by_position: bool = True) -> list[int] | None:
        """Find the place of each stop among the labels, by whichever of its columns fits."""
        keys = self.keys + (self.positions(labels) if by_position else [])
        return self.choose([(key, at) for key in keys if (at := self.fit(labels, key))], labels)

    def road(self, tail: int, head: int) -> str:
        return f"from {quoted(self.names[tail])} to {quoted(self.names[head])}"

    def positions(self, labels: Labels) -> list[LabelColumn]:
        """Make a key that counts the rows from 0 or 1, if the labels are just those numbers."""
        given = sorted(normalised(text) for text in labels.texts if text)
        keys = (
            LabelColumn(POSITION, tuple(map(str, range(k, k + self.size))), False) for k in (0, 1)
        )
        return [key for key in keys if sorted(key.labels) == given]

    def choose(self, found: list[tuple[LabelColumn, Layout]], labels: Labels) -> Layout | None:
        """Choose the layout that the fitting keys agree on. Names and ids go first."""
        found = [pair for pair in found if pair[0].identifies] or found
        found = [pair for pair in found if len(set(pair[0].labels)) == self.size] or found
        if not found:
            return None
        key, layout = found[0]
        if other := next((other for other, theirs in found if theirs != layout), None):
            first = quoted(key.heading)
            second = POSITION if other.heading is POSITION else quoted(other.heading)
            raise ValueError(
                f"the labels fit the stops by {first} and {second}, in different orders: give "
                f"--column id={first} if that is meant, or else --ignore {first}"
            )
        if key.heading is POSITION:
            self._check_position(labels)
        elif key.labels != self.names:
            self.notes.append(f"matched the labels to the stops' column {quoted(key.heading)}")
        return layout

    def _check_position(self, labels: Labels) -> None:
        """Refuse to take labels for row numbers if most are ids that do not count the rows."""
        for key in (key for key in self.keys if key.identifies):
            shifts = [
                int(normalised(text)) - row
                for row, text in enumerate(key.labels)
                if labels.of(text)
            ]
            if 2 * len(shifts) > self.size and len(set(shifts)) > 1:
                absent = next((text for text in key.labels if not labels.of(text)), key.labels[0])
                raise ValueError(
                    f"most labels are in the stops' column {quoted(key.heading)}, but "
                    f"{quoted(absent)} does not fit; if they count the table's rows, remove them"
                )
        if self.keys:
            self.notes.append("took the labels to count the rows of the stops' table")

    def in_table_order(self) -> list[int]:
        """Order a matrix without labels as the stops' rows, with a note if their ids differ."""
        for key in (key for key in self.keys if key.identifies):
            ids = [float(text) for text in map(normalised, key.labels) if text.isdecimal()]
            if ids != sorted(ids):
                heading = quoted(key.heading)
                self.notes.append(
                    f"read it in the order of the stops' rows, not of their {heading}"
                )
                break
        return list(range(self.size))

    def closest(self, labels: Labels) -> LabelColumn | None:
        return max(self.keys, key=labels.count, default=None)
