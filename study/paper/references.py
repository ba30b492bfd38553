"""Whether a comparison may be set against the published tables and the best known solutions."""

import pandas as pd

from dvrp import Comparison
from dvrp.problem.traffic.jams import DAY
from dvrp.problem.traffic.model import ITERATIONS
from dvrp.report import Table
from study.common.trails import DEFAULT

_BOUNDS = [0, 5]


def traffic_of(comparison: Comparison) -> dict:
    """Return the settings of the traffic, in which all cases agree but for m and the seed."""
    return comparison.design["cases"][0]["traffic"]


def has_papers_traffic(comparison: Comparison) -> bool:
    """Tell whether the states and the bounds of the jams are those of the paper."""
    traffic = traffic_of(comparison)
    return traffic["levels"] == list(DAY) and traffic["bounds"] == _BOUNDS


def applicable(published: pd.DataFrame, comparison: Comparison) -> pd.DataFrame:
    """Return a published table, with no rows if these runs have other traffic or another length."""
    applies = has_papers_traffic(comparison) and comparison.design["iterations"] == ITERATIONS
    return published if applies else published.iloc[:0]


def with_settings(table: Table, comparison: Comparison, initial_trail: float | str) -> Table:
    """Name any other traffic or tau_0 in a table's caption, so that a copy cannot pass for ours."""
    notes = []
    if not has_papers_traffic(comparison):
        traffic = traffic_of(comparison)
        low, high = traffic["bounds"]
        notes.append(
            f"The states are {', '.join(traffic['levels'])}, and R is {low:g} to {high:g}."
        )
    if initial_trail != DEFAULT:
        notes.append(f"The initial pheromone is {initial_trail}.")
    return table.with_notes(*notes)
