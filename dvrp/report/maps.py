"""Stops, routes, traffic and pheromone on the map."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from .._checks import Floats
from ..formats.output import plot_text
from ..instance import Instance
from ..plan import Plan, to_path
from ..traffic import DAY, Traffic
from .style import BLUE, GREY, RED, looks, panels, styled

_NAMED_STOPS = 40  # more labels would hide the routes


def positions(instance: Instance) -> Floats:
    """The coordinates, or a layout by classical scaling if there are none."""
    if instance.coordinates is not None:
        return instance.coordinates
    lengths = instance.distances + instance.distances.T
    np.fill_diagonal(lengths, 0)
    squared = (lengths / (lengths.max() or 1)) ** 2
    values, vectors = np.linalg.eigh(
        squared.mean(0) + squared.mean(1)[:, None] - squared - squared.mean()
    )
    return vectors[:, -2:] * np.sqrt(values[-2:].clip(0))


def draw_stops(ax: Axes, instance: Instance, points: Floats, title: str) -> None:
    sizes = 4 + 40 * instance.demands[1:] / (instance.demands.max() or 1)
    ax.scatter(points[1:, 0], points[1:, 1], s=sizes, color=GREY, lw=0, zorder=3)
    ax.scatter(
        points[0, 0],
        points[0, 1],
        s=45,
        marker="s",
        color="white",
        edgecolor="black",
        lw=1.2,
        zorder=4,
    )
    if instance.names and instance.nodes <= _NAMED_STOPS:
        middle = (points[:, 0].min() + points[:, 0].max()) / 2
        for name, (x, y) in zip(instance.names, points, strict=True):
            ax.annotate(
                plot_text(name), (x, y), (0, 4), textcoords="offset points", fontsize=6,
                ha="right" if x > middle else "left", in_layout=False,
            )  # fmt: skip
    ax.set(title=plot_text(title), xticks=[], yticks=[])
    ax.margins(0.1 if instance.names else 0.05)
    ax.set_aspect("equal", adjustable="datalim")


def draw_arcs(ax: Axes, points: Floats, tails: Any, heads: Any, **look: Any) -> None:
    ax.add_collection(LineCollection(list(np.stack([points[tails], points[heads]], 1)), **look))


def draw_plan(ax: Axes, instance: Instance, points: Floats, plan: Plan, title: str) -> None:
    for route, colour in zip(plan.routes, cycle(sns.color_palette("colorblind"))):
        path = points[to_path([route])]
        ax.plot(*path.T, color=colour, lw=1.1)
        halfway = (path[0] + path[1]) / 2
        arrow = {"arrowstyle": "-|>", "color": colour, "lw": 0}
        ax.annotate("", tuple(halfway), tuple(path[0]), arrowprops=arrow)
    draw_stops(ax, instance, points, f"{title}: {plan.cost:.5g}")


@styled()
def instance_maps(instances: Sequence[Instance]) -> Figure:
    figure, axes = panels(1, len(instances), (3.3, 2.9))
    for ax, instance in zip(axes[0], instances, strict=True):
        draw_stops(ax, instance, positions(instance), instance.name)
    return figure


@styled()
def plan_maps(instance: Instance, plans: Mapping[str, Plan], columns: int = 4) -> Figure:
    columns, points = min(columns, len(plans)), positions(instance)
    figure, axes = panels(-(-len(plans) // columns), columns, (2.7, 2.6))
    for ax, (title, plan) in zip(axes.flat, plans.items(), strict=False):
        draw_plan(ax, instance, points, plan, title)
    for ax in axes.flat[len(plans) :]:
        ax.remove()
    return figure


@styled()
def plans_and_cost(
    instance: Instance, plans: Mapping[str, Plan], curve: Floats | None, algorithm: str
) -> Figure:
    """The plans' maps, above P* over time if there is such a curve."""
    columns, points = min(4, len(plans)), positions(instance)
    rows, side = -(-len(plans) // columns), max(3.2, 7 / columns)
    heights = [side] * rows + [2.4] * (curve is not None)
    figure = Figure((side * columns, sum(heights)), layout="constrained")
    grid = figure.add_gridspec(len(heights), columns, height_ratios=heights)
    for place, (title, plan) in enumerate(plans.items()):
        draw_plan(figure.add_subplot(grid[place]), instance, points, plan, title)
    if curve is not None:
        ax = sns.lineplot(
            curve,
            ax=figure.add_subplot(grid[-1, :]),
            **looks([algorithm])[algorithm] | {"marker": ""},
        )
        ax.set(xlabel="iteration", ylabel="best cost since change", title=algorithm, xmargin=0)
    return figure


@styled()
def traffic_states(instance: Instance, traffic: Traffic) -> Figure:
    """Per state, the jams on each stop's five shortest roads, and the sizes of all jams."""
    points, lengths = positions(instance), instance.distances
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
            top, points, tails[jam], heads[jam], color=RED, lw=0.2 + delay[jam] / 2, alpha=0.8
        )
        draw_stops(top, instance, points, f"state {state}: {level}")
        sns.histplot(factor[factor > 1], bins=10, binrange=(1, 6), color=RED, ax=bottom)
        bottom.set(xlabel="factor of a jammed arc", ylabel="" if state else "arcs")
        bottom.sharey(axes[1, 0])
    return figure


@styled()
def ant_and_trails(instance: Instance, plan: Plan, trails: Mapping[str, Floats]) -> Figure:
    """A plan, and pheromone matrices scaled from 0 (tau_0) to 1 (tau_max)."""
    points = positions(instance)
    figure, axes = panels(1, 1 + len(trails), (2.7, 2.6))
    draw_plan(axes[0, 0], instance, points, plan, "one ant")
    for ax, (title, shares) in zip(axes[0, 1:], trails.items(), strict=True):
        arcs = shares.nonzero()
        draw_arcs(ax, points, *arcs, color=BLUE, lw=3.5 * shares[arcs], alpha=0.8)
        draw_stops(ax, instance, points, title)
    return figure


@styled()
def parent_and_immigrant(instance: Instance, parent: Plan, immigrant: Plan) -> Figure:
    """The immigrant's arcs that its parent lacks in either direction are marked."""
    figure, points = (
        plan_maps(instance, {"parent": parent, "immigrant": immigrant}),
        positions(instance),
    )
    old = np.zeros(instance.distances.shape, bool)
    old[parent.arcs] = True
    tails, heads = immigrant.arcs
    new = ~(old | old.T)[tails, heads]
    draw_arcs(figure.axes[1], points, tails[new], heads[new], color="#F0E442", lw=5, zorder=1)
    figure.set_size_inches(8, 3.8)
    return figure
