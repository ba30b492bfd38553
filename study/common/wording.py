"""Phrases that the computed sentences share."""

import pandas as pd

from dvrp._base.messages import listed
from dvrp.problem.traffic.jams import DAY
from dvrp.report.statistics import too_few_in

UNPUBLISHED = "The paper has none of these cases, with this traffic and this length of run."
_DESIGN: dict[str, set[object]] = {
    "instance": {"vrp45", "vrp72", "vrp135"},
    "frequency": {10, 100},
    "magnitude": {0.1, 0.25, 0.5, 0.75},
    "iterations": {1000},
}
UNKNOWN = "No best known solutions are stored for this traffic."
ONE_DRAW = "One sample of the traffic gives no interval, so it cannot show any difference."


def moved(percent: float) -> str:
    """Word a change as in "1.2% lower"."""
    digits = 1 if abs(percent) >= 0.2 else 2  # so that a small change does not read as none
    return f"{abs(percent):.{digits}f}% {'lower' if percent < 0 else 'higher'}"


def hedged(text: str, runs: pd.DataFrame, *by: str) -> str:
    """If the runs are too few for any test, say that first, and stress nothing in the `text`."""
    remark = too_few_in(runs, *by)
    return f"**{remark}**\n\n{text.replace('**', '')}" if remark else text


def off_design(runs: pd.DataFrame) -> str:
    """Return a caveat if some runs have other cases or another length than the paper's."""
    if all(set(runs[column]) <= values for column, values in _DESIGN.items()):
        return ""
    return (
        "*Not all of these runs have the paper's cases and length, so what follows speaks of "
        "them, and not of the paper.*\n\n"
    )


def standing(rivals: pd.DataFrame) -> str:
    """Word how a reference fares against rivals, given their effects above it."""
    worse = rivals.low > 0
    better = rivals.high < 0
    groups = {
        "is significantly better than": worse,
        "does not differ significantly from": ~worse & ~better,
        "is significantly worse than": better,
    }
    said = (f"{verb} {listed(rivals.algorithm[who])}" for verb, who in groups.items() if who.any())
    return ". It ".join(said)


def span(values: pd.Series, form: str = "{:.0f}") -> str:
    """Word the least and the greatest as in "3 to 5", or as one if they read the same."""
    low, high = form.format(values.min()), form.format(values.max())
    return low if low == high else f"{low} to {high}"


def tally(verdicts: pd.Series) -> str:
    """Count Table II's signs as in "better in 3 and worse in 1 of 6"."""
    better, worse = (verdicts == "+").sum(), (verdicts == "-").sum()
    return f"better in {better} and worse in {worse} of {len(verdicts)}"


def with_cycles(frequency: int, iterations: int) -> str:
    """Name a frequency with the length of its runs, as in "f = 100, 2.5 cycles"."""
    return f"f = {frequency}, {counted_cycles(iterations / (len(DAY) * frequency))}"


def counted_cycles(count: float) -> str:
    return "1 cycle" if count == 1 else f"{count:.3g} cycles"
