"""The best known plan of each traffic state of the paper's cases."""

import json
import math
from functools import cache
from pathlib import Path
from typing import NamedTuple

from dvrp._base.messages import error_prefix
from dvrp.loading import load
from dvrp.problem.plan import Plan
from dvrp.problem.traffic.traffic import Traffic

FORMAT = 1


class Case(NamedTuple):
    instance: str
    magnitude: float
    draw: int
    state: int


class Record(NamedTuple):
    plan: Plan
    found_by: str


def read(path: Path) -> dict[Case, Record]:
    """Read every stored plan, checked and costed anew."""
    records = {}
    loaded = cache(load)
    with error_prefix(path):
        stored = json.loads(path.read_text(encoding="utf-8"))
        if stored.get("format") != FORMAT:
            raise ValueError(f"format {stored.get('format')!r} is not {FORMAT}")
        for row in stored["plans"]:
            case = Case(*(row[name] for name in Case._fields))
            instance = loaded(case.instance)
            costs = Traffic.cyclic(instance, case.magnitude, case.draw).costs[case.state]
            plan = instance.evaluate(row["routes"], costs)
            if not math.isclose(plan.cost, row["cost"], rel_tol=1e-9):
                raise ValueError(f"{case} costs {plan.cost}, not the stored {row['cost']}")
            records[case] = Record(plan, row["found_by"])
    return records
