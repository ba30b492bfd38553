"""The sentences under the paper's tables and figures. They are computed, so they stay true."""

import pandas as pd

from dvrp._base.escaping import markdown_text
from dvrp._base.messages import listed
from dvrp.experiment.comparison import Comparison
from dvrp.experiment.results import CASE
from dvrp.report.statistics import SCORE, too_few_in
from study.common.wording import UNPUBLISHED, hedged, moved, tally
from study.paper.agreement_figures import Agreement, agreement, leads
from study.paper.references import traffic_of
from study.paper.sweeps import changes_from_least


def case_name(row: pd.Series) -> str:
    return f"{markdown_text(row.instance)} at f = {row.frequency}, m = {row.magnitude:g}"


def wins(table1: pd.DataFrame, value: str) -> pd.Series:
    """Count in how many cases each algorithm has the lowest value."""
    return table1.loc[table1.groupby(CASE)[value].idxmin()].algorithm.value_counts()


def describe_table1(table: pd.DataFrame, runs: pd.DataFrame) -> str:
    ours = wins(table, SCORE)
    text = f"**{ours.idxmax()} has the lowest mean in {ours.max()} of the {ours.sum()} cases.** "
    both = table.dropna(subset="published")
    if both.empty:
        return hedged(text + UNPUBLISHED, runs)
    theirs = wins(both, "published")
    gap = 100 * (both[SCORE] / both.published - 1)
    worst = gap.abs().idxmax()
    text += (
        f"In the paper it does so in {theirs.get(ours.idxmax(), 0)} of {theirs.sum()}. "
        f"Our costs are on average {gap.abs().mean():.1f}% from the published ones. The farthest "
        f"is that of {both.algorithm[worst]} on {case_name(both.loc[worst])}, which is "
        f"{moved(gap[worst])} here."
    )
    return hedged(text, runs)


def describe_leads(table: pd.DataFrame, runs: pd.DataFrame) -> str:
    both = table.dropna(subset="published")
    if both.empty:
        return UNPUBLISHED
    ours, theirs = (leads(both, value).drop(columns="MIACO") for value in (SCORE, "published"))
    text = "\n".join(
        f"- At f = {f}, the rivals' costs differ from MIACO's by "
        + listed(f"{lead:+.1f}% for {name}" for name, lead in row.items())
        + f". The paper has {listed(map('{:+.1f}%'.format, theirs.loc[f]))}."
        for f, row in ours.iterrows()
    )
    return hedged(text, runs)


def describe_table2(table: pd.DataFrame, runs: pd.DataFrame) -> str:
    if remark := too_few_in(runs):
        return f"**{remark}** So our signs say nothing of the paper's."
    both = table.dropna(subset="published")
    if both.empty:
        return UNPUBLISHED
    kinds = agreement(both)
    same, opposite = (kinds == Agreement.SAME).sum(), (kinds == Agreement.OPPOSITE).sum()
    verb = "is" if opposite == 1 else "are"
    count = (
        f"**{same} of the {len(both)} signs agree with the paper's, "
        f"and {opposite} {verb} opposite.**"
    )
    pairs = (kinds == Agreement.SAME).groupby([both["first"], both.second], sort=False).sum()
    if pairs.nunique() == 1:
        return count
    best = " against ".join(pairs.idxmax())
    first, second = pairs.idxmin()
    worst = both[(both["first"] == first) & (both.second == second)]
    return (
        f"{count} We agree most on {best}, and least on {first} "
        f"against {second}. In our table, {first} is {tally(worst.verdict)} cases. "
        f"In the paper's, it is {tally(worst.published)}."
    )


def describe_returns(comparison: Comparison, frequency: int) -> str:
    """Compare the states' first visit with their last complete one, right after the change.

    State 0 is left out, since its first visit follows no change.
    """
    runs = comparison.runs[comparison.runs.frequency == frequency]
    curves = comparison.best_costs[runs.index]
    states = traffic_of(comparison)["states"]
    if states == 1:
        return "With one state, the traffic never changes."
    if curves.shape[1] < 2 * states * frequency:
        return "These runs are too short for every state to return."
    periods = curves[:, : curves.shape[1] // frequency * frequency].reshape(
        len(runs), -1, frequency
    )
    soon = min(10, frequency)
    peaks = periods[:, :, :soon].sum(2)
    last = (peaks.shape[1] // states - 1) * states
    ratio = peaks[:, last + 1 : last + states].sum(1) / peaks[:, 1:states].sum(1)
    change = pd.Series(100 * (ratio - 1), runs.index).groupby(runs.algorithm, sort=False).mean()
    each = listed(f"{name}'s is {moved(change[name])}" for name in change.sort_values().index)
    lead = f"{change.idxmin()}'s cost just after a change falls the most over the cycles"
    if change.min() >= 0:
        lead = "No algorithm's cost just after a change falls over the cycles"
    text = (
        f"**{lead}.** We average the first {soon} iterations after a change, over all cases. "
        f"In the last full cycle against the first, {each}."
    )
    return hedged(text, runs)


def describe_sweep(runs: pd.DataFrame, parameter: str, symbol: str) -> str:
    def setting(value: float) -> str:
        return f"${symbol} = {value:g}$"

    base = setting(runs[parameter].min())
    frame = changes_from_least(runs, parameter)
    if runs[parameter].nunique() == 1:
        means = frame.groupby("algorithm", sort=False)[SCORE].mean()
        each = listed(f"{mean:.1f} for {name}" for name, mean in means.items())
        return (
            f"At {base}, the offline performance is {each}, as a mean of the cases. It takes a "
            f"second value of ${symbol}$ to show its effect."
        )
    lines = []
    larger = frame[frame[parameter] > frame[parameter].min()]
    for name, changes in larger.groupby("algorithm", sort=False):
        means = changes.groupby(parameter).change.mean()
        extremes = dict.fromkeys([means.idxmin(), means.idxmax()])
        costs = listed(f"{moved(means[value])} at {setting(value)}" for value in extremes)
        best = setting(means.idxmin()) if means.min() < 0 else base
        lead = f"**{name}'s mean is lowest at {best}.**"
        tests = f"It is significantly {tally(changes.verdict)} tests."
        if too_few_in(runs, parameter):
            tests = ""
        elif (changes.verdict == "~").all():
            lead = f"**For {name}, no setting differs significantly from {base}.**"
            tests = "That does not show that there is no effect."
        between = "ranges between" if len(extremes) > 1 else "is"
        lines.append(f"- {lead} Compared with {base}, its mean cost {between} {costs}. {tests}")
    return hedged("\n".join(lines), runs, parameter)
