"""What a long-term memory is worth: MIACO against the best rival that has none."""

import pandas as pd
from matplotlib.figure import Figure

from dvrp.report import effects_table
from dvrp.report.statistics import paired_effect, per_draw
from dvrp.report.style import BLUE, SKY, legend, panels, styled
from dvrp.report.table import Table, interval
from study.common.trails import DEFAULT, FITTED
from study.common.wording import ONE_DRAW, counted_cycles

_SCORINGS = {"paper": "only ants count", "evaluated": "every evaluation counts"}
_NEAREST = "the best rival with its pheromone rule and no memory"
_LOOKS = {DEFAULT: {"color": BLUE, "marker": "o"}, FITTED: {"color": SKY, "marker": "s"}}


def against_each(runs: pd.DataFrame, *by: str) -> pd.DataFrame:
    """Find MIACO's percent above each `rival`, for each value of the columns `by`."""
    rows = []
    for key, group in runs.groupby(list(by), sort=False):
        costs = per_draw(group, "algorithm")
        for rival in costs.columns.drop("MIACO"):
            labels = dict(zip(by, key, strict=True), rival=rival)
            rows.append(labels | paired_effect(costs.MIACO, costs[rival]))
    return pd.DataFrame(rows)


def against_best(runs: pd.DataFrame, *by: str) -> pd.DataFrame:
    """Keep of `against_each` the rivals with the lowest mean cost."""
    frame = against_each(runs, *by)
    return frame.loc[frame.groupby(list(by), sort=False).effect.idxmax()]


def _caption(rival: str, runs: pd.DataFrame) -> str:
    return (
        f"MIACO's offline performance in percent above that of {rival}, with 95% confidence "
        f"intervals over {runs.draw.nunique()} samples of the traffic. Below 0 MIACO is better."
    )


def _by_trail_and_f(frame: pd.DataFrame, rows: str, caption: str) -> Table:
    columns = frame.trail + " τ₀, f = " + frame.frequency.astype(str)
    return effects_table(frame.assign(column=columns), rows, "column", caption)


def cycles_table(runs: pd.DataFrame) -> Table:
    frame = against_best(runs, "trail", "frequency", "cycles")
    return _by_trail_and_f(frame, "cycles", _caption(_NEAREST, runs))


def rival_table(runs: pd.DataFrame) -> Table:
    caption = _caption(f"each rival over {counted_cycles(runs.cycles.max())}", runs)
    return _by_trail_and_f(against_each(runs, "trail", "frequency"), "rival", caption)


def magnitude_table(runs: pd.DataFrame) -> Table:
    """Set the longest runs against the best rival, by magnitude."""
    longest = runs.cycles.max()
    frame = against_best(runs[runs.cycles == longest], "trail", "magnitude")
    caption = _caption(f"{_NEAREST}, over {counted_cycles(longest)} and all f", runs)
    return effects_table(frame.assign(column=frame.trail + " τ₀"), "magnitude", "column", caption)


def situation_table(runs: pd.DataFrame) -> Table:
    frame = against_best(runs, "situation", "scoring", "trail")
    columns = frame.scoring.map(_SCORINGS) + ", " + frame.trail + " τ₀"
    length = counted_cycles(runs.cycles.max())
    caption = _caption(f"{_NEAREST}, over {length} and all f", runs)
    return effects_table(frame.assign(column=columns), "situation", "column", caption)


@styled()
def cycles_figure(table: Table) -> Figure:
    frame = table.frame.sort_values("cycles", kind="stable")
    figure, (axes,) = panels(1, frame.frequency.nunique(), (3.7, 1.8), sharey=True)
    for ax, (f, at_f) in zip(axes, frame.groupby("frequency"), strict=True):
        for trail, rows in at_f.groupby("trail"):
            ax.plot(rows.cycles, rows.effect, markersize=4, **_LOOKS[trail])
            ax.vlines(rows.cycles, rows.low, rows.high, color=_LOOKS[trail]["color"], lw=0.9)
        ax.axhline(0, color="0.3", lw=0.8)
        ax.set(title=f"f = {f}", xlabel="cycles in the run", xticks=at_f.cycles.unique())
    axes[0].set_ylabel("% above no memory")
    legend(figure, {f"{trail} τ₀": look for trail, look in _LOOKS.items()})
    return figure


def first_paying(rows: pd.DataFrame) -> int | None:
    """Find the fewest cycles from which every run of these rows shows a significant gain."""
    unclear = rows.cycles[~(rows.high < 0)]
    return min((n for n in rows.cycles if n > max(unclear, default=0)), default=None)


def describe_cycles(table: Table) -> str:
    if table.frame.low.isna().all():
        return ONE_DRAW
    lines = []
    for column, rows in table.frame.groupby("column"):
        start, longest = first_paying(rows), rows.loc[rows.cycles.idxmax()]
        gain = f"A significant gain from {counted_cycles(start)} on" if start else "No gain found"
        lines.append(
            f"- At the {column}: {interval(longest)} against {longest.rival} over "
            f"{counted_cycles(longest.cycles)}. **{gain}.**"
        )
    return "\n".join(lines)
