"""The margins against one tau_0 for all four algorithms, and the value that fits the paper's."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from dvrp.report import effects, effects_table
from dvrp.report.statistics import SCORE, margin
from dvrp.report.style import GREY, legend, line_styles, panels, styled
from dvrp.report.table import Table
from study.common.wording import ONE_DRAW, UNPUBLISHED, off_design
from study.readings import published

_STEPS = 1000  # between the least and the greatest tau_0


def margin_table(runs: pd.DataFrame, table1: pd.DataFrame) -> Table:
    """Set each rival against MIACO, by `initial_trail` and f, beside the paper's same cases."""
    by = ["initial_trail", "frequency"]
    both = runs.merge(table1.rename(columns={SCORE: "published"}), how="left")
    frame = effects(both, "algorithm", "MIACO", by)
    frame["published"] = effects(both, "algorithm", "MIACO", by, "published").effect
    frame = frame[frame.algorithm != "MIACO"]
    caption = (
        "Offline performance in percent above MIACO's when all four algorithms have the same τ₀, "
        f"with 95% confidence intervals over {runs.draw.nunique()} samples of the traffic."
    )
    cells = frame.assign(**{"τ₀": frame.initial_trail.map(np.format_float_positional)})
    table = effects_table(cells.sort_values(by[::-1]), ["frequency", "τ₀"], "algorithm", caption)
    columns = ["initial_trail", "algorithm", "frequency", "margin", "low", "high", "published"]
    return replace(table, frame=frame.rename(columns={"effect": "margin"})[columns])


def own_costs(runs: pd.DataFrame, default_miaco: pd.DataFrame) -> pd.DataFrame:
    """Set each algorithm at each `initial_trail` and f against MIACO with its defaults."""
    reference = default_miaco.assign(algorithm="reference")
    frame = pd.concat(
        effects(pd.concat([at_trail, reference]), "algorithm", "reference", "frequency").assign(
            initial_trail=trail
        )
        for trail, at_trail in runs.groupby("initial_trail")
    )
    return frame[frame.algorithm != "reference"]


@styled()
def sweep_figure(margins: Table, costs: pd.DataFrame, fitted: float) -> Figure:
    """Draw the `margin_table` above the `own_costs`, in a column for each f."""
    styles = line_styles(costs.algorithm)
    rows = {
        "margin, % above MIACO": margins.frame.rename(columns={"margin": "effect"}),
        "cost, % above default MIACO": costs.assign(published=np.nan),
    }
    figure, axes = panels(2, costs.frequency.nunique(), (3.7, 2.2), sharex=True, sharey="row")
    for row, (label, frame) in zip(axes, rows.items(), strict=True):
        row[0].set_ylabel(label)
        for ax, (f, at_f) in zip(row, frame.groupby("frequency"), strict=True):
            for name, line in at_f.groupby("algorithm"):
                x = line.initial_trail
                colour = styles[name]["color"]
                ax.plot(x, line.effect, **styles[name] | {"linestyle": "-", "markersize": 4})
                ax.fill_between(x, line.low, line.high, color=colour, alpha=0.2, lw=0)
                ax.plot(x, line.published, color=colour, linestyle="--", lw=1)
            ax.axhline(0, color="0.3", lw=0.8)
            ax.axvline(fitted, color="0.3", linestyle=":")
            ax.set(xscale="log", title=f"f = {f}")
    for ax in axes[-1]:
        ax.set(xlabel=r"initial pheromone $\tau_0$ of all four", title="")
    key = {name: look | {"linestyle": "-"} for name, look in styles.items()}
    key["published"] = {"color": GREY, "linestyle": "--"}
    legend(figure, key | {"the fit": {"color": GREY, "linestyle": ":"}})
    return figure


def best_trail(margins: pd.DataFrame) -> list[float]:
    """Fit tau_0 to the `published.margins` by `initial_trail` and f. Return it, and its interval.

    Each sample gets the tau_0 with the least sum of squared misses, where a margin between two
    values of the sweep is linear in log tau_0. The fit is the geometric mean over the samples.
    """
    misses = (margins.ours - margins.published).unstack("initial_trail").sort_index(axis=1)
    tried = np.log(misses.columns)
    between = np.linspace(tried.min(), tried.max(), _STEPS)
    interpolated = [np.interp(between, tried, row) for row in misses.to_numpy()]
    squares = pd.DataFrame(interpolated, misses.index, between) ** 2
    best = squares.groupby("draw").sum().idxmin(axis=1)
    return list(np.exp(best.mean() + margin(best) * np.array([0, -1, 1])))


def describe_fit(runs: pd.DataFrame, table1: pd.DataFrame, used: float) -> str:
    margins = published.margins(runs, table1, "initial_trail", "frequency")
    if margins.empty or runs.draw.nunique() == 1:
        return UNPUBLISHED if margins.empty else ONE_DRAW
    best, low, high = best_trail(margins)
    return off_design(runs) + (
        f"**The fit is τ₀ = {best:.2g}**, with a 95% confidence interval from {low:.2g} to "
        f"{high:.2g}. The tests below use `fitted_trail`, which is {used:g}."
    )
