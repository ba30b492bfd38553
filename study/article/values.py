"""The numbers in the article's text, read from the committed results."""

from dataclasses import asdict
from typing import Any

import pandas as pd

import dvrp
from dvrp._base.messages import listed
from dvrp.colony.immigrants import RANDOM_INVERSION
from dvrp.colony.parameters import BUDGET
from dvrp.experiment.comparison import CASE
from dvrp.problem.traffic.jams import DAY
from dvrp.report import effects
from dvrp.report.statistics import SCORE
from study.article.results import ALONE, NEVER, RING, SEARCHING, CommittedResults
from study.beyond.cost_split import BACK
from study.common.across_draws import against_published
from study.common.prediction import is_predicted
from study.common.wording import span
from study.paper.agreement_figures import Agreement, agreement
from study.paper.sentences import leads, wins
from study.readings.single import BLIND_ACS, DEFAULT, upsets
from study.replication import rules

_DRAWS = {  # and the file of each experiment
    "draws": "draws",
    "reading_draws": "readings",
    "grid_draws": "explanation_grid",
    "fresh_draws": "explanation_fresh",
    "field_draws": "field",
    "worth_draws": "memory_worth",
    "tuning_draws": "tuning",
    "rival_draws": "strong_rivals",
    "ablation_draws": "ablation",
    "planner_draws": "planner",
}


def _percent(value: float) -> str:
    return f"{abs(value):.1f}%"


def _minus(text: str) -> str:
    return text.replace("-", "\N{MINUS SIGN}")


def _interval(row: Any) -> str:
    return _minus(f"{row.effect:.1f}% ({row.low:.1f} to {row.high:.1f})")


def _percents(values: pd.Series) -> str:
    return _minus(span(values, "{:.1f}")) + "%"


def _settings() -> dict[str, object]:
    settings = asdict(dvrp.ACS()) | asdict(dvrp.MIACO())
    found = {name: f"{value:g}" for name, value in settings.items() if type(value) in (int, float)}
    return found | {"budget": BUDGET, "inversion": RANDOM_INVERSION, "day": listed(DAY)}


def _design(results: CommittedResults) -> dict[str, object]:
    main, of_field = results.runs("comparison"), results.runs("field")
    found: dict[str, object] = {
        "magnitudes": listed(map("{:g}".format, main.magnitude.unique())),
        "runs": main.run.nunique(),
        "iterations": main.iterations.max(),
        "margin": f"{rules.MARGIN:g}%",
        "grid": results.runs("explanation_grid").reading.nunique(),
        "fresh_runs": results.runs("explanation_fresh").run.nunique(),
        "field_colonies": of_field.algorithm.nunique(),
        "field_larger": listed(
            n for n in of_field.instance.unique() if n not in set(main.instance)
        ),
        "share_all": f"{rules.ALL.wins:.0%}",
        "share_almost_all": f"{rules.ALMOST_ALL.wins:.0%}",
        "share_most": f"{rules.MOST.wins:.0%}",
        "field_magnitude": f"{of_field.magnitude.max():g}",
        "split_draws": results.table("cost_split").draws.max(),
    }
    return found | {name: results.runs(file).draw.nunique() for name, file in _DRAWS.items()}


def _replication(results: CommittedResults) -> dict[str, object]:
    first, second, claims = map(results.table, ("table1", "table2", "claims"))
    paper = leads(first, "published")
    kinds = agreement(second)
    placed = against_published(results.runs("draws"), results.published())
    cells = placed.groupby([*CASE, "algorithm"]).excess.agg(["min", "max"])
    port = results.table("java_port")
    found: dict[str, object] = {
        "cases": wins(first, SCORE).sum(),
        "wins": wins(first, SCORE)["MIACO"],
        "paper_wins": wins(first, "published")["MIACO"],
        "distance": _percent(100 * (first[SCORE] / first.published - 1).abs().mean()),
        "signs": len(second),
        "agree": (kinds == Agreement.SAME).sum(),
        "opposite": (kinds == Agreement.OPPOSITE).sum(),
        "own_agree": span(results.signs_agreeing(default=True, with_paper=False)),
        "port": _percent(port.difference.abs().max()),
        "port_no_memory": _percent(port["no memory"].abs().max()),
        "port_no_pheromone": _percent(port["no pheromone"].abs().max()),
        "port_cases": len(port),
        "gaps": span(results.table("gaps").query("algorithm == 'MIACO'").offline_gap) + "%",
        "claims": len(claims),
        "replicated": (claims.verdict == rules.REPLICATED).sum(),
        "cells": len(cells),
        "cells_inside": ((cells["min"] <= 0) & (cells["max"] >= 0)).sum(),
    }
    for verdict in rules.SUPPORTED, rules.PARTLY_SUPPORTED, rules.CONTRADICTED, rules.NO_EFFECT:
        found[verdict.replace(" ", "_")] = (claims.across_draws == verdict).sum()
    for name, row in results.above_miaco().iterrows():
        found |= {f"lead_{name}": _percent(row.effect), f"interval_{name}": _interval(row)}
    for speed, f in {"fast": 10, "slow": 100}.items():
        for name, row in results.above_miaco(f).iterrows():
            found[f"{speed}_{name}"] = _percent(row.effect)
            found[f"paper_{speed}_{name}"] = _percent(paper.loc[f, name])
    rates, sizes = (results.sweep(p, "MIACO").mean() for p in ("replacement_rate", "memory_size"))
    return found | {
        "rate_gain": _percent(rates[dvrp.MIACO.replacement_rate]),
        "rate_loss": _percent(rates[1.0]),
        "memory_gain": _percent(sizes[dvrp.MIACO.memory_size]),
    }


def _differences(results: CommittedResults) -> dict[str, object]:
    misfits = results.table("misfits").set_index("reading")
    chosen, levels = results.explained(), results.levels()
    cases = results.explained_levels()
    never = results.table("explanation_scatter").iloc[-1]
    ratios = results.table("explanation_ratios")
    instances = results.table("explanation_instances").set_index(["algorithm", "instance"])
    agreed = results.table("explanation_agreement").query("against == 'the paper'")
    same_draw = agreed[agreed.table == agreed.table.iloc[-1]].agree
    rates = effects(results.runs("explanation_rates"), "reading", "r = 0", ["frequency"])
    return {
        "readings": len(misfits.drop(["the paper", DEFAULT, BLIND_ACS])),
        "upsets": len(upsets(results.runs("readings"))),
        "blind": _percent(results.blind_acs().effect),
        "vrp72": _percent(cases.effect["vrp72", 0.75]),
        "cases_outside": cases.outside.sum(),
        "day_cases": len(cases),
        "level_MIACO": _percent(levels.effect["MIACO"]),
        "level_RIACO": _percent(levels.effect["RIACO"]),
        "ratios": len(chosen),
        "default_inside": is_predicted(results.by_default()).sum(),
        "inside": is_predicted(chosen).sum(),
        "narrowed_inside": is_predicted(chosen, "narrowed").sum(),
        "never_inside": is_predicted(ratios[ratios.reading == never.reading]).sum(),
        "miss": f"{chosen.miss.abs().max():.1f}",
        "default_miss": f"{results.by_default().miss.abs().max():.1f}",
        "instance_ratios": len(instances),
        "instances_inside": is_predicted(instances).sum(),
        "small_RIACO": _percent(instances.effect["RIACO", "vrp45"]),
        "paper_small_RIACO": _percent(instances.published["RIACO", "vrp45"]),
        "default_agree": same_draw.iloc[0],
        "explained_agree": same_draw.iloc[-1],
        "explained_rate_loss": _percent(rates.effect.iloc[-1]),
        "paper_scatter": _percent(never["the paper"]),
        "never_scatter": _percent(never["our most scattered draw"]),
    }


def _strong_rivals(results: CommittedResults) -> dict[str, object]:
    rivals, by_paper, evaluated = results.rivals(), *map(results.tuned, ("paper", "evaluated"))
    tried = results.runs("tuning").algorithm
    slower = results.table("strong_rivals_claims").iloc[0]
    found: dict[str, object] = {
        "textbook_vrp135": _percent(rivals.vrp135["ACS, textbook"]),
        "slower_evaporation": _percent(slower.gain),
        "tuned_colonies": len(results.table("tuning")),
        "tuned_betas": " or ".join(tried.str.extract(r"beta = (\d+)")[0].unique()),
        "textbook_evaporation": tried[0].rpartition(" = ")[2],  # the tuning starts from it
        "tuned_settings": results.table("tuning").settings.max(),
        "tuned_MIACO": _interval(rivals.loc["MIACO, tuned"]),
        "tuned_within": _percent(by_paper.effect[by_paper.low < 0].abs().max()),
        "evaluated_lead": _percent(evaluated.effect["MEACO"]),
        "pseudocode_fast": _percent(rivals["f = 10"]["MEACO, Algorithm 1"]),
        "pseudocode_slow": _percent(rivals["f = 100"]["MEACO, Algorithm 1"]),
    }
    names = {"textbook": "ACS, textbook", "pseudocode": "MEACO, Algorithm 1", "restart": "Restart"}
    for key, name in names.items():
        found |= {
            key: _percent(rivals.effect[name]),
            f"interval_{key}": _interval(rivals.loc[name]),
        }
    return found


def _memory(results: CommittedResults) -> dict[str, object]:
    ring = results.memory_by_size(RING, 10)
    paying = ring[ring.high < 0]
    by_paper, counted = (results.memory_by_kind(kept_plans_count=rule)[0] for rule in (False, True))
    return {
        "least_m": f"{ring.index.min():g}",
        "paying_m": f"{paying.index.min():g}",
        "most_m": f"{paying.index.max():g}",
        "worth_least": _percent(paying.effect.iloc[0]),
        "worth_most": _percent(paying.effect.iloc[-1]),
        "worth_never": _percent(results.memory_by_size(NEVER, 10).effect.min()),
        "worth_slow": _interval(results.slow_memory()),
        "worth_iterations": results.runs("memory_worth").iterations.max(),
        "memory_pays": _percents(-by_paper.effect),
        "memory_pays_counted": _percents(-counted.effect),
    }


def _cost(results: CommittedResults) -> dict[str, object]:
    plain, returning, searching = (row for _, row in results.cost_split().iterrows())
    gaps = results.table("ablation_gaps").groupby("search").offline_gap
    planner = results.planner()
    return {
        "gap": _percent(plain.gap),
        "way_back": f"{100 * plain[BACK] / plain.gap:.0f}%",
        "gap_returning": _percent(returning.gap),
        "gap_searching": _percent(searching.gap),
        "fresh_gaps": span(gaps.get_group(ALONE)) + "%",
        "searched_gaps": span(gaps.get_group(SEARCHING)) + "%",
        "memory_alone": _percent(results.ablation(ALONE, 10).effect["no memory"]),
        "memory_searching": _percent(results.ablation(SEARCHING, 10).effect["no memory"]),
        "planner_immigrants": _interval(planner.loc["no immigrants"]),
        "planner_memory": _interval(planner.loc["no memory"]),
    }


def _field(results: CommittedResults) -> dict[str, object]:
    return {
        "slow_leads": results.slow_leaders()["MultiMMAS"],
        "slow_kinds": results.slow_leaders().sum(),
    }


def numbers(results: CommittedResults) -> dict[str, str]:
    found = _settings()
    for part in _design, _replication, _differences, _strong_rivals, _memory, _cost, _field:
        found |= part(results)
    return {name: str(value) for name, value in found.items()}
