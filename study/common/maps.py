"""The notebooks' own pictures."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from dvrp import Instance, Traffic
from dvrp._base.checks import Floats
from dvrp.problem.traffic.jams import DAY
from dvrp.report.maps import draw_stops, positions
from dvrp.report.style import panels, styled

JAM = "#C8102E"


def remark(text: str) -> Figure:
    """Stand in for a picture that has nothing to show."""
    figure = Figure((5.5, 0.6))
    figure.text(0.5, 0.5, text, ha="center", va="center")
    return figure


def draw_arcs(ax: Axes, points: Floats, tails: Any, heads: Any, **look: Any) -> None:
    ax.add_collection(LineCollection(list(np.stack([points[tails], points[heads]], 1)), **look))


@styled()
def instance_maps(instances: Sequence[Instance]) -> Figure:
    figure, axes = panels(1, len(instances), (3.3, 2.9))
    for ax, instance in zip(axes[0], instances, strict=True):
        draw_stops(ax, instance, positions(instance), instance.name)
    return figure


@styled()
def traffic_states(instance: Instance, traffic: Traffic) -> Figure:
    """Draw each state's jams on the stops' five shortest roads, and the sizes of all its jams."""
    points = positions(instance)
    lengths = instance.distances
    factors = np.divide(traffic.costs, lengths, out=np.ones_like(traffic.costs), where=lengths > 0)
    heads = np.argsort(lengths, axis=1, kind="stable")[:, 1:6]
    tails = np.indices(heads.shape)[0]
    figure, axes = panels(2, len(DAY), (2.7, 2.2), height_ratios=[2, 1])
    for state, (level, factor) in enumerate(zip(DAY, factors, strict=True)):
        top, bottom = axes[:, state]
        delay = factor[tails, heads] - 1
        jam = delay > 0
        draw_arcs(top, points, tails[~jam], heads[~jam], color="0.85", lw=0.5)
        draw_arcs(
            top, points, tails[jam], heads[jam], color=JAM, lw=0.2 + delay[jam] / 2, alpha=0.8
        )
        draw_stops(top, instance, points, f"state {state}: {level}")
        sns.histplot(factor[factor > 1], bins=10, binrange=(1, 6), color=JAM, ax=bottom)
        bottom.set(xlabel="factor of a jammed arc", ylabel="" if state else "arcs")
        bottom.sharey(axes[1, 0])
    return figure
