"""What the long-term memory is worth as the size of the changes varies."""

import pandas as pd
from matplotlib.figure import Figure

from dvrp._base.escaping import plot_text
from dvrp.report import effects, effects_table
from dvrp.report.style import BLUE, GREEN, RED, legend, panels, styled
from dvrp.report.table import Table

_LOOKS = [(BLUE, "o", "-"), (RED, "s", "--"), (GREEN, "^", ":")]


def worth_table(runs: pd.DataFrame) -> Table:
    frame = effects(runs, "algorithm", "EIACO", ["change", "frequency", "magnitude"])
    frame = frame[frame.algorithm == "MIACO"].sort_values("frequency", kind="stable")
    caption = (
        "MIACO's cost in percent above EIACO's, by the paper's scoring, with 95% intervals over "
        f"{runs.draw.nunique()} fresh draws. Below 0 the memory pays."
    )
    return effects_table(frame, ["frequency", "magnitude"], "change", caption)


@styled()
def worth_curves(table: Table) -> Figure:
    frame = table.frame
    styles = {
        change: {"color": colour, "marker": marker, "linestyle": line}
        for change, (colour, marker, line) in zip(frame.change.unique(), _LOOKS, strict=True)
    }
    figure, (axes,) = panels(1, frame.frequency.nunique(), (3.7, 2.0), sharey=True)
    for ax, (f, at_f) in zip(axes, frame.groupby("frequency"), strict=True):
        for change, rows in at_f.groupby("change", sort=False):
            look = styles[change]
            ax.plot(rows.magnitude, rows.effect, ms=4, **look)
            ax.fill_between(
                rows.magnitude, rows.low, rows.high, color=look["color"], alpha=0.15, lw=0
            )
        ax.axhline(0, color="0.3", lw=0.8)
        ax.set(title=plot_text(f"f = {f}"), xlabel="magnitude m")
        ticks = at_f.magnitude.unique()
        ax.set_xticks(ticks, [f"{m:g}" for m in ticks])
    axes[0].set_ylabel("MIACO, % above EIACO")
    legend(figure, styles)
    return figure
