"""What a parameter does, in the experiments of Sections V-C and V-D."""

import pandas as pd

from dvrp.experiment.results import CASE
from dvrp.report.curves import without_setting
from dvrp.report.statistics import SCORE, rank_sum, too_few_in
from dvrp.report.table import Table, plain_table


def by_parameter(runs: pd.DataFrame, parameter: str) -> pd.DataFrame:
    """Label each run by its algorithm alone, with the parameter's column beside that."""
    return without_setting(runs, parameter)[[*CASE, "algorithm", parameter, *runs.columns[4:-1]]]


def changes_from_least(runs: pd.DataFrame, parameter: str) -> pd.DataFrame:
    """Set each value against the least: its mean, the change in percent, and that change's sign."""
    least = runs[parameter].min()
    rows = []
    for key, group in runs.groupby([*CASE, "algorithm"], sort=False):
        scores = dict(iter(group.groupby(parameter)[SCORE]))
        for value, sample in scores.items():
            change = 100 * (sample.mean() / scores[least].mean() - 1)
            rows.append((*key, value, change, rank_sum(sample, scores[least])[0], sample.mean()))
    return pd.DataFrame(rows, columns=[*CASE, "algorithm", parameter, "change", "verdict", SCORE])


def effect_table(runs: pd.DataFrame, parameter: str, symbol: str) -> Table:
    frame = changes_from_least(runs, parameter)
    least = runs[parameter].min()
    marks = frame.verdict.map({"+": " better", "-": " worse", "~": ""})
    cells = frame.change.map("{:+.1f}%".format) + marks
    cells = cells.where(frame[parameter] > least, frame[SCORE].map("{:.1f}".format))
    rows = ["algorithm", "instance", "frequency", "magnitude"]
    shown = frame.assign(cell=cells).pivot_table("cell", rows, parameter, "first", sort=False)
    shown = shown.rename(columns=lambda value: f"{symbol} = {value:g}").reset_index()
    caption = f"Offline performance at {symbol} = {least:g}."
    if runs[parameter].nunique() > 1:
        caption = (
            f"{too_few_in(runs, parameter)} {caption} The other columns are changes from that. "
            "Those marked better or worse are significant by a rank-sum test at the 0.05 level."
        )
    return plain_table(frame, caption.strip(), shown=shown.sort_values("algorithm", kind="stable"))
