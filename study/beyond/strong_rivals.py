"""MIACO's lead over stronger rivals: their tuning, the tables, and what those show."""

from collections.abc import Mapping

import pandas as pd

from dvrp.report import effects, effects_table
from dvrp.report.table import Table, plain_table
from study.common.wording import ONE_DRAW, standing, with_cycles

ALL = "all cases"


def tuning_table(choices: Mapping[str, dict], tuned: Mapping[str, object], draws: int) -> Table:
    """List what each algorithm tried, and what `tune` chose."""
    rows = [
        (name, setting, ", ".join(map(str, values)), getattr(tuned[name], setting), draws)
        for name in tuned
        for setting, values in choices[name].items()
    ]
    frame = pd.DataFrame(rows, columns=["algorithm", "setting", "tried", "chosen", "draws"])
    frame["chosen"] = frame.chosen.map(str).str.removesuffix(".0")
    words = (frame.setting + " = " + frame.chosen).rename("the best setting")
    shown = words.groupby(frame.algorithm, sort=False).agg(", ".join).reset_index()
    caption = f"Each algorithm's best setting, chosen on {draws} runs of each case."
    return plain_table(frame, caption, shown=shown)


def rival_table(runs: pd.DataFrame, scoring: str = "Only ants count.") -> Table:
    """Set each rival against MIACO: over all cases, at each f, and on each instance."""
    parts = {ALL: runs}
    parts |= {with_cycles(*key): part for key, part in runs.groupby(["frequency", "iterations"])}
    parts |= dict(iter(runs.groupby("instance", sort=False)))
    frame = pd.concat(effects(v, "algorithm", "MIACO").assign(cases=k) for k, v in parts.items())
    caption = (
        "Offline performance in percent above MIACO's, with 95% confidence intervals over "
        f"{runs.draw.nunique()} samples of the traffic. {scoring}"
    )
    return effects_table(frame[frame.algorithm != "MIACO"], "algorithm", "cases", caption)


def describe_standings(table: Table) -> str:
    if table.frame.low.isna().all():
        return ONE_DRAW
    groups = table.frame.groupby("cases", sort=False)
    return "\n".join(f"- For {cases}: MIACO {standing(rows)}." for cases, rows in groups)
