"""Who is best across draws: mean ranks with their critical difference, and effect sizes."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dvrp._base import checks
from dvrp.experiment.caveats import notes
from dvrp.experiment.comparison import Comparison
from dvrp.report.statistics import LEVEL, MeanRanks, are_apart, paired_effect, per_draw
from dvrp.report.style import line_styles, panels, styled, wrapped
from dvrp.report.table import Table, interval, plain_table
from dvrp.simulation.measures import EXTRA_MEASURES

Comparisons = Comparison | Mapping[str, Comparison]
_SMALLEST_P = 0.001  # that is shown


def _groups(comparisons: Comparisons) -> dict[tuple[str, int], pd.DataFrame]:
    """Group the runs by label and frequency, which is what is ranked together."""
    labelled = comparisons if isinstance(comparisons, Mapping) else {"": comparisons}
    if not labelled or not all(isinstance(one, Comparison) for one in labelled.values()):
        raise ValueError("comparisons must be what dvrp.compare returns, or a dict of those")
    return {
        (str(label), frequency): runs
        for label, comparison in labelled.items()
        for frequency, runs in comparison.runs.groupby("frequency", sort=False)
    }


def _notes(comparisons: Comparisons) -> list[str]:
    """Collect the comparisons' notes. One that is not true of all says which it is of."""
    if not isinstance(comparisons, Mapping):
        return notes(comparisons)
    labels: dict[str, list[str]] = {}
    for label, comparison in comparisons.items():
        for note in notes(comparison):
            labels.setdefault(note, []).append(str(label))
    return [
        note if len(some) == len(comparisons) else f"Under {'; '.join(some)}: {note}"
        for note, some in labels.items()
    ]


def _shown_p(p_value: float) -> str:
    """Write a p-value with three decimals, or as below the least of those."""
    return f"< {_SMALLEST_P}" if p_value < _SMALLEST_P else f"{p_value:.3f}"


def _standings(runs: pd.DataFrame, reference: str) -> pd.DataFrame:
    """Make the rows of `ranking` for one group of runs: an algorithm each, the best first."""
    ranks, rankings, difference, p_value = MeanRanks.of(runs)
    checks.one_of("reference", reference, list(ranks.index))
    with np.errstate(divide="ignore", invalid="ignore"):  # free plans have no ratio
        costs = per_draw(runs, "algorithm")
        effects = {name: paired_effect(costs[name], costs[reference]) for name in ranks.index}
    frame = ranks.to_frame("mean_rank").assign(rankings=rankings, critical_difference=difference)
    frame = frame.join(pd.DataFrame(effects).T.drop(columns="p_value"))
    frame = frame.join(runs.groupby("algorithm")[EXTRA_MEASURES].mean())
    frame["friedman_p"] = p_value
    return frame.sort_values("mean_rank", kind="stable").reset_index()


def ranking(comparisons: Comparisons, reference: str | None = None) -> Table:
    """Order the algorithms by mean rank at each f, with effect sizes and the further measures.

    Args:
        comparisons: One comparison, or a dict of them by label, such as one per kind of change.
        reference: The algorithm that effects are relative to: by default MIACO, or else the first.
    """
    groups = _groups(comparisons)
    if reference is None:
        everywhere = all("MIACO" in set(runs.algorithm) for runs in groups.values())
        reference = "MIACO" if everywhere else next(iter(groups.values())).algorithm.iloc[0]
    standings = {key: _standings(runs, reference) for key, runs in groups.items()}
    frame = pd.concat(standings, names=["change", "frequency", None]).droplevel(-1).reset_index()
    compared = (frame.algorithm != reference) & np.isfinite(frame.effect)
    columns = {
        "mean rank": frame.mean_rank,
        "CD": frame.critical_difference,
        "Friedman's p": frame.friedman_p.map(_shown_p, "ignore"),
        "effect": frame.apply(interval, axis=1).where(compared),
        "robustness": frame.robustness.map("{:.3f}".format, "ignore"),
        "time to recover": frame.time_to_recover,
        "offline error": frame.offline_error.map("{:.1f}%".format, "ignore"),
    }
    if not isinstance(comparisons, Mapping):
        frame = frame.drop(columns="change")
    shown = frame.loc[:, :"algorithm"].assign(**columns).dropna(axis=1, how="all")
    caption = (
        "Mean ranks by offline performance, 1 being the best. Each sample of the traffic, for an "
        "instance and a magnitude, gives one ranking. Where Friedman's p is below 0.05, ranks "
        "further apart than CD differ by Nemenyi's test at that level. The effect is the cost "
        f"above {reference}'s, with a 95% interval if there are several samples. The offline error "
        "is that of the instances whose optimum is known."
    )
    if any(runs.algorithm.nunique() == 2 for runs in groups.values()):
        caption += " For two algorithms, p and CD are those of the exact sign test."
    if any(one.critical_difference[0] >= len(one) - 1 for one in standings.values()):
        caption += " Where CD spans all ranks, there are too few samples to tell."
    return plain_table(frame, caption, shown=shown, notes=_notes(comparisons))


def cliques(ranks: list[float], difference: float) -> list[tuple[float, float]]:
    """Find the groups of algorithms that do not differ significantly, for the diagram's bars.

    Each is a longest run of the sorted `ranks` whose ends are within the critical `difference`. It
    is returned as its lowest and its highest rank.
    """
    found: list[tuple[float, float]] = []
    for first, low in enumerate(ranks):
        within = [rank for rank in ranks[first:] if not are_apart(low, rank, difference)]
        is_new = not found or within[-1] > found[-1][1]  # or else the last bar covers it
        if len(within) > 1 and is_new:
            found.append((low, within[-1]))
    return found


def _title(label: str, frequency: int) -> str:
    return f"{wrapped(label)}, f = {frequency}" if label else f"f = {frequency}"


def _diagram(ax: Axes, runs: pd.DataFrame, title: str, styles: dict[str, dict]) -> None:
    """Draw one panel: the axis of ranks on top, the bars, and a line down to each name.

    The better half are named on the left, and the others on the right.
    """
    ranks, _, difference, p_value = MeanRanks.of(runs)
    ranks = ranks.sort_values(kind="stable")
    count = len(ranks)
    half = math.ceil(count / 2)
    bars = cliques(ranks.tolist(), difference if p_value < LEVEL else math.inf)
    # The y axis points down. The bars lie above 3, and from there each name has a line of its own.
    for row, (low, high) in enumerate(bars):
        depth = 0.45 + 2.2 * row / max(len(bars), 5)
        ax.plot([low, high], [depth] * 2, color="0.1", lw=2.2, solid_capstyle="round", zorder=3)
    for place, (name, rank) in enumerate(ranks.items()):
        left = place < half
        look = styles[name]
        depth = 3 + (place if left else count - 1 - place)
        edge = 0.8 if left else count + 0.2
        ax.plot([rank, rank, edge], [0, depth, depth], color=look["color"], lw=1)
        ax.plot(rank, 0, marker=look["marker"], color=look["color"], ms=5, clip_on=False, zorder=4)
        text = f"{wrapped(name)} {rank:.1f}"
        side = "right" if left else "left"
        label = ax.annotate(text, (edge, depth), (-3 if left else 3, 0), textcoords="offset points")
        label.set(ha=side, va="center", fontsize=8)
    if count > 1:
        equals = "" if p_value < _SMALLEST_P else "= "
        title += f" (CD = {difference:.1f}, p {equals}{_shown_p(p_value)})"
    ax.set_title(title)
    ax.set(xlim=(0.79, count + 0.21), ylim=(half + 2.6, 0), yticks=[])
    ax.set_xticks(range(1, count + 1, 1 + count // 15))
    ax.xaxis.tick_top()
    ax.spines[["left", "right", "bottom"]].set_visible(False)
    ax.grid(False)


@styled()
def critical_difference(comparisons: Comparisons) -> Figure:
    """Draw Demsar's diagram of the mean ranks in the `ranking` of these `comparisons`.

    The best are on the left. A black bar joins algorithms with no significant difference.
    """
    groups = _groups(comparisons)
    labels, fs = (list(dict.fromkeys(part)) for part in zip(*groups, strict=True))
    styles = line_styles(name for runs in groups.values() for name in runs.algorithm.unique())
    lines = [wrapped(name).split("\n") for name in styles]
    longest = max(len(line) for name in lines for line in name)
    width = 5.0 + 0.2 * max(0, longest - 12)  # long names stand at both sides
    height = 1.0 + 0.09 * len(styles) * max(map(len, lines))
    height += 0.15 * max(_title(*key).count("\n") for key in groups)
    figure, axes = panels(len(labels), len(fs), (width, height))
    for ax in axes.flat:
        ax.set_visible(False)
    for (label, f), runs in groups.items():
        ax = axes[labels.index(label), fs.index(f)]
        ax.set_visible(True)
        _diagram(ax, runs, _title(label, f), styles)
    figure.supxlabel("mean rank; a bar joins those with no significant difference", fontsize=9)
    return figure
