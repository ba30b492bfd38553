"""MIACO's lead over stronger rivals: their tuning, the tables, and what those show."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from dvrp._base.messages import listed
from dvrp.report import effects, effects_table
from dvrp.report.statistics import paired_effect, per_draw
from dvrp.report.table import Table, interval, plain_table
from study.common.wording import standing, unless_one_draw
from study.replication.claims import CLAIMS
from study.replication.pair_tests import MAIN
from study.replication.verdicts import across_draws

TUNED = ", tuned"  # ends a label
_CHANGE = {"effect": "change"}


def settings(name: str, start: Any, choices: Mapping[str, Sequence[Any]]) -> dict[str, Any]:
    """Make every combination of the choices, labelled as in "MIACO: beta = 5, deposit = both"."""
    found = {}
    for values in product(*choices.values()):
        chosen = dict(zip(choices, values, strict=True))
        words = ", ".join(f"{key} = {value}" for key, value in chosen.items())
        found[f"{name}: {words}"] = replace(start, **chosen)
    return found


def choose(trials: pd.DataFrame) -> Table:
    """Find each algorithm's cheapest setting. Its first is the one that it started from."""
    costs = per_draw(trials, "algorithm")
    rows = []
    for name, labels in costs.columns.groupby(costs.columns.str.split(": ").str[0]).items():
        changes = {
            label: paired_effect(costs[label], costs[labels[0]])["effect"] for label in labels
        }
        best = min(changes, key=changes.__getitem__)
        both_ways = min(changes[label] for label in labels if "deposit = both" in label)
        rows.append((name, best, len(labels), changes[best], both_ways))
    order = costs.columns.str.split(": ").str[0].unique()
    frame = pd.DataFrame(rows, columns=["algorithm", "label", "settings", "change", "both_ways"])
    frame = frame.set_index("algorithm").loc[order].reset_index()
    shown = frame[["algorithm"]].assign(
        **{
            "the cheapest setting": frame.label.str.split(": ").str[1],
            "its cost": frame.change.map("{:+.1f}%".format),
            "the cheapest with two-way deposits": frame.both_ways.map("{:+.1f}%".format),
        }
    )
    caption = (
        f"The best of {frame.settings.max()} settings for each algorithm, on "
        f"{trials.draw.nunique()} draws, against the one that it started from. A winner is lucky "
        "too, so these gains are too large on average."
    )
    return plain_table(frame, caption, shown=shown)


def runners_up(trials: pd.DataFrame, name: str, count: int) -> list[str]:
    """List the settings of one algorithm that came next after its cheapest."""
    costs = np.log(per_draw(trials[trials.algorithm.str.startswith(f"{name}: ")], "algorithm"))
    return costs.mean().sort_values(kind="stable").index[1 : 1 + count].tolist()


def above(runs: pd.DataFrame, reference: str) -> pd.DataFrame:
    """Set each algorithm against the reference, over all cases."""
    return effects(runs, "algorithm", reference).set_index("algorithm").drop(columns="p_value")


def _by_speed(runs: pd.DataFrame, reference: str) -> pd.DataFrame:
    """Do as `above` does, over all cases and at each f."""
    parts = {"all": runs} | {f"f = {f}": part for f, part in runs.groupby("frequency")}
    frames = (above(part, reference).drop(reference).assign(cases=k) for k, part in parts.items())
    return pd.concat(frames).reset_index()


def rival_table(runs: pd.DataFrame) -> Table:
    overall = above(runs, "MIACO").sort_values("effect", kind="stable")
    parts = {f"f = {f}": part for f, part in runs.groupby("frequency")}
    parts |= dict(iter(runs.groupby("instance", sort=False)))
    details = pd.DataFrame({name: above(part, "MIACO").effect for name, part in parts.items()})
    frame = overall.join(details)
    shown = frame[list(parts)].map("{:+.1f}".format)
    shown.insert(0, "all cases", overall.apply(interval, axis=1))
    shown.loc["MIACO"] = ""
    caption = (
        f"Cost in percent above that of the paper's MIACO, on {runs.draw.nunique()} fresh draws, "
        "with a 95% interval over all cases. As in the paper, only the ants' plans are scored."
    )
    frame = frame.rename(columns=_CHANGE).reset_index()
    return plain_table(frame, caption, shown=shown.reset_index())


def describe_rivals(runs: pd.DataFrame, names: Sequence[str]) -> str:
    """Word the cost of some rivals against MIACO's, and where one is clearly cheaper."""
    overall = above(runs, "MIACO")
    by_speed = _by_speed(runs, "MIACO")
    by_instance = effects(runs, "algorithm", "MIACO", ["instance"])
    lines = []
    for name in names:
        speeds = by_speed[(by_speed.algorithm == name) & (by_speed.cases != "all")]
        at = listed(f"{row.effect:+.1f}% at {row.cases}" for row in speeds.itertuples())
        lines.append(f"- {name}: {interval(overall.loc[name])}, or {at}.")
        ahead = by_instance[(by_instance.algorithm == name) & (by_instance.high < 0)]
        if len(ahead):
            places = (f"{row.instance} ({row.effect:+.1f}%)" for row in ahead.itertuples())
            lines[-1] += f" It is clearly cheaper on {listed(places)}."
    heading = unless_one_draw(overall, "In brackets are 95% intervals.")
    return "\n".join([f"The costs against the paper's MIACO. {heading}\n", *lines])


def tuned_table(by_rule: Mapping[str, pd.DataFrame]) -> Table:
    """Set the tuned algorithms against the tuned MIACO, by each rule of scoring and at each f."""
    frames = [_by_speed(runs, f"MIACO{TUNED}").assign(scoring=k) for k, runs in by_rule.items()]
    caption = "Cost in percent above that of the tuned MIACO, with 95% intervals."
    return effects_table(pd.concat(frames), ["scoring", "algorithm"], "cases", caption)


def describe_tuned(table: Table, rule: str) -> str:
    frame = table.frame.assign(algorithm=table.frame.algorithm.str.removesuffix(TUNED))
    lines = []
    for cases, rows in frame[frame.scoring == rule].groupby("cases", sort=False):
        where = "Over all cases" if cases == "all" else f"At {cases}"
        lines.append(f"- {where}, the tuned MIACO {standing(rows)}.")
    return unless_one_draw(frame, "\n".join(lines))


def runner_up_table(runs: pd.DataFrame, references: Sequence[str], rivals: Sequence[str]) -> Table:
    """Set some tuned rivals against each of several settings of MIACO."""
    frames = []
    for reference in references:
        rows = _by_speed(runs, reference)
        frames.append(rows[rows.algorithm.isin(rivals)].assign(against=reference))
    caption = "Cost in percent above that of three settings of MIACO, with 95% intervals."
    return effects_table(pd.concat(frames), ["against", "algorithm"], "cases", caption)


def claim_table(runs: pd.DataFrame, stand_ins: Mapping[str, str]) -> Table:
    """Judge the claims that name one of `stand_ins`, with those in the places of our defaults."""
    labels = {name: name for name in MAIN} | dict(stand_ins)
    cast = pd.concat(
        runs[runs.algorithm == label].assign(algorithm=name) for name, label in labels.items()
    )
    rows = []
    for claim in CLAIMS:
        named = {name for pair in claim.tests.pairs for name in pair}
        if named <= labels.keys() and named & stand_ins.keys() and claim.tests.signs(cast):
            rows.append({"claim": claim.text} | across_draws(claim, cast))
    frame = pd.DataFrame(rows)
    shown = frame[["claim"]].assign(
        **{
            "verdict": frame.across_draws,
            "typical gain": frame.rename(columns={"gain": "effect"}).apply(interval, axis=1),
            "tests": frame.other_draws,
        }
    )
    caption = (
        "The paper's claims on ACS and MEACO, when ACS has the textbook's first trail and MEACO "
        f"follows Algorithm 1, across {runs.draw.nunique()} fresh draws."
    )
    return plain_table(frame, caption, shown=shown)
