"""What each interpretation of the paper changes by itself, in computed sentences."""

import pandas as pd

from dvrp._base.messages import listed
from dvrp.report import effects
from dvrp.report.table import interval
from study.common.wording import ONE_DRAW, UNPUBLISHED, off_design
from study.readings.combined import ratios

# Notebook 6's labels.
DEFAULT = "default"
BLIND_ACS = "ACS: no pheromone (a control)"
WEAK_ACS = "ACS: initial pheromone 1/C_nn"


def upsets(runs: pd.DataFrame) -> pd.DataFrame:
    """Find the readings under which a rival's mean is below MIACO's."""
    frame = effects(runs, "algorithm", "MIACO", ["reading"])
    return frame[frame.effect < 0]


def describe_winners(runs: pd.DataFrame) -> str:
    runs = runs[runs.reading != BLIND_ACS]
    ahead, count = upsets(runs), runs.reading.nunique()
    wins = count - ahead.reading.nunique()
    lines = [f"**MIACO has the lowest mean under {wins} of the {count} interpretations.**\n"]
    if runs.draw.nunique() == 1:
        return f"{lines[0]}\n{ONE_DRAW}"
    for _, row in ahead.iterrows():
        outcome = "significantly" if row.high < 0 else "but not significantly"
        lines.append(
            f"- Under “{row.reading}”, {row.algorithm} is ahead, {outcome}: {interval(row)}."
        )
    return "\n".join(lines)


def of_acs(runs: pd.DataFrame) -> pd.DataFrame:
    """Find how each reading changes the offline performance of ACS."""
    return effects(runs[runs.algorithm == "ACS"], "reading", DEFAULT).set_index("reading")


def describe_acs(runs: pd.DataFrame) -> str:
    weak, blind = (interval(of_acs(runs).loc[name]) for name in (WEAK_ACS, BLIND_ACS))
    return (
        f"The larger initial pheromone changes ACS's offline performance by {weak}. Ignoring the "
        f"pheromone altogether changes it by {blind}."
    )


def largest_misses(runs: pd.DataFrame, published: pd.DataFrame) -> pd.Series:
    """Find by how many points each reading misses a published ratio at most, the nearest first."""
    frame = ratios(runs[runs.reading != BLIND_ACS], published, "frequency")
    return frame.miss.abs().groupby(frame.reading).max().sort_values(kind="stable")


def describe_misses(runs: pd.DataFrame, published: pd.DataFrame) -> str:
    if (misses := largest_misses(runs, published)).empty:
        return UNPUBLISHED
    nearest = listed(f"“{name}” ({miss:.1f})" for name, miss in misses.drop(DEFAULT)[:3].items())
    return off_design(runs) + (
        f"Here our defaults miss a published margin by up to {misses[DEFAULT]:.1f} percentage "
        f"points. The nearest interpretations, with their largest miss, are {nearest}."
    )
