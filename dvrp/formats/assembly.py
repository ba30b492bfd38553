"""From what a file holds, row by row, to an instance."""

from collections import Counter
from typing import Any

import numpy as np

from dvrp._base.checks import Floats
from dvrp.problem.instance import Instance, Origin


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


def assemble(origin: Origin, distances: Floats, by_row: dict[str, Any], **rest: Any) -> Instance:
    """Make an instance, depot first. Its arguments in `by_row` have an entry for each row."""
    rows = origin.rows_by_node(len(distances))
    by_node = {key: [given[k] for k in rows] for key, given in by_row.items() if given is not None}
    if times := origin.service.amounts:
        service = origin.service._replace(amounts=tuple(times[k] for k in rows))
        origin = origin._replace(service=service)
    rest |= by_node | {"origin": origin}
    return Instance(distances[np.ix_(rows, rows)] if origin.depot_row else distances, **rest)
