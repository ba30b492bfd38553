"""From what a file holds, row by row, to an instance. All readers of instances end here."""

from collections import Counter
from typing import Any

import numpy as np

from dvrp._base.checks import Floats
from dvrp.problem.instance import Instance, SourceInfo


def number_repeats(names: list[str]) -> list[str]:
    """Number the names that repeat: Ash, Ash becomes Ash, Ash (2)."""
    taken = set(names)
    counts = Counter[str]()
    distinct = []
    for name in names:
        counts[name] += 1
        while counts[name] > 1 and f"{name} ({counts[name]})" in taken:
            counts[name] += 1
        distinct.append(f"{name} ({counts[name]})" if counts[name] > 1 else name)
    return distinct


def assemble(
    origin: SourceInfo,
    distances: Floats,
    demands: Floats,
    points: Floats | None,
    names: list[str] | None,
    **others: Any,
) -> Instance:
    """Make an instance from values in the order of its file, by moving the depot to the front.

    `others` are the further arguments of `Instance`.
    """
    rows = origin.rows_by_node(len(distances))
    return Instance(
        distances[np.ix_(rows, rows)] if origin.depot_row else distances,  # a copy takes time
        demands[rows],
        coordinates=None if points is None else points[rows],
        names=names and [names[row] for row in rows],
        origin=origin,
        **others,
    )
