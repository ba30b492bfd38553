"""The claims judged, on one draw of the traffic and across draws."""

import pandas as pd

from dvrp._base.messages import listed
from dvrp.report.grid import Cell, Disputed, Opposite
from dvrp.report.statistics import paired_effect, per_draw, too_few_in
from dvrp.report.table import Table, interval, plain_table
from study.common.wording import ONE_DRAW, off_design, tally
from study.replication import rules
from study.replication.claims import CLAIMS, Claim
from study.replication.pair_tests import MAIN

_VERDICTS = (
    rules.SUPPORTED,
    rules.PARTLY_SUPPORTED,
    rules.NO_EFFECT,
    rules.CONTRADICTED,
    rules.INCONCLUSIVE,
    rules.UNTESTED,
)


def across_draws(claim: Claim, redrawn: pd.DataFrame) -> dict[str, object]:
    gains = claim.tests.gains(redrawn)
    gain, low, high = gains.typical
    counts = [
        f"{word} in {side.seen.sum()} ({side.clear.sum()} significantly)"
        for word, side in {"better": gains, "worse": -gains}.items()
    ]
    return {
        "other_draws": f"{' and '.join(counts)} of {len(gains.seen)}",
        "across_draws": claim.rule.across_draws(gains),
        "gain": gain,
        "low": low,
        "high": high,
    }


def _row(claim: Claim, once: pd.DataFrame, redrawn: pd.DataFrame) -> dict[str, object]:
    row: dict[str, object] = {
        "section": claim.section,
        "claim": claim.text,
        "rule": str(claim.rule),
    }
    if not (signs := claim.tests.signs(once)):
        untested = dict.fromkeys(["verdict", "across_draws"], rules.UNTESTED)
        return row | untested | dict.fromkeys(["evidence", "other_draws"], "")
    row |= {"verdict": claim.rule.on_one_draw(signs), "evidence": tally(pd.Series(signs))}
    if too_few_in(once):
        row |= {"verdict": rules.TOO_FEW, "evidence": ""}
    return row | across_draws(claim, redrawn)


def _typical_gain(row: pd.Series) -> str:
    if pd.isna(row.gain):
        return ""
    bounds = "" if pd.isna(row.low) else f" ({row.low:+.2f} to {row.high:+.2f})"
    return f"{row.gain:+.2f}%{bounds}"


def judge(once: pd.DataFrame, redrawn: pd.DataFrame) -> Table:
    frame = pd.DataFrame([_row(claim, once, redrawn) for claim in CLAIMS])
    shown = pd.DataFrame(
        {
            "section": frame.section,
            "claim": frame.claim,
            "across samples": frame.across_draws,
            "typical gain": frame.apply(_typical_gain, axis=1),
            "tests across samples": frame.other_draws,
            "on one sample": (frame.verdict + ": " + frame.evidence).str.removesuffix(": "),
        }
    )
    caption = (
        f"The paper's claims, across {redrawn.draw.nunique()} samples of the traffic and on one. "
        "The gain is what the algorithm or part named first saves, with a 95% confidence interval."
    )
    roles: dict[str, type[Cell]] = {
        rules.CONTRADICTED: Opposite,
        rules.PARTLY_SUPPORTED: Disputed,
        rules.NO_EFFECT: Disputed,
    }
    return plain_table(frame, caption, shown=shown, roles=roles)


def describe_verdicts(verdicts: Table, redrawn: pd.DataFrame) -> str:
    table = per_draw(redrawn[redrawn.algorithm.isin(MAIN)], "algorithm")
    if len(table) == 1:
        return ONE_DRAW
    leads = {name: paired_effect(table[name], table.MIACO) for name in table.columns.drop("MIACO")}
    holds = "holds" if all(lead["low"] > 0 for lead in leads.values()) else "is not confirmed"
    above = listed(f"{interval(lead)} for {name}" for name, lead in leads.items())
    parts = [
        f"**The paper's main conclusion {holds}.** Over all cases and {len(table)} samples of the "
        f"traffic, the rivals' costs differ from MIACO's by {above}. The brackets are 95% "
        f"confidence intervals. These are our verdicts on the paper's {len(verdicts.frame)} claims."
    ]
    for verdict in _VERDICTS:
        if len(claims := verdicts.frame[verdicts.frame.across_draws == verdict]):
            partly = verdict == rules.PARTLY_SUPPORTED  # so say which part
            lines = claims.claim + (": " + claims.other_draws + " tests" if partly else "")
            parts += [f"**{verdict.capitalize()}**", "\n".join(f"- {line}." for line in lines)]
    return off_design(redrawn) + "\n\n".join(parts)


def describe_own_table(table2: pd.DataFrame) -> str:
    """Say whether the paper's own results pass our rules. A rule that they fail proves nothing."""
    found = [(claim, signs) for claim in CLAIMS if (signs := claim.tests.published(table2))]
    passed = sum(claim.rule.on_one_draw(signs) == rules.REPLICATED for claim, signs in found)
    return (
        f"The paper's own Table II bears on {len(found)} of the claims, and passes our rule for "
        f"{passed} of them."
    )
