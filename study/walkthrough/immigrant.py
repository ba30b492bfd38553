"""An immigrant beside its parent, drawn so that what it inherited can be seen."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from scipy.optimize import linear_sum_assignment

from dvrp import Instance
from dvrp.problem.plan import Plan, costed
from dvrp.report.maps import draw_stops, positions
from dvrp.report.style import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY, legend, panels, styled
from study.common.maps import draw_arcs, remark
from study.walkthrough.figures import Iteration, Routes

KEPT, REVERSED, NEW = "kept", "reversed", "a new road"
_HALOS = {REVERSED: "0.8", NEW: "#F0E442"}


def _arcs(routes: Routes) -> list[tuple[int, int]]:
    tails, heads = Plan(routes, 0).arcs
    return list(zip(tails.tolist(), heads.tolist(), strict=True))


def classify_arcs(parent: Routes, child: Routes) -> dict[tuple[int, int], str]:
    old = set(_arcs(parent))
    return {a: KEPT if a in old else REVERSED if a[::-1] in old else NEW for a in _arcs(child)}


def match_routes(parent: Routes, child: Routes) -> list[int]:
    """Give each of the child's routes the number of the parent's that it follows, or a new one."""
    shared = [[len(set(ours) & set(theirs)) for theirs in parent] for ours in child]
    matched = dict(zip(*linear_sum_assignment(shared, maximize=True), strict=True))
    spare = iter(range(len(parent), len(child)))
    return [int(matched[k]) if k in matched else next(spare) for k in range(len(child))]


@styled()
def parent_and_immigrant(instance: Instance, history: Sequence[Iteration]) -> Figure:
    """Draw a later immigrant with a few new and a few reversed arcs, beside its parent."""

    def clutter(pair: tuple[Iteration, Routes]) -> int:
        found = list(classify_arcs(pair[0].recalled, pair[1]).values())
        return abs(found.count(NEW) - 4) + abs(found.count(REVERSED) - 6)

    later = history[len(history) // 2 :]
    if not any(now.immigrants for now in later):
        return remark("With r = 0 or K_l = 0 there are no immigrants.")
    now, child = min(((now, child) for now in later for child in now.immigrants), key=clutter)
    plans = {"parent": now.recalled, "immigrant": child}
    points = positions(instance)
    palette = [BLUE, GREEN, PINK, RED, SKY, ORANGE, "black"]
    figure, axes = panels(1, 2, (4.2, 3.8))
    for ax, (title, routes) in zip(axes[0], plans.items(), strict=True):
        for route, number in zip(routes, match_routes(now.recalled, routes), strict=True):
            tails, heads = np.transpose(_arcs([route]))
            colour = palette[number % len(palette)]
            way = points[heads] - points[tails]
            draw_arcs(ax, points, tails, heads, color=colour, lw=1.2)
            long = np.hypot(*way.T) > 0.04 * np.ptp(points)  # with room for an arrow
            for middle, step in zip((points[tails] + way / 2)[long], way[long], strict=True):
                arrow = {"arrowstyle": "-|>", "color": colour, "lw": 0, "shrinkB": 0}
                ax.annotate("", middle + step / 10, middle - step / 2, arrowprops=arrow)
        draw_stops(ax, instance, points, f"{title}: {costed(routes, now.c).cost:.5g}")
    for (tail, head), fate in classify_arcs(now.recalled, child).items():
        if fate != KEPT:
            draw_arcs(axes[0, 1], points, [tail], [head], color=_HALOS[fate], lw=6, zorder=1)
    halos = {fate: {"color": colour, "lw": 6} for fate, colour in _HALOS.items()}
    legend(figure, {KEPT: {"color": GREY}} | halos)
    return figure
