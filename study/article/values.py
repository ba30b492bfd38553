"""The numbers in the article's text, read from the committed results."""

from dataclasses import asdict
from typing import Any

import dvrp
from dvrp._base.messages import listed
from dvrp.colony.immigrants import RANDOM_INVERSION
from dvrp.colony.parameters import BUDGET
from dvrp.problem.traffic.jams import DAY
from dvrp.report.statistics import SCORE
from study.article.results import CHANGED, CITY, SEARCH, STRONG, CommittedResults
from study.beyond.local_search import ALONE, BACK, SEARCHING
from study.beyond.memory_worth import EVERY, first_paying
from study.common.wording import span
from study.paper.agreement_figures import Agreement, agreement, leads
from study.paper.sentences import wins
from study.readings import single
from study.readings.combined import is_predicted
from study.replication import rules

_SPEEDS = {"fast": 10, "slow": 100}
_DRAWS = {  # and the file of each experiment
    "draws": "draws",
    "reading_draws": "readings",
    "fresh_draws": "explanation_fresh",
    "rival_draws": "strong_rivals",
    "search_draws": "ablation",
    "memory_draws": "memory_by_cycles",
}


def _percent(value: float) -> str:
    return f"{abs(value):.1f}%"


def _interval(row: Any) -> str:
    text = f"{row.effect:.1f}% ({row.low:.1f} to {row.high:.1f})"
    return text.replace("-", "\N{MINUS SIGN}")


def _settings() -> dict[str, object]:
    settings = asdict(dvrp.MMAS()) | asdict(dvrp.ACS()) | asdict(dvrp.MIACO())
    found = {name: f"{value:g}" for name, value in settings.items() if type(value) in (int, float)}
    return found | {"budget": BUDGET, "inversion": RANDOM_INVERSION, "day": listed(DAY)}


def _design(results: CommittedResults) -> dict[str, object]:
    main, others = results.runs("comparison"), results.runs("memory_worth")
    found: dict[str, object] = {
        "magnitudes": listed(map("{:g}".format, main.magnitude.unique())),
        "runs": main.run.nunique(),
        "iterations": main.iterations.max(),
        "margin": f"{rules.MARGIN:g}%",
        "share_all": f"{rules.ALL.wins:.0%}",
        "share_almost_all": f"{rules.ALMOST_ALL.wins:.0%}",
        "losses_almost_all": f"{rules.ALMOST_ALL.losses:.0%}",
        "share_most": f"{rules.MOST.wins:.0%}",
        "other_magnitude": f"{others.magnitude.median():g}",
        "short": others.cycles.min(),
        "long": others.cycles.max(),
    }
    for speed, f in _SPEEDS.items():
        found[f"{speed}_cycles"] = f"{main.iterations.max() / (len(DAY) * f):g}"
    for name, file in _DRAWS.items():
        draws = results.runs(file).draw
        found |= {name: draws.nunique(), f"{name}_seed": draws.min()}
    return found


def _replication(results: CommittedResults) -> dict[str, object]:
    first, second, claims = map(results.table, ("table1", "table2", "claims"))
    port = results.table("java_port")
    parts = claims.across_draws[claims.section.isin(["V-C", "V-D"])]
    found: dict[str, object] = {
        "cases": wins(first, SCORE).sum(),
        "wins": wins(first, SCORE)["MIACO"],
        "paper_wins": wins(first, "published")["MIACO"],
        "distance": _percent(100 * (first[SCORE] / first.published - 1).abs().mean()),
        "signs": len(second),
        "opposite": (agreement(second) == Agreement.OPPOSITE).sum(),
        "port": _percent(port.difference.abs().max()),
        "port_no_memory": _percent(port["no memory"].abs().max()),
        "port_no_pheromone": _percent(port["no pheromone"].abs().max()),
        "port_cases": len(port),
        "claims": len(claims),
        "contradicted": (claims.across_draws == rules.CONTRADICTED).sum(),
        "part_claims": len(parts),
        "parts_supported": (parts == rules.SUPPORTED).sum(),
        "replicated": (claims.verdict == rules.REPLICATED).sum(),
    }
    found |= zip(["own_agree", "agree", "second_agree"], results.agreeing_signs(), strict=True)
    for name, row in results.above_miaco().iterrows():
        found |= {f"lead_{name}": _percent(row.effect), f"interval_{name}": _interval(row)}
    found["fast_RIACO"] = _percent(results.above_miaco(10).effect["RIACO"])
    found["paper_fast_RIACO"] = _percent(leads(results.published(), SCORE).RIACO[10])
    return found


def _differences(results: CommittedResults) -> dict[str, object]:
    default, changed = map(results.ratios, (single.DEFAULT, CHANGED))
    readings, costs = results.runs("readings"), results.unexplained_costs()
    misses = single.largest_misses(readings, results.published())
    return {
        "readings": len(misses) - 1,
        "upsets": len(single.upsets(readings)),
        "nearest_miss": f"{misses.min():.1f}",
        "ratios": len(changed),
        "default_inside": is_predicted(default).sum(),
        "default_miss": f"{default.miss.abs().max():.1f}",
        "miss": f"{changed.miss.abs().max():.1f}",
        "costs": len(costs),
        "costs_outside": (~is_predicted(costs)).sum(),
        "cost_miss": _percent(costs.effect.abs().max()),
    }


def _stronger_rivals(results: CommittedResults) -> dict[str, object]:
    tuned, tuning = results.tuned("paper"), results.table("tuning")
    tried = tuning[tuning.algorithm == "ACS"].set_index("setting").tried.str.split(", ")
    return {
        "textbook_evaporation": tried["evaporation"][0],  # the tuning starts from it
        "untuned_lead": _percent(results.rivals().effect["MultiMMAS"]),
        "tuned_algorithms": tuning.algorithm.nunique(),
        "tuned_betas": " or ".join(tried["beta"]),
        "tuned_settings": tried.map(len).prod(),
        "tuning_draws": tuning.draws.max(),
        "tuned_within": _percent(tuned.effect[STRONG].abs().max()),
        "evaluated_lead": _percent(results.tuned("evaluated").effect.min()),
    }


def _memory(results: CommittedResults) -> dict[str, object]:
    cyclic = results.by_cycles("cyclic")
    long, most = results.runs("memory_worth").cycles.max(), cyclic.index.max()[1]
    found: dict[str, object] = {
        "paying_cycles": first_paying(cyclic.reset_index()),
        "most_cycles": most,
        "city_room": _percent(results.worth(CITY).low.min()),
        "city_counted": _percent(results.worth(CITY, EVERY).effect.min()),
        "search_room": _percent(results.worth(SEARCH).low.min()),
        "search_counted": _percent(results.worth(SEARCH, EVERY).effect[10]),
        "planner_memory": _interval(results.planner().loc["no memory"]),
    }
    for speed, f in _SPEEDS.items():
        found[f"{speed}_worth"] = _percent(cyclic.change[f, long])
    return found


def _local_search(results: CommittedResults) -> dict[str, object]:
    gaps, split = results.gaps(), results.cost_split()
    return {
        "gaps": span(gaps[ALONE]) + "%",
        "searched_gaps": span(gaps[SEARCHING]) + "%",
        "lead_alone": _percent(results.lead_over_pheromone(ALONE).effect[10]),
        "lead_searching": _percent(results.lead_over_pheromone(SEARCHING).effect[10]),
        "way_back": f"{split[BACK] / split.gap:.0%}",
    }


def _measured(results: CommittedResults) -> dict[str, object]:
    ants, counted = results.measured(), results.measured("every evaluation")
    found: dict[str, object] = {f"la_{name}": _interval(row) for name, row in ants.iterrows()}
    found |= {f"la_{name}_size": _percent(effect) for name, effect in ants.effect.items()}
    runs = results.runs("los_angeles")
    return found | {
        "la_counted": _percent(counted.effect["memory"]),
        "la_sets": runs.instance.nunique(),
        "la_customers": runs.instance[0].split("-")[1],
        "la_cycles": runs.draw.nunique(),  # each day is also repeated, as a draw
    }


def numbers(results: CommittedResults) -> dict[str, str]:
    found = _settings()
    parts = _design, _replication, _differences, _stronger_rivals, _memory, _local_search, _measured
    for part in parts:
        found |= part(results)
    return {name: str(value) for name, value in found.items()}
