"""Differences in percent, paired by the draw of the traffic: as numbers, a table and a plot."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure

from dvrp._base import checks
from dvrp._base.escaping import plot_text
from dvrp.experiment.results import CASE
from dvrp.report.statistics import SCORE, check_columns, paired_effect, per_draw
from dvrp.report.style import legend, line_styles, panels, styled
from dvrp.report.table import Table, interval, plain_table

_EFFECT = ["effect", "low", "high"]


def _check_pairing(runs: pd.DataFrame, across: str, reference: object) -> None:
    """Refuse values that met other cases than the reference, whose costs would not compare."""
    met = runs.drop_duplicates([across, "draw", *CASE])
    counts = met[across].value_counts(sort=False)
    if reference not in counts:
        raise ValueError(f"no run has {across} {reference!r}, only {list(counts.index)}")
    cases = len(met.drop_duplicates(["draw", *CASE]))
    for name, count in counts.items():
        if count < cases:
            raise ValueError(
                f"{across} {name!r} was run on only {count} of the {cases} cases and draws"
            )


def effects(
    runs: pd.DataFrame,
    across: str,
    reference: object,
    by: str | Sequence[str] = (),
    value: str = SCORE,
) -> pd.DataFrame:
    """Estimate by how many percent each algorithm, or each variant, is above a reference.

    A sample of the traffic is one observation: the geometric mean of its cases. Each row has the
    `effect`, Student's 95% interval of the log ratios from `low` to `high`, and a `p_value`.

    Args:
        runs: `Comparison.runs`, or several of them joined, with any columns of your own.
        across: The column whose values are compared, such as "algorithm".
        reference: The value in that column that the others are set against.
        by: Columns, such as "frequency", for each of whose values there is a separate estimate.
        value: The measure.

    Example:
        >>> design = dict(frequencies=[10], magnitudes=[0.5], iterations=200, runs=4)
        >>> comparison = dvrp.compare("vrp45", [dvrp.ACS(), dvrp.MIACO()], **design)
        >>> dvrp.report.interval(dvrp.report.effects(comparison.runs, "algorithm", "MIACO").iloc[0])
        '+5.1% (+0.5 to +9.8)'
    """
    by = checks.as_list(by)
    check_columns(runs, [across, *by, *CASE, "draw", value])
    if across in (*CASE, "draw"):
        raise ValueError(f"runs are paired by {across}, so it cannot be `across`: try it as `by`")
    rows = []
    for key, group in runs.groupby(by, sort=False) if by else [((), runs)]:
        _check_pairing(group, across, reference)
        table = per_draw(group, across, value)
        labels = dict(zip(by, key, strict=True))
        rows += [
            labels | {across: name} | paired_effect(table[name], table[reference]) for name in table
        ]
    frame = pd.DataFrame(rows)
    return frame.assign(p_value=frame.p_value.where(frame.low.notna()))


def effects_table(
    frame: pd.DataFrame, rows: str | Sequence[str], columns: str, caption: str
) -> Table:
    """Lay out a `frame` of `effects` under a `caption`.

    `rows` names the columns that label the table's rows, and `columns` the one that heads it.
    """
    rows = checks.as_list(rows)
    check_columns(frame, [*rows, columns, *_EFFECT])
    if frame.duplicated([*rows, columns]).any():
        raise ValueError(f"several effects have the same {[*rows, columns]}: name more as rows")
    cells = frame.assign(cell=frame.apply(interval, axis=1))
    shown = cells.pivot_table("cell", rows, columns, "first", sort=False).reset_index()
    return plain_table(frame, caption, shown=shown)


@styled()
def forest(frames: Mapping[str, pd.DataFrame], rows: str) -> Figure:
    """Draw effects as marks with their intervals, in a colour for each algorithm.

    `frames` holds each panel's `effects` by its axis label. The column `rows` labels the rows.
    """
    if not isinstance(frames, Mapping) or not frames:
        raise ValueError("frames must be a dict of effects, by the label of each panel")
    for frame in frames.values():
        check_columns(frame, [rows, "algorithm", *_EFFECT])
        if frame.duplicated([rows, "algorithm"]).any():
            raise ValueError(f"several effects have the same algorithm and {rows}: use more panels")
    everything = pd.concat(frames.values())
    labels = list(everything[rows].unique())
    styles = line_styles(everything.algorithm)
    # Within a row, the algorithms' marks lie evenly from 0.4 above its middle to 0.4 below.
    offsets = dict(zip(styles, np.linspace(-0.4, 0.4, len(styles) + 2)[1:], strict=False))
    height = 0.6 + len(labels) * (0.15 + 0.08 * len(styles))
    figure, axes = panels(1, len(frames), (3.7, height), sharey=True)
    for ax, (title, frame) in zip(axes[0], frames.items(), strict=True):
        for name, group in frame.groupby("algorithm", sort=False):
            y = group[rows].map(labels.index) + offsets[name]
            look = styles[name]
            ax.hlines(y, group.low, group.high, color=look["color"], lw=1.2)
            sns.scatterplot(
                x=group.effect, y=y, color=look["color"], marker=look["marker"], s=24, lw=0, ax=ax
            )
        for row in range(0, len(labels), 2):
            ax.axhspan(row - 0.5, row + 0.5, color="0.96", zorder=0)
        ax.axvline(0, color="0.3", lw=0.8, zorder=0.9)
        ax.set(xlabel=plot_text(str(title)), ylabel="", ylim=(len(labels) - 0.5, -0.5))
        ax.set_yticks(range(len(labels)), [plot_text(str(label)) for label in labels])
        ax.grid(False, axis="y")
    legend(figure, styles, linestyle="")
    return figure
