"""Pictures, tables and sentences for the plain MIACO of the first notebook."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, Protocol

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from scipy import stats

from dvrp import Comparison, Instance
from dvrp._base.checks import Floats
from dvrp.colony.parameters import AntColony
from dvrp.problem.plan import Plan, costed
from dvrp.problem.traffic.jams import DAY
from dvrp.report.maps import draw_plan, draw_stops, positions
from dvrp.report.statistics import LEVEL, SCORE, too_few
from dvrp.report.style import BLUE, GREEN, ORANGE, PINK, SKY, legend, panels, styled
from dvrp.report.table import Table, plain_table
from study.common.maps import draw_arcs, remark

Routes = list[list[int]]

NO_MEMORY = "With K_l = 0 there is no long-term memory, and so no recall."
RANDOM = len(DAY)  # in place of a state, for a plan that no ant found
STATE_COLOURS = [SKY, GREEN, ORANGE, PINK, "0.85"]
_SYMBOLS = {
    "ants": "\N{GREEK SMALL LETTER MU}",
    "alpha": "\N{GREEK SMALL LETTER ALPHA}",
    "beta": "β",
    "exploitation": "q₀",
    "evaporation": "\N{GREEK SMALL LETTER RHO}",
    "short_memory_size": "K_s",
    "initial_trail": "τ₀",
    "max_trail": "τ_max",
    "replacement_rate": "r",
    "memory_size": "K_l",
}


class Iteration(Protocol):
    """What the notebook's `miaco` yields."""

    c: Floats
    best: Routes
    memory: list[Routes]
    recalled: Routes  # empty if there is no memory
    immigrants: list[Routes]
    short: list[Routes]


def instance_table(instances: Sequence[Instance]) -> Table:
    rows = [(p.name, p.nodes - 1, p.capacity, p.demands.sum() / p.capacity) for p in instances]
    columns = ["instance", "customers", "capacity", "total demand, in full vehicles"]
    return plain_table(pd.DataFrame(rows, columns=columns), "The sizes of the instances.")


def likeliest_steps(customers: Sequence[int], costs: Floats, chances: Floats) -> Table:
    steps = pd.DataFrame({"customer": customers, "cost": costs, "probability": chances})
    likeliest = steps.nlargest(5, "probability")
    return plain_table(likeliest, "The likeliest steps from customer 1.", digits=3)


def parameter_table(algorithms: Sequence[AntColony]) -> Table:
    values = {a.name: [str(asdict(a).get(name, "")) for name in _SYMBOLS] for a in algorithms}
    frame = pd.DataFrame({"parameter": list(_SYMBOLS), "symbol": list(_SYMBOLS.values())} | values)
    return plain_table(
        frame, "The settings of these runs. The defaults are the paper's, but for τ₀."
    )


def _votes(plans: Sequence[Routes], nodes: int) -> Floats:
    """Count how many of the plans use each arc."""
    votes = np.zeros((nodes, nodes))
    for routes in plans:
        votes[Plan(routes, 0).arcs] += 1
    return votes


def draw_trails(ax: Axes, instance: Instance, plans: Sequence[Routes], title: str) -> None:
    points = positions(instance)
    votes = _votes(plans, instance.nodes)
    arcs = votes.nonzero()
    draw_arcs(ax, points, *arcs, color=BLUE, lw=0.35 * votes[arcs], alpha=0.8)
    draw_stops(ax, instance, points, title)


@styled()
def ant_and_trails(instance: Instance, costs: Floats, shorts: Sequence[list[Routes]]) -> Figure:
    """Draw an ant and the pheromone. `shorts` has each iteration's best ants, in order."""
    figure, ((first, *others),) = panels(1, 4, (2.5, 2.6))
    draw_plan(first, instance, positions(instance), costed(shorts[0][0], costs), "one ant")
    trails = {
        "the pheromone it leaves": shorts[0][:1],
        "all pheromone, iteration 1": shorts[0],
        f"all pheromone, iteration {len(shorts)}": shorts[-1],
    }
    for ax, (title, plans) in zip(others, trails.items(), strict=True):
        draw_trails(ax, instance, plans, title)
    return figure


def describe_votes(instance: Instance, costs: Floats, shorts: Sequence[list[Routes]]) -> str:
    early, late = (np.count_nonzero(_votes(shorts[k], instance.nodes)) for k in (0, -1))
    first, last = (costed(shorts[k][0], costs) for k in (0, -1))
    return (
        f"In {len(shorts)} iterations the best ant's cost goes from {first.cost:.0f} to "
        f"{last.cost:.0f}. Pheromone lies on {early} arcs at first and on {late} at the end, where "
        f"a single solution has {len(last.arcs[0])}."
    )


def origins(history: Sequence[Iteration], f: int) -> dict[int, int]:
    """Find the state in which an ant found each stored plan, by the plan's identity."""
    found = {id(now.best): t // f % len(DAY) for t, now in enumerate(history)}
    return {id(plan): found.get(id(plan), RANDOM) for now in history for plan in now.memory}


def best_so_far(history: Sequence[Iteration], f: int) -> Floats:
    costs = [costed(now.best, now.c).cost for now in history]
    return np.minimum.accumulate(np.reshape(costs, (-1, f)), axis=1).ravel()


@styled()
def memory_over_time(history: Sequence[Iteration], f: int) -> Figure:
    if not history[0].memory:
        return remark(NO_MEMORY)
    origin = origins(history, f)
    time = np.arange(len(history))
    held = np.array([[id(plan) for plan in now.memory] for now in history]).T
    recalled = (held == [id(now.recalled) for now in history]).argmax(0)
    figure, axes = panels(3, 1, (9, 1.4), sharex=True, height_ratios=[1, 5, 5])
    strip, slots, costs = axes[:, 0]
    colours = {"cmap": ListedColormap(STATE_COLOURS), "vmin": 0, "vmax": RANDOM}

    strip.pcolormesh([time // f % len(DAY)], **colours)
    strip.set_yticks([0.5], ["traffic"])
    for start in time[::f]:
        strip.text(start + f / 2, 0.45, DAY[start // f % len(DAY)], ha="center", va="center")

    slots.pcolormesh(np.vectorize(origin.get)(held), **colours)
    slots.hlines(range(1, len(held)), 0, len(time), color="white", lw=3)
    slots.hlines(recalled + 0.5, time, time + 1, color="black", lw=2.5)
    slot, before = (np.diff(held) != 0).nonzero()
    stored = {"marker": "v", "color": "white", "markeredgecolor": "black", "linestyle": ""}
    slots.plot(before + 1, slot + 0.22, **stored)
    slots.set_yticks(np.arange(len(held)) + 0.5, [f"slot {k + 1}" for k in range(len(held))])
    slots.invert_yaxis()

    # A random plan is off the scale.
    found = [origin[id(now.recalled)] != RANDOM for now in history]
    of_recalled = np.where(found, [costed(now.recalled, now.c).cost for now in history], np.nan)
    costs.step(time, of_recalled, color="black", lw=1.2, where="post")
    costs.step(time, best_so_far(history, f), color=BLUE, lw=1.2, where="post")
    costs.set(xlabel="iteration", ylabel="cost", xticks=time[::f])
    for ax in strip, slots:
        ax.grid(False)
    key: dict[str, Any] = {
        "a solution is stored": stored,
        "the recalled solution": {"color": "black", "lw": 2},
        "a random solution": {"color": STATE_COLOURS[RANDOM], "lw": 7},
        "the best ant": {"color": BLUE},
    }
    legend(figure, key)
    return figure


def describe_recall(history: Sequence[Iteration], f: int) -> str:
    if not history[0].memory:
        return NO_MEMORY
    origin = origins(history, f)
    changes = range(len(DAY) * f, len(history), f)
    same = sum(origin[id(history[t].recalled)] == t // f % len(DAY) for t in changes)
    ahead = sum(
        costed(now.recalled, now.c).cost < costed(now.best, now.c).cost
        for now in (history[t] for t in changes)
    )
    return (
        f"After the first cycle the traffic changes {len(changes)} times. At {ahead} of these "
        "changes, the recalled solution is cheaper than any that the ants build in that iteration. "
        f"At {same} of them, it is a solution from the state that has just returned."
    )


def side_by_side(plain: Floats, compiled: Comparison) -> Comparison:
    """Add the plain MIACO to a comparison. `plain` has a curve of P* for each of its runs."""
    ours = compiled.runs.assign(algorithm="plain Python", **{SCORE: plain.mean(axis=1)})
    runs = pd.concat([compiled.runs, ours], ignore_index=True)
    return Comparison(runs=runs, best_costs=np.concatenate([compiled.best_costs, plain]))


def describe_both(both: Comparison) -> str:
    compiled, plain = (scores for _, scores in both.runs.groupby("algorithm", sort=False)[SCORE])
    p_value = stats.ks_2samp(compiled, plain).pvalue
    means = (
        f"The offline performance is {plain.mean():.1f} in plain Python and {compiled.mean():.1f} "
        "compiled."
    )
    if remark := too_few(len(plain)):
        return f"**{remark}** {means}"
    return (
        f"{means} A Kolmogorov-Smirnov test on these {len(plain)} runs each "
        f"{'tells' if p_value < LEVEL else 'cannot tell'} the two apart (p = {p_value:.2f})."
    )
