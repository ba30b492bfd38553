"""How well tables of signs agree: ours with the paper's Table II, and ours with each other."""

import pandas as pd

from dvrp.experiment.comparison import CASE
from dvrp.report.statistics import signs, too_few_in


def agreeing(first: pd.DataFrame, second: pd.DataFrame) -> tuple[int, int]:
    """Count the tests of two tables that have the same sign, and all that both have."""
    both = first.merge(second, on=[*CASE, "first", "second"])
    return int((both.verdict_x == both.verdict_y).sum()), len(both)


def describe_agreement(
    runs: pd.DataFrame, other_runs: pd.DataFrame, published: pd.DataFrame
) -> str:
    if remark := too_few_in(runs):
        return f"{remark} So our signs say nothing of the paper's."
    first, second = signs(runs), signs(other_runs)
    text = "**On our two samples, {} of {} signs agree.**".format(*agreeing(first, second))
    (one, shared), (other, _) = agreeing(first, published), agreeing(second, published)
    if shared:
        text += f" The first agrees with {one} of the paper's {shared}, the second with {other}."
    return text
