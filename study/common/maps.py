"""The notebooks' own pictures."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from dvrp import Instance, Plan, Traffic
from dvrp._base.checks import Floats
from dvrp._base.escaping import plot_text
from dvrp.problem.traffic.jams import DAY
from dvrp.report.maps import draw_plan, draw_stops, positions
from dvrp.report.style import legend, line_styles, panels, styled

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
def plan_maps(instance: Instance, plans: Mapping[str, Plan], columns: int = 4) -> Figure:
    columns = min(columns, len(plans))
    points = positions(instance)
    figure, axes = panels(math.ceil(len(plans) / columns), columns, (2.7, 2.6))
    for ax, (title, plan) in zip(axes.flat, plans.items(), strict=False):
        draw_plan(ax, instance, points, plan, title)
    for ax in axes.flat[len(plans) :]:
        ax.remove()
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


@styled()
def among_draws(placed: pd.DataFrame) -> Figure:
    """Plot a dot per draw, in percent above the published cell, which is the line at 0."""
    names, frequencies = list(placed.instance.unique()), list(placed.frequency.unique())
    styles = line_styles(placed.algorithm)
    figure, axes = panels(max(1, len(frequencies)), max(1, len(names)), sharex=True, sharey=True)
    for (name, f), case in placed.groupby(["instance", "frequency"], sort=False):
        ax = axes[frequencies.index(f), names.index(name)]
        ms = sorted(case.magnitude.unique())
        for place, (algorithm, dots) in enumerate(case.groupby("algorithm", sort=False)):
            x = dots.magnitude.map(ms.index) + 0.18 * (place - 1.5)
            look = styles[algorithm]
            sns.scatterplot(
                x=x,
                y=dots.excess,
                color=look["color"],
                marker=look["marker"],
                s=14,
                lw=0,
                alpha=0.7,
                ax=ax,
            )
        ax.axhline(0, color="black", lw=1)
        ax.set(
            title=f"{plot_text(name)}, f = {f}", xlabel="magnitude m", ylabel="% above the paper"
        )
        ax.set_xticks(range(len(ms)), [f"{m:g}" for m in ms])
        ax.label_outer()
    if styles:
        legend(figure, styles, linestyle="")
    return figure
