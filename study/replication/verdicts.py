"""The rules that turn runs into a verdict on a claim. Notebook 5 gives them in words."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from dvrp.experiment.results import CASE
from dvrp.report.grid import Cell, Disputed, Opposite
from dvrp.report.statistics import LEVEL, SCORE, margin
from dvrp.report.table import Table, interval, plain_table
from study.common.trails import DEFAULT, FITTED
from study.common.wording import ONE_DRAW, off_design
from study.replication.claims import Claim

HOLDS, FAILS, OPEN = "holds", "fails", "open"
SUPPORTED, CONTRADICTED = "supported", "contradicted"
DEPENDS, INCONCLUSIVE = "depends on τ₀", "inconclusive"
_VERDICTS = {  # by the outcomes at the two values of tau_0; any others are inconclusive
    (HOLDS, HOLDS): SUPPORTED,
    (HOLDS, FAILS): DEPENDS,
    (FAILS, HOLDS): DEPENDS,
    (FAILS, FAILS): CONTRADICTED,
}


def gains_of(claim: Claim, runs: pd.DataFrame) -> pd.DataFrame:
    """Find the claimed winner's gain, 100 log(loser / winner), by sample (rows) and test."""
    logs = np.log(runs.pivot_table(SCORE, [*CASE, "draw"], "algorithm")).query(claim.where)
    gains = pd.concat({pair: logs[pair[1]] - logs[pair[0]] for pair in claim.pairs}).dropna()
    return 100 * gains.unstack("draw").T + claim.allowance


class Evidence(NamedTuple):
    """All that the rules read of a claim at one tau_0."""

    tests: int
    needed: int  # wins
    wins: int  # tests with a mean gain
    losses: int  # tests with a significant loss
    effect: float  # the mean gain of all tests in percent, and its 95% interval
    low: float
    high: float

    @classmethod
    def of(cls, gains: pd.DataFrame, share: float) -> Self:
        """Sum up the result of `gains_of`. A claim needs all its tests, or over `share` of them."""
        tests = gains.shape[1]
        needed = min(tests, int(share * tests) + 1)
        corrected = LEVEL / max(tests, 1)  # Bonferroni's
        losses = gains.mean() + margin(gains, corrected) < 0
        by_sample = gains.mean(axis=1)
        mean, half = by_sample.mean(), float(margin(by_sample))
        wins = gains.mean() > 0
        percents = 100 * np.expm1(np.array([mean, mean - half, mean + half]) / 100)
        return cls(tests, needed, wins.sum(), losses.sum(), *percents)

    def outcome(self, denied: bool = False) -> str:
        """Judge the claim, or with `denied` its opposite."""
        if self.wins >= self.needed and self.low > 0:
            return FAILS if denied else HOLDS
        if self.tests - self.losses < self.needed:
            return HOLDS if denied else FAILS
        return OPEN


def judge(claims: Sequence[Claim], runs: pd.DataFrame) -> Table:
    """Give each claim its evidence at both values of the column `trail`, and one verdict."""
    rows, lines = [], []
    for claim in claims:
        row: dict[str, object] = {"section": claim.section, "claim": claim.text}
        line = {"claim": claim.text}
        outcomes = {}
        for trail, at_trail in runs.groupby("trail"):
            found = Evidence.of(gains_of(claim, at_trail), claim.share)
            outcomes[trail] = found.outcome(claim.denied)
            row |= {f"{trail}_{name}": value for name, value in found._asdict().items()}
            row[f"{trail}_outcome"] = outcomes[trail]
            line["wins needed"] = f"{found.needed} of {found.tests}"
            line[f"gain, {trail} τ₀"] = interval(found._asdict()) if found.tests else ""
            line[f"wins : losses, {trail}"] = f"{found.wins} : {found.losses}, {outcomes[trail]}"
        verdict = {"verdict": _VERDICTS.get((outcomes[DEFAULT], outcomes[FITTED]), INCONCLUSIVE)}
        rows.append(row | verdict)
        lines.append(line | verdict)
    caption = (
        f"The paper's claims over {runs.draw.nunique()} samples of the traffic, at our default τ₀ "
        "and at the fitted one. The gain is the mean of a claim's tests in its direction, with a "
        "95% confidence interval. A win is a test with a mean gain. Losses are significant ones."
    )
    roles: dict[str, type[Cell]] = {CONTRADICTED: Opposite, DEPENDS: Disputed}
    return plain_table(pd.DataFrame(rows), caption, shown=pd.DataFrame(lines), roles=roles)


def describe_verdicts(verdicts: Table, runs: pd.DataFrame) -> str:
    if runs.draw.nunique() == 1:
        return ONE_DRAW
    parts = []
    for verdict in SUPPORTED, DEPENDS, CONTRADICTED, INCONCLUSIVE:
        claims = verdicts.frame.claim[verdicts.frame.verdict == verdict]
        if len(claims):
            parts += [f"**{verdict.capitalize()}**", "\n".join("- " + claims + ".")]
    return off_design(runs) + "\n\n".join(parts)
