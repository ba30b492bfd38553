"""Maps of stops and routes, for the commands' --plot and for the notebooks."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import cycle
from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dvrp._base.atomic import PathLike
from dvrp._base.checks import Floats
from dvrp._base.escaping import plot_text
from dvrp._base.messages import say
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan, to_path
from dvrp.report.style import GREY, ShownFigure, line_styles, styled
from dvrp.running import as_instance, as_traffic
from dvrp.simulation.measures import Result, best_by_state

_MOST_MAPS = 24  # in one figure of `routes`
_NAMED_STOPS = 40  # more labels would hide the routes


def positions(instance: Instance) -> Floats:
    """Return where to draw each node: at its coordinates, if the instance has any.

    Otherwise classical multidimensional scaling finds points in the plane that fit the distances
    best.
    """
    if instance.coordinates is not None:
        return instance.coordinates
    lengths = instance.distances + instance.distances.T
    np.fill_diagonal(lengths, 0)
    squared = (lengths / (lengths.max() or 1)) ** 2
    centred = squared.mean(0) + squared.mean(1)[:, None] - squared - squared.mean()
    values, vectors = np.linalg.eigh(centred)
    return vectors[:, -2:] * np.sqrt(values[-2:].clip(0))


def _aspect(instance: Instance, points: Floats) -> float:
    """Return how much longer a degree north is than a degree east, or 1 on a plane."""
    latitude = points[:, 1].mean() if instance.origin.on_globe else 0.0
    return float(1 / max(0.1, np.cos(np.radians(latitude))))


def _shape(instance: Instance, points: Floats) -> float:
    """Return the stops' height over their width, within what suits a page."""
    width, height = np.ptp(points, axis=0)
    return float(np.clip(height * _aspect(instance, points) / width, 0.4, 1.5)) if width else 1.0


def _label_stops(ax: Axes, names: Sequence[str], points: Floats) -> None:
    """Write each stop's name beside it, on the side that faces the middle of the map."""
    middle = (points[:, 0].min() + points[:, 0].max()) / 2
    for name, (x, y) in zip(names, points, strict=True):
        label = ax.annotate(plot_text(name), (x, y), (0, 4), textcoords="offset points")
        label.set(fontsize=6, ha="right" if x > middle else "left", in_layout=False)


def _coloured(plan: Plan) -> Iterator[tuple[list[int], Any]]:
    """Pair each route with its colour."""
    return zip(plan.routes, cycle(sns.color_palette("colorblind")))


def draw_stops(ax: Axes, instance: Instance, points: Floats, title: str) -> None:
    """Draw the depot as a square, and each customer as a dot whose area shows its demand."""
    sizes = 4 + 40 * instance.demands[1:] / (instance.demands.max() or 1)
    ax.scatter(points[1:, 0], points[1:, 1], s=sizes, color=GREY, lw=0, zorder=3)
    x, y = points[0]
    ax.scatter(x, y, s=45, marker="s", color="white", edgecolor="black", lw=1.2, zorder=4)
    if instance.names and instance.nodes <= _NAMED_STOPS:
        _label_stops(ax, instance.names, points)
    ax.set(title=plot_text(title), xticks=[], yticks=[])
    ax.margins(0.1 if instance.names else 0.05)
    ax.set_aspect(_aspect(instance, points), adjustable="datalim")


def draw_plan(ax: Axes, instance: Instance, points: Floats, plan: Plan, title: str) -> None:
    """Draw the stops and each route, with an arrow on its first arc. The title gets the cost."""
    for route, colour in _coloured(plan):
        path = points[to_path([route])]
        ax.plot(*path.T, color=colour, lw=1.1)
        halfway = (path[0] + path[1]) / 2
        arrow = {"arrowstyle": "-|>", "color": colour, "lw": 0}
        ax.annotate("", tuple(halfway), tuple(path[0]), arrowprops=arrow)
    draw_stops(ax, instance, points, f"{title}: {plan.cost:.5g}")


def _label_plan(ax: Axes, instance: Instance, points: Floats, plan: Plan) -> None:
    """Number the routes as they are printed, and the stops if they are few and have no names."""
    if not instance.names and instance.nodes <= _NAMED_STOPS:
        _label_stops(ax, list(map(str, range(instance.nodes))), points)
    for number, (route, colour) in enumerate(_coloured(plan), 1):
        path = points[to_path([route])]
        middles = (path[:-1] + path[1:]) / 2
        # A long arc has room, and far from the depot the routes have parted.
        room = np.hypot(*np.diff(path, axis=0).T) * np.hypot(*(middles - path[0]).T)
        x, y = middles[1 + room[1:].argmax()]  # the first arc has the arrow
        badge = {"boxstyle": "circle,pad=0.2", "facecolor": "white", "edgecolor": colour}
        ax.text(x, y, str(number), size=7, weight="bold", ha="center", va="center", bbox=badge)


@styled()
def plans_and_cost(
    plans: Mapping[str, tuple[Instance, Plan]],
    curve: Floats | None,
    algorithm: str,
    units: Sequence[str] = (),
) -> Figure:
    """Draw a map of each plan, and under them the best cost over time if there is a `curve`.

    Args:
        plans: Each with its instance, by title.
        curve, algorithm: P* at each iteration, and the name of the algorithm that it is of.
        units: Of each plan's cost. If they are given, the routes and stops are numbered too.
    """
    columns = min(4, len(plans))
    points = cache(positions)
    rows = math.ceil(len(plans) / columns)
    side = max(3.2, 7 / columns)
    first = next(iter(plans.values()))[0]
    shape = _shape(first, points(first)) if len(plans) == 1 else 1.0
    heights = [side * shape] * rows
    if curve is not None:
        heights.append(2.4)
    figure = ShownFigure((side * columns, sum(heights)), layout="constrained")
    grid = figure.add_gridspec(len(heights), columns, height_ratios=heights)
    for place, (title, (instance, plan)) in enumerate(plans.items()):
        ax = figure.add_subplot(grid[place])
        draw_plan(ax, instance, points(instance), plan, title)
        if units:
            ax.set_title(f"{ax.get_title()} {units[place]}".rstrip())
            _label_plan(ax, instance, points(instance), plan)
    if curve is not None:
        look = line_styles([algorithm])[algorithm] | {"marker": ""}
        ax = sns.lineplot(curve, ax=figure.add_subplot(grid[-1, :]), **look)
        ax.set(xlabel="iteration", ylabel="best cost since change", title=algorithm, xmargin=0)
    return figure


def routes(instance: Instance | PathLike, result: Result) -> Figure:
    """Draw a map for each state of the traffic, with the best routes that a run found in it.

    Args:
        instance: What `dvrp.run` was given.
        result: What it returned. Of more than 24 states, the first 24 are drawn.

    The square is the depot, and a dot's area shows a customer's demand. Each map numbers and
    colours its routes for itself.

    Example:
        >>> result = dvrp.run("vrp45", dvrp.Traffic.cyclic, dvrp.MIACO(), 10, iterations=80)
        >>> len(dvrp.report.routes("vrp45", result).axes)
        4
    """
    if not isinstance(result, Result) or result.traffic is None:
        raise ValueError(f"what dvrp.run returns is needed, not a {type(result).__name__}")
    instance = as_instance(instance)
    states = as_traffic(result.traffic, instance, 0, 0).model.states  # which checks that they fit
    best = list(best_by_state(result).items())
    if len(best) > _MOST_MAPS:
        say(f"the figure shows the first {_MOST_MAPS} of the {len(best)} states")
    titled = {
        f"state {k}, cost": (states.customers(instance, k), plan) for k, plan in best[:_MOST_MAPS]
    }
    return plans_and_cost(titled, None, "", [""] * len(titled))
