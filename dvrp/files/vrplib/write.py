"""An instance as a VRPLIB file, with every cost spelt out in full."""

import re
from collections.abc import Iterable

from dvrp._base.checks import Floats
from dvrp.problem.instance import Instance


def _numbers(values: Iterable[float]) -> str:
    return " ".join(repr(value).removesuffix(".0") for value in values)


def _by_node(section: str, rows: Floats) -> list[str]:
    return [section, *(f"{node} {_numbers(row)}" for node, row in enumerate(rows.tolist(), 1))]


def instance_text(instance: Instance, name: str, comment: str) -> str:
    """Write the depot as node 1, and numbers with all their digits. Stops' names are left out."""
    if instance.optimum:
        comment += f" (Optimal value: {_numbers([instance.optimum])})"
    lines = [
        "NAME : " + re.sub(r"[^\w.-]+", "_", name),
        f"COMMENT : {comment}",
        "TYPE : CVRP",
        f"DIMENSION : {instance.nodes}",
        f"CAPACITY : {_numbers([instance.capacity])}",
        "EDGE_WEIGHT_TYPE : EXPLICIT",
        "EDGE_WEIGHT_FORMAT : FULL_MATRIX",
        "EDGE_WEIGHT_SECTION",
        *(_numbers(row.tolist()) for row in instance.distances),
    ]
    if instance.coordinates is not None:
        lines += _by_node("NODE_COORD_SECTION", instance.coordinates)
    lines += _by_node("DEMAND_SECTION", instance.demands[:, None])
    return "\n".join([*lines, "DEPOT_SECTION", "1", "-1", "EOF", ""])
