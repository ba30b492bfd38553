"""The numbers in the article's text, read from the committed results."""

from dataclasses import asdict

import pandas as pd

import dvrp
from dvrp._base.messages import listed
from dvrp.colony.immigrants import RANDOM_INVERSION
from dvrp.colony.parameters import BUDGET
from dvrp.experiment.results import CASE
from dvrp.report.statistics import SCORE
from dvrp.report.table import interval
from study.article.results import (
    FITTED_MEMORY,
    FIXED,
    LATER_CODE,
    MEMORY,
    REACTING,
    SEARCHING_MEMORY,
    CommittedResults,
)
from study.beyond.local_search import ALONE, SEARCHING
from study.common.trails import DEFAULT, FITTED
from study.common.wording import span
from study.paper.sentences import wins
from study.readings.single import largest_misses
from study.replication.claims import SIMILAR

_DRAWS = {  # and the file of each experiment
    "draws": "draws",
    "fit_draws": "trail_sweep",
    "sign_draws": "fitted_comparisons",
    "reading_draws": "readings",
    "rival_draws": "strong_rivals",
    "memory_draws": "memory_by_cycles",
}


def _percent(value: float) -> str:
    return f"{abs(value):.1f}%"


def _sizes(effects: pd.Series) -> str:
    return span(effects.abs(), "{:.1f}") + "%"


def _design(results: CommittedResults) -> dict[str, object]:
    settings = asdict(dvrp.ACS()) | asdict(dvrp.MIACO())
    main = results.runs("comparison")
    return {
        **{name: f"{value:g}" for name, value in settings.items() if type(value) in (int, float)},
        **{name: results.runs(file).draw.nunique() for name, file in _DRAWS.items()},
        "version": dvrp.__version__,
        "budget": BUDGET,
        "inversion": RANDOM_INVERSION,
        "similar": f"{SIMILAR:g}%",
        "magnitudes": listed(map("{:g}".format, main.magnitude.unique())),
        "runs": main.run.nunique(),
        "iterations": main.iterations.max(),
    }


def _what_holds(results: CommittedResults) -> dict[str, object]:
    first, verdicts = results.table("table1"), results.table("claims").verdict
    port = results.table("java_port")
    return {
        **{f"leads_{k}": _sizes(results.above_miaco(k).effect) for k in (DEFAULT, FITTED)},
        "cases": wins(first, SCORE).sum(),
        "wins": wins(first, SCORE)["MIACO"],
        "paper_wins": wins(first, "published")["MIACO"],
        "distance": _percent(100 * (first[SCORE] / first.published - 1).abs().mean()),
        "port": _percent(port.difference.abs().max()),
        "port_no_pheromone": _percent(port["no pheromone"].abs().max()),
        "claims": len(verdicts),
        "supported": (verdicts == "supported").sum(),
        "inconclusive": (verdicts == "inconclusive").sum(),
        "figure_cases": results.table("replacement_rate").groupby(CASE).ngroups,
        "later_code": _sizes(results.rows("immigrants_alone", "algorithm").effect[LATER_CODE]),
    }


def _initial_pheromone(results: CommittedResults) -> dict[str, object]:
    best, low, high = results.fit()
    acs = results.acs_at_least_trail()
    misses = results.rows("fit_tests", "test").loc["the six margins"]
    margins = results.rows("published_ratios", "algorithm", trail=FITTED)
    costs = results.rows("light_traffic_costs", "instance", trail=FITTED).effect
    controls = results.rows("fit_controls", "test").fitted_effect
    readings = largest_misses(results.runs("readings"), results.published())
    return {
        "fitted": f"{best:.1g}",
        "fit": f"{best:.2g} ({low:.2g} to {high:.2g})",
        "least_trail": f"{acs.name:.5f}",
        "acs_at_least": interval(acs),
        "default_miss": f"{misses.default_effect:.1f}",
        "fitted_miss": f"{misses.fitted_effect:.1f}",
        "only_acs_miss": f"{controls['the six margins, only ACS fitted']:.1f}",
        "all_four_miss": f"{controls['the six margins']:.1f}",
        "outside": margins.outside.sum(),
        "largest_miss": f"{(margins.effect - margins.published).abs().max():.1f}",
        "small_costs": _sizes(costs["vrp45"]),
        "large_costs": _sizes(costs["vrp135"]),
        "readings": len(readings) - 1,
        "nearest_miss": f"{readings.min():.1f}",
    }


def _memory(results: CommittedResults) -> dict[str, object]:
    by_cycles = results.rows("memory_by_cycles", "cycles", "trail").effect
    longest = by_cycles.index.max()[0]
    gaps, measured = results.gaps(), results.measured()
    return {
        **{f"worth_{trail}": _sizes(by_cycles[longest, trail]) for trail in (DEFAULT, FITTED)},
        "long": longest,
        "gaps": span(gaps[ALONE]) + "%",
        "searched_gaps": span(gaps[SEARCHING]) + "%",
        "la_memory": interval(measured.loc[MEMORY]),
        "la_fitted": interval(measured.loc[FITTED_MEMORY]),
        "la_counted": _percent(results.measured("every evaluation").effect[MEMORY]),
        "la_search": _percent(measured.effect[SEARCHING_MEMORY]),
        "la_fixed": _percent(measured.effect[FIXED]),
        "la_reacting": _percent(measured.effect[REACTING]),
        "la_sets": results.runs("los_angeles").instance.nunique(),
    }


def numbers(results: CommittedResults) -> dict[str, str]:
    found = _design(results) | _what_holds(results) | _initial_pheromone(results) | _memory(results)
    return {name: str(value).replace("-", "\N{MINUS SIGN}") for name, value in found.items()}
