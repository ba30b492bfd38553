"""Figs. 1 to 4: a line and a 95% band per algorithm, in a panel per instance and magnitude."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.escaping import plot_text
from dvrp.experiment.comparison import Comparison, check_comparison
from dvrp.experiment.rerunning import fill_curves
from dvrp.experiment.results import CASE, curves_of, rows_of_curves
from dvrp.experiment.sweep import label_part
from dvrp.report.statistics import SCORE, check_columns, margin, summarise
from dvrp.report.style import legend, line_styles, panels, styled

_WIDE = 100  # values that differ by this factor get a logarithmic axis


def _tick_each(ax: Axes, values: list[Any]) -> None:
    """Put a tick at each of a parameter's values, which are in order."""
    if not isinstance(values[0], str) and 0 < _WIDE * values[0] <= values[-1]:
        ax.set_xscale("log")
        ax.xaxis.set_major_formatter("{x:.3g}")
        ax.minorticks_off()
    ax.set_xticks(values)


@styled()
def lines(
    data: pd.DataFrame,
    x: str,
    y: str,
    labels: tuple[str, str],
    *,
    markers: bool,
    own: Collection[str] = (),
    period: int | None = None,
) -> Figure:
    """Draw a panel for each case, with a line and a band for each algorithm.

    Args:
        data: The columns of a case, "algorithm", `x`, `y`, and the band's "low" and "high".
        x, y, labels: The columns on the two axes, and the texts for those.
        markers: Whether x is a parameter with a few values, each of which gets a mark.
        own: The user's own algorithms, which stand out.
        period: Break each line after so many points, so that a jump does not look like a slope.
    """
    looks = line_styles(data.algorithm, own)  # also of those with no value, so each keeps its look
    data = data.dropna(subset=y)
    names, magnitudes = list(data.instance.unique()), list(data.magnitude.unique())
    marks: dict[str, object] = {"markersize": 5} if markers else {"marker": ""}
    are_kinds = not pd.api.types.is_numeric_dtype(data[x])  # between which there is nothing
    if are_kinds:
        marks["linestyle"] = ""
    thin = {} if markers else {"linewidth": 1}
    styles = {name: thin | looks[name] | marks for name in data.algorithm.unique()}
    figure, axes = panels(len(names), len(magnitudes), (3.6 if markers else 5.0, 2.2), sharex=True)
    for (name, f, m), case in data.groupby(CASE, sort=False):
        ax = axes[names.index(name), magnitudes.index(m)]
        parts = case[x] // period if period else np.zeros(len(case))
        for (algorithm, _), line in case.groupby(["algorithm", parts], sort=False):
            look = styles[algorithm]
            line = line.sort_values(x)  # or its band would double back
            if markers:
                sns.lineplot(line, x=x, y=y, estimator=None, ax=ax, **look)
            else:  # the same line, in a tenth of the time
                ax.plot(line[x], line[y], **look)
            if len(line) > 1 and not are_kinds:
                ax.fill_between(line[x], line.low, line.high, color=look["color"], alpha=0.2, lw=0)
            else:
                ax.vlines(line[x], line.low, line.high, color=look["color"], alpha=0.4, lw=6)
        ax.set(title=f"{plot_text(name)}, f = {f}, m = {m:g}", xlabel="", ylabel="")
        if markers:
            _tick_each(ax, sorted(case[x].unique()))
        else:
            ax.margins(x=0)
    for ax in axes[-1]:
        ax.set_xlabel(labels[0])
    for ax in axes[:, 0]:
        ax.set_ylabel(labels[1])
    legend(figure, styles)
    return figure


def _series(comparison: Comparison, diversity: bool, log: str | None) -> tuple[Floats, str]:
    """Pick the curves that `dynamics` is asked for, and the label of their axis."""
    curves = curves_of(comparison)
    if log is not None:
        if f"log {log}" not in curves:
            raise ValueError(f"no algorithm logged {log!r}, only {list(comparison.logs)}")
        return curves[f"log {log}"], plot_text(log)
    if not diversity:
        return curves["best_costs"], "best cost since change"
    if "diversity" not in curves:
        raise ValueError("diversity was not measured: pass diversity=True to compare")
    return curves["diversity"], "diversity, Eq. (7)"


def _states_in_a_cycle(comparison: Comparison) -> int:
    """Count the states of a comparison's traffic, if they come in turn and at fixed times."""
    cases = comparison.design["cases"] if comparison.design else []
    traffic = [case["traffic"] for case in cases]
    counts = {one["states"] for one in traffic}
    if len(counts) != 1 or any(one["order"] != "ring" or one.get("varying") for one in traffic):
        raise ValueError("folded needs states that come in one cycle, with periods of f iterations")
    return counts.pop()


def fold(curves: Floats, cycle: int) -> Floats:
    """Average each row over its cycles of so many iterations: all but the first, if there are two.

    A log's gaps are passed over.
    """
    later = curves[:, cycle:] if curves.shape[1] >= 2 * cycle else curves
    by_time = pd.DataFrame(later.T).groupby(np.arange(later.shape[1]) % cycle)
    return by_time.mean().to_numpy().T


def dynamics(
    comparison: Comparison,
    frequency: int,
    *,
    iterations: int | None = None,
    magnitudes: Sequence[float] | None = None,
    diversity: bool = False,
    log: str | None = None,
    folded: bool = False,
) -> Figure:
    """Plot the best cost since the last change, with its 95% band, as in Figs. 1 and 2.

    Args:
        comparison: What `dvrp.compare` returns.
        frequency: The f of the runs to show.
        iterations: How many to show; by default all.
        magnitudes: Which to show; by default the smallest and the largest.
        diversity: Show the colony's diversity instead, if it was measured.
        log: Show instead the series that algorithms logged under this name.
        folded: Show one cycle of the traffic, as the mean over all cycles but the first, in which
            no state has come back yet. At a small f, that is far easier to read.

    Curves that are not stored, such as a suite's, are computed first.
    """
    check_comparison(comparison)
    runs = comparison.runs.reset_index(drop=True)
    shown = np.ravel([] if magnitudes is None else magnitudes).tolist()
    shown = shown or [runs.magnitude.min(), runs.magnitude.max()]
    runs = runs[(runs.frequency == frequency) & runs.magnitude.isin(shown)]
    if runs.empty:
        cases = comparison.runs[["frequency", "magnitude"]].drop_duplicates().to_numpy().tolist()
        raise ValueError(
            f"no runs have frequency {frequency} and m in {shown}; f and m are {cases}"
        )
    cycle = frequency * _states_in_a_cycle(comparison) if checks.flag("folded", folded) else None
    fill_curves(comparison, rows_of_curves(comparison)[runs.index])
    values, label = _series(comparison, diversity, log)
    curves = []
    keys = [*CASE, "algorithm"]
    for key, group in runs.groupby(keys, sort=False):
        sample = values[group.index, :iterations]
        sample = fold(sample, cycle) if cycle else sample
        y = pd.DataFrame(sample).mean().to_numpy() if log else sample.mean(0)  # a log has gaps
        half = margin(sample)
        curve = {"iteration": np.arange(len(y)), "y": y, "low": y - half, "high": y + half}
        curves.append(pd.DataFrame(dict(zip(keys, key, strict=True)) | curve))
    data = pd.concat(curves, ignore_index=True)
    if data.y.isna().all():
        raise ValueError(f"none of these runs has a value of {label}")
    described = comparison.design["algorithms"] if comparison.design else {}
    own = [name for name, one in described.items() if not one["class"].startswith("dvrp.")]
    time = "iteration of the cycle" if cycle else "iteration"
    period = frequency if cycle and frequency > 1 else None
    figure = lines(data, "iteration", "y", (time, label), markers=False, own=own, period=period)
    if cycle:
        figure.axes[0].set_xticks(range(0, data.iteration.max() + 1, frequency))  # at each change
    return figure


def without_setting(runs: pd.DataFrame, parameter: str) -> pd.DataFrame:
    """Drop one setting from each run's label, so that variants that differ only in it share one."""
    pairs = zip(runs.algorithm, runs[parameter], strict=True)
    labels = [str(label).replace(label_part(parameter, value), "", 1) for label, value in pairs]
    return runs.assign(algorithm=labels)


def sensitivity(runs: pd.DataFrame, parameter: str, label: str | None = None) -> Figure:
    """Draw offline performance against a parameter, with its 95% band, as in Figs. 3 and 4.

    Args:
        runs: `Comparison.runs` at one frequency. A line joins the variants of a `sweep` that differ
            only in the parameter, or else the runs with the same `algorithm`.
        parameter: A setting of the sweep, or a column that you have added.
        label: The text under the axis, in which dollars enclose a formula.

    Example:
        >>> design = dict(frequencies=[10], magnitudes=[0.25], runs=3, iterations=50)
        >>> runs = dvrp.compare("vrp45", dvrp.sweep(dvrp.MIACO, beta=[3, 5, 7]), **design).runs
        >>> figure = dvrp.report.sensitivity(runs, "beta")
    """
    check_columns(runs, [*CASE, "algorithm", parameter, SCORE])
    if parameter in (*CASE, "algorithm"):
        raise ValueError(f"{parameter} tells the panels or lines apart, so it is no parameter")
    if runs.frequency.nunique() > 1:
        raise ValueError("the runs have several frequencies: choose those of one")
    data = summarise(without_setting(runs, parameter), [*CASE, "algorithm", parameter])
    labels = plot_text(parameter) if label is None else label, "offline performance"
    return lines(data, parameter, SCORE, labels, markers=True)
