"""What a long-term memory is worth: by the number of cycles, and in other situations."""

from dataclasses import replace

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from dvrp.report import effects, effects_table
from dvrp.report.style import BLUE, GREY, RED, legend, panels, styled
from dvrp.report.table import Table, interval
from study.common.wording import ONE_DRAW, counted_cycles

# Notebook 9's labels: the twin, and the algorithm with a memory under each way to score.
TWIN, ANTS, EVERY = "no memory", "only ants count", "every evaluation counts"
_TRAFFIC = {"cyclic": "cyclic", "never": "never returning"}
_COLOURS = {"cyclic": BLUE, "never": RED}
_PREFIXES = {ANTS: "", EVERY: "evaluated_"}  # of the columns of `cycles_table`
_MARKS = {ANTS: {"linestyle": "-", "marker": "o"}, EVERY: {"linestyle": "--", "marker": "s"}}


def worth(runs: pd.DataFrame, *by: str) -> pd.DataFrame:
    """Find the percent above the twin, for each way to score, f, length and value of `by`."""
    frame = effects(runs, "algorithm", TWIN, [*by, "frequency", "cycles"])
    return frame[frame.algorithm != TWIN].rename(columns={"algorithm": "scoring"})


def cycles_table(runs: pd.DataFrame) -> Table:
    long = worth(runs, "traffic")
    wide = [
        long[long.scoring == rule]
        .set_index(["traffic", "frequency", "cycles"])[["effect", "low", "high"]]
        .rename(columns={"effect": "change"})
        .add_prefix(prefix)
        for rule, prefix in _PREFIXES.items()
    ]
    cells = long.assign(column=long.traffic.map(_TRAFFIC) + ", " + long.scoring)
    caption = (
        "MIACO's offline performance in percent above EIACO's, with 95% confidence intervals over "
        f"{runs.draw.nunique()} samples of the traffic. Below 0 the memory pays."
    )
    table = effects_table(cells, ["frequency", "cycles"], "column", caption)
    return replace(table, frame=pd.concat(wide, axis=1).reset_index())


@styled()
def cycles_figure(table: Table) -> Figure:
    frame = table.frame.sort_values("cycles", kind="stable")
    figure, (axes,) = panels(1, frame.frequency.nunique(), (3.9, 2.4), sharey=True)
    for ax, (f, at_f) in zip(axes, frame.groupby("frequency"), strict=True):
        for traffic, rows in at_f.groupby("traffic"):
            for rule, prefix in _PREFIXES.items():
                look = {"color": _COLOURS[traffic], "markersize": 4} | _MARKS[rule]
                change, low, high = (rows[prefix + name] for name in ("change", "low", "high"))
                ax.plot(rows.cycles, change, **look)
                ax.vlines(rows.cycles, low, high, color=look["color"], lw=0.9)
        ax.axhline(0, color="0.3", lw=0.8)
        ax.set(title=f"f = {f}", xlabel="cycles in the run", xscale="log")
        ax.set_xticks(at_f.cycles.unique(), list(map(str, at_f.cycles.unique())))
        ax.xaxis.set_minor_locator(NullLocator())
    axes[0].set_ylabel("cost, % above no memory")
    key = {f"{_TRAFFIC[name]} traffic": {"color": colour} for name, colour in _COLOURS.items()}
    legend(figure, key | {rule: {"color": GREY} | marks for rule, marks in _MARKS.items()})
    return figure


def first_paying(rows: pd.DataFrame) -> int | None:
    """Find the fewest cycles from which every run of these rows shows a significant gain."""
    unclear = rows.cycles[~(rows.high < 0)]
    return min((n for n in rows.cycles if n > max(unclear, default=0)), default=None)


def describe_cycles(runs: pd.DataFrame) -> str:
    if runs.draw.nunique() == 1:
        return ONE_DRAW
    lines = [f"MIACO against EIACO, averaged over the magnitudes, when {ANTS}:\n"]
    frame = worth(runs, "traffic").query("scoring == @ANTS")
    for (traffic, f), rows in frame.groupby(["traffic", "frequency"]):
        start, longest = first_paying(rows), rows.sort_values("cycles").iloc[-1]
        gain = f"A significant gain from {counted_cycles(start)} on" if start else "No gain found"
        lines.append(
            f"- {_TRAFFIC[traffic].capitalize()}, f = {f}: {interval(longest)} over "
            f"{counted_cycles(longest.cycles)}. **{gain}.**"
        )
    return "\n".join(lines)


def magnitude_table(runs: pd.DataFrame) -> Table:
    most = runs.cycles.max()
    frame = worth(runs[runs.cycles == most], "traffic", "magnitude").query("scoring == @ANTS")
    cells = frame.assign(
        column=frame.traffic.map(_TRAFFIC) + ", f = " + frame.frequency.astype(str)
    )
    caption = f"MIACO against EIACO by magnitude, over {counted_cycles(most)}, when {ANTS}."
    return effects_table(cells, "magnitude", "column", caption)


def situation_table(runs: pd.DataFrame) -> Table:
    frame = worth(runs, "situation").sort_values("scoring", ascending=False, kind="stable")
    lengths = frame.cycles.map(counted_cycles)
    cells = frame.assign(column="f = " + frame.frequency.astype(str) + ", " + lengths)
    caption = (
        "Offline performance with a memory, in percent above that without one, with 95% confidence "
        f"intervals over {runs.draw.nunique()} samples of the traffic. Below 0 the memory pays."
    )
    return replace(effects_table(cells, ["scoring", "situation"], "column", caption), frame=frame)


def situation_panels(table: Table) -> dict[str, pd.DataFrame]:
    """Arrange it for `report.forest`: each length by the paper's score, and the longest by both."""
    frame = table.frame
    frame = frame[(frame.scoring == ANTS) | (frame.cycles == frame.cycles.max())]
    frame = frame.assign(algorithm=frame.cycles.map(counted_cycles) + ", " + frame.scoring)
    return {f"% above no memory at f = {f}": rows for f, rows in frame.groupby("frequency")}
