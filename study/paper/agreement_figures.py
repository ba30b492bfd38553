"""Our Tables I and II against the paper's, as pictures."""

from enum import IntEnum

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from dvrp._base.escaping import plot_text
from dvrp.experiment.results import CASE
from dvrp.report.statistics import SCORE, in_percent
from dvrp.report.style import BLUE, SKY, legend, line_styles, panels, styled
from study.common.maps import remark
from study.common.trails import DEFAULT, FITTED
from study.common.wording import UNPUBLISHED


class Agreement(IntEnum):
    """How one of our signs compares with the paper's."""

    SAME = 0
    ONE_SIDED = 1
    OPPOSITE = 2


_KEY = {
    Agreement.SAME: ("the same sign", "#DCEBF5"),
    Agreement.ONE_SIDED: ("only one finds a difference", "#FBE7A1"),
    Agreement.OPPOSITE: ("opposite", "#F08A7E"),
}
_BAR, _PAPERS = 0.27, "0.72"  # a bar's thickness, and the grey of the paper's
# In small print a tilde looks like a minus.
_SYMBOLS = str.maketrans({"-": "\N{MINUS SIGN}", "~": "\N{WHITE CIRCLE}"})


def agreement(table2: pd.DataFrame) -> pd.Series:
    """Return the `Agreement` of each sign."""
    same = table2.verdict == table2.published
    both_decided = (table2.verdict != "~") & (table2.published != "~")
    kinds = np.select(
        [same, both_decided], [Agreement.SAME, Agreement.OPPOSITE], Agreement.ONE_SIDED
    )
    return pd.Series(kinds, table2.index)


def leads(table1: pd.DataFrame, value: str) -> pd.DataFrame:
    """Find each algorithm's percent above MIACO for each f, as a geometric mean of the cases."""
    logs = np.log(table1.pivot_table(value, CASE, "algorithm", sort=False))
    return in_percent(logs.sub(logs.MIACO, axis=0).groupby("frequency").mean())


@styled()
def ours_and_paper(table1: pd.DataFrame) -> Figure:
    """Draw the costs themselves, and for each f the rivals' costs in percent above MIACO's."""
    both = table1.dropna(subset="published")
    if both.empty:
        return remark(UNPUBLISHED)
    values = [SCORE, "published"]
    miaco = both[CASE].merge(both[both.algorithm == "MIACO"])[values].to_numpy()
    above = both.assign(
        **dict(zip(values, 100 * (both[values].to_numpy() / miaco - 1).T, strict=True))
    )
    above = above[above.algorithm != "MIACO"]
    above["case"] = [f"{plot_text(r.instance)}, m = {r.magnitude:g}" for r in above.itertuples()]
    styles = line_styles(both.algorithm)
    cases = list(above.case.unique())
    figure, ((costs, *others),) = panels(1, 1 + both.frequency.nunique(), (2.8, 3.9))

    for name, cells in both.groupby("algorithm", sort=False):
        look = styles[name] | {"linestyle": "", "markersize": 3.5, "alpha": 0.8}
        costs.loglog(cells.published, cells[SCORE], **look)
    costs.axline((500, 500), (1000, 1000), color="0.3", lw=0.8, zorder=1)
    limits = 0.9 * both[values].min(axis=None), 1.1 * both[values].max(axis=None)
    for axis in costs.xaxis, costs.yaxis:
        ticks = [300, 500, 1000, 2000]
        axis.set_ticks(ticks, list(map(str, ticks)))
        axis.set_minor_formatter(NullFormatter())
    costs.set(xlim=limits, ylim=limits, xlabel="the paper's cost", ylabel="our cost")
    costs.set_title("every cell of Table I")

    for ax, (f, at_f) in zip(others, above.groupby("frequency"), strict=True):
        for place, (name, cells) in enumerate(at_f.groupby("algorithm", sort=False)):
            y = cells.case.map(cases.index) + 0.27 * (place - 1)
            look = styles[name] | {"linestyle": "", "markersize": 4, "markeredgewidth": 0.8}
            ax.hlines(y, cells.published, cells[SCORE], color=look["color"], lw=0.8)
            ax.plot(cells.published, y, **look, markerfacecolor="white")
            ax.plot(cells[SCORE], y, **look)
        for row in range(0, len(cases), 2):
            ax.axhspan(row - 0.5, row + 0.5, color="0.96", zorder=0)
        ax.axvline(0, color=styles["MIACO"]["color"], lw=1, zorder=1)
        ax.set_yticks(range(len(cases)), cases if ax is others[0] else [""] * len(cases))
        ax.set(title=f"f = {f}", xlabel="% above MIACO", ylim=(len(cases) - 0.5, -0.5))
        ax.grid(False, axis="y")
        ax.set_xlim(above[values].min(axis=None) - 1, above[values].max(axis=None) + 1)
    dot = {"marker": "o", "color": "black", "markeredgewidth": 0.8}
    key = styles | {"ours": dot, "the paper": dot | {"markerfacecolor": "white"}}
    legend(figure, key, linestyle="")
    return figure


@styled()
def margins(ours: pd.DataFrame, table1: pd.DataFrame) -> Figure:
    """Draw the rivals' `effects` against MIACO by `trail` and f, beside those of Table I."""
    published = leads(table1, SCORE)
    figure, (axes,) = panels(1, ours.frequency.nunique(), (4.2, 1.9), sharex=True, sharey=True)
    for ax, (f, at_f) in zip(axes, ours.groupby("frequency"), strict=True):
        names = at_f.algorithm.unique()
        y = np.arange(len(names))
        for trail, shift, colour in (DEFAULT, -_BAR, BLUE), (FITTED, 0, SKY):
            rivals = at_f[at_f.trail == trail]
            ax.barh(y + shift, rivals.effect, _BAR, color=colour)
            ax.hlines(y + shift, rivals.low, rivals.high, color="black", lw=1)
        ax.barh(y + _BAR, published.loc[f, names], _BAR, color=_PAPERS)
        ax.set_yticks(y, names)
        ax.set(title=f"a change every f = {f} iterations", xlabel="cost, % above MIACO")
        ax.set_ylim(len(y) - 0.5, -0.5)
        ax.grid(False, axis="y")
    key = {"ours, default τ₀": BLUE, "ours, fitted τ₀": SKY, "the paper": _PAPERS}
    legend(figure, {k: {"color": colour} for k, colour in key.items()}, lw=7, solid_capstyle="butt")
    return figure


@styled()
def agreement_grid(table2: pd.DataFrame) -> Figure:
    both = table2.dropna(subset="published")
    if both.empty:
        return remark(UNPUBLISHED)
    text = both.verdict.where(
        both.verdict == both.published, both.verdict + " (" + both.published + ")"
    )
    both = both.assign(
        kind=agreement(both),
        text=text.str.translate(_SYMBOLS),
        pair=both["first"] + " ⇔ " + both.second,
    )
    names, frequencies = list(both.instance.unique()), list(both.frequency.unique())
    figure, axes = panels(len(frequencies), len(names), (2.8, 1.7), sharex=True, sharey=True)
    colours = ListedColormap([colour for _, colour in _KEY.values()])
    for (name, f), block in both.groupby(["instance", "frequency"], sort=False):
        ax = axes[frequencies.index(f), names.index(name)]
        kinds, texts = (
            block.pivot_table(value, "pair", "magnitude", "first", sort=False)
            for value in ("kind", "text")
        )
        ax.pcolormesh(kinds.to_numpy(float), cmap=colours, vmin=0, vmax=2, edgecolors="white", lw=1)
        for (row, column), cell in np.ndenumerate(texts):
            ax.text(column + 0.5, row + 0.5, cell, ha="center", va="center", fontsize=8)
        ax.set_xticks(np.arange(kinds.shape[1]) + 0.5, [f"m = {m:g}" for m in kinds], fontsize=7)
        ax.set_yticks(np.arange(len(kinds)) + 0.5, kinds.index)
        ax.set(title=f"{plot_text(name)}, f = {f}", ylim=(len(kinds), 0), frame_on=False)
        ax.grid(False)
    counts = both.kind.value_counts()
    key = {
        f"{label} ({counts.get(kind, 0)})": {"color": colour, "lw": 9, "solid_capstyle": "butt"}
        for kind, (label, colour) in _KEY.items()
    }
    legend(figure, key)
    return figure
