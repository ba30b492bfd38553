"""How wild a kind of traffic is, beside a model of Lyon's."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from dvrp import Traffic, load
from dvrp._base.checks import Floats
from dvrp.report.grid import Published
from dvrp.report.table import Table, plain_table

# Of the travel times between 60 stops by Rifki, Chiabaut and Solnon (2020).
LYON = {"swing": 0.2, "scatter": 0.11, "median": 1.2, "99th percentile": 2.3}


def figures(costs: Floats) -> dict[str, float]:
    """Measure Lyon's four figures on the (states, nodes, nodes) costs of a day."""
    arcs = costs[:, costs.min(axis=0) > 0]
    level = arcs.mean(axis=1)
    against_best = arcs / arcs.min(axis=0)
    around = arcs / level[:, None]
    swing = level.max() / level.min() - 1
    scatter = (around / around.mean(axis=0)).std()
    return dict(zip(LYON, [swing, scatter, *np.percentile(against_best, [50, 99])], strict=True))


def city_table(instances: Sequence[str], seeds: Iterable[int]) -> Table:
    kinds: dict[str, Any] = {"congested": Traffic.congested, "the paper's traffic": Traffic.cyclic}
    source = "Lyon (Rifki et al., 2020)"
    rows = {source: LYON}
    for name, kind in kinds.items():
        days = [kind(instance, 0.25, s).costs for instance in map(load, instances) for s in seeds]
        rows[name] = pd.DataFrame(map(figures, days)).mean().to_dict()
    frame = pd.DataFrame(rows).T.rename_axis("traffic").reset_index()
    shown = frame.assign(**{k: frame[k].map("{:.0%}".format) for k in ("swing", "scatter")})
    caption = (
        f"How travel times vary over a cycle at m = 0.25, as a mean of {len(days)} samples. The "
        "swing is how far their mean rises. The scatter is how far one arc varies around that "
        "mean. The median and the percentile are of each arc's times, divided by its shortest."
    )
    return plain_table(frame, caption, shown=shown, digits=2, roles={source: Published})
