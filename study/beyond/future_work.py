"""What the experiments beyond the paper found, in computed sentences."""

import pandas as pd

from dvrp.report.statistics import SCORE, margin, paired_effect, per_draw
from dvrp.report.table import Table, interval, plain_table
from study.common.wording import standing, unless_one_draw


def describe_rivals(effects: pd.DataFrame) -> str:
    """Say who differs from MIACO, by the 95% intervals."""
    rivals = effects[effects.algorithm != "MIACO"]
    lines = (
        f"- {traffic.capitalize()}, f = {f}: MIACO {standing(rows)}."
        for (traffic, f), rows in rivals.groupby(["traffic", "frequency"], sort=False)
    )
    return unless_one_draw(effects, "\n".join(lines))


def immigrant_table(runs: pd.DataFrame, pairs: dict[str, str]) -> Table:
    """Set each algorithm against its twin without immigrants."""
    scores = per_draw(runs, "algorithm", SCORE)
    rows = []
    spread = runs.pivot_table("diversity", "draw", "algorithm")
    for name, twin in pairs.items():
        gain = spread[name] - spread[twin]
        effect = paired_effect(scores[name], scores[twin])
        rows.append(
            {
                "algorithm": name,
                "diversity without": spread[twin].mean(),
                "diversity with": spread[name].mean(),
            }
            | {"margin of the gain": float(margin(gain))}
            | effect
        )
    frame = pd.DataFrame(rows)
    shown = frame.iloc[:, :4].assign(**{"offline performance": frame.apply(interval, axis=1)})
    caption = (
        "What immigrants do to diversity (Eq. 7) and to offline performance, with 95% intervals."
    )
    return plain_table(frame, caption, shown=shown, digits=3)


def describe_immigrants(table: Table) -> str:
    lines = []
    for row in table.frame.to_dict("records"):
        gain = row["diversity with"] - row["diversity without"]
        clear = abs(gain) > row["margin of the gain"]
        diversity = ("raise" if gain > 0 else "lower") if clear else "do not clearly change"
        cost = (
            "lower" if row["high"] < 0 else "raise" if row["low"] > 0 else "do not clearly change"
        )
        fits = "supports" if (diversity, cost) == ("raise", "lower") else "does not confirm"
        lines.append(
            f"- {row['algorithm']}'s immigrants {diversity} diversity ({gain:+.3f}) and {cost} the "
            f"cost ({row['effect']:+.1f}%), which {fits} the paper's account."
        )
    return unless_one_draw(table.frame, "\n".join(lines))


def describe_cause(runs: pd.DataFrame, table: Table, twins: dict[str, str]) -> str:
    """Compare the immigrants that add the most diversity with the others."""
    frame = table.frame.set_index("algorithm")
    costs = per_draw(runs, "algorithm")
    most = (frame["diversity with"] - frame["diversity without"]).idxmax()
    changes = {name: costs[name] / costs[twin] for name, twin in twins.items()}
    versus = {name: paired_effect(changes[most], changes[name]) for name in twins if name != most}
    listed = " and ".join(f"{interval(row)} against {name}'s" for name, row in versus.items())
    best = all(row["high"] < 0 for row in versus.values())
    return (
        f"{most}'s immigrants add the most diversity. Their effect on the cost is {listed}, where "
        f"negative is better. So they are {'also' if best else 'not shown to be'} the most helpful."
    )
