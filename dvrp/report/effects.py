"""Differences in percent, with their intervals."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure

from dvrp._base.escaping import plot_text
from dvrp.report.style import legend, line_styles, panels, styled


@styled()
def forest(frames: Mapping[str, pd.DataFrame], rows: str) -> Figure:
    """Draw a panel per frame, with each algorithm's effect and interval for each of the `rows`."""
    everything = pd.concat(frames.values())
    labels = list(everything[rows].unique())
    styles = line_styles(everything.algorithm)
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
        ax.set(xlabel=title, ylabel="", ylim=(len(labels) - 0.5, -0.5))
        ax.set_yticks(range(len(labels)), [plot_text(str(label)) for label in labels])
        ax.grid(False, axis="y")
    legend(figure, styles, linestyle="")
    return figure
