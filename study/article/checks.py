"""What the article, the README and the notebooks say in fixed words, as checks of the results.

When one fails, reword the text that rests on it, and then the check.
"""

from collections.abc import Callable

from dvrp.report.statistics import SCORE
from study.article.results import (
    FAST,
    FITTED_MEMORY,
    FIXED,
    LATER_CODE,
    LEVEL_RIVALS,
    MEMORY,
    OTHER_RULES,
    REACTING,
    SLOW,
    CommittedResults,
)
from study.beyond.local_search import ALONE, BACK, SEARCHING
from study.beyond.strong_rivals import ALL
from study.common.trails import DEFAULT, FITTED
from study.paper.sentences import wins
from study.readings.single import largest_misses
from study.replication.claims import ON_THE_PARAMETERS
from study.replication.java_port import TOLERANCE

Check = Callable[[CommittedResults], object]
CONCLUSIONS: list[Check] = []


def conclusion(check: Check) -> Check:
    """Put a check on the list. Its name is the sentence that it stands for."""
    CONCLUSIONS.append(check)
    return check


@conclusion
def miaco_is_best_at_both_frequencies_and_trails(results: CommittedResults) -> object:
    most = wins(results.table("table1"), SCORE)
    return results.table("ranking_across_draws").low.min() > 0 and most["MIACO"] > 0.75 * most.sum()


@conclusion
def three_in_ten_signs_differ(results: CommittedResults) -> object:
    table = results.table("table2")
    return 0.25 < (table.verdict != table.published).mean() < 0.35


@conclusion
def our_miaco_matches_the_port_but_so_does_a_colony_without_memory(
    results: CommittedResults,
) -> object:
    worst = results.table("java_port")[["difference", "no memory", "no pheromone"]].abs().max()
    return (worst < TOLERANCE).tolist() == [True, True, False]


@conclusion
def two_claims_are_contradicted_and_one_depends_on_the_trail(
    results: CommittedResults,
) -> object:
    claims = results.rows("claims", "verdict").claim.drop(["supported", "inconclusive"])
    return set(claims.items()) == {
        ("contradicted", "RIACO mostly beats MEACO at f = 10"),
        ("depends on τ₀", "MEACO beats ACS in all cases"),
        ("contradicted", "Inver-over immigrants always help at r = 1"),
    }


@conclusion
def immigrants_alone_help_only_as_in_the_later_code(results: CommittedResults) -> object:
    helps = results.rows("immigrants_alone", "algorithm").high < 0
    return helps[LATER_CODE].all() and not helps.drop(LATER_CODE).any()


@conclusion
def immigrants_help_miaco_in_moderation_and_harm_riaco(results: CommittedResults) -> object:
    miaco, riaco = (results.sweep("replacement_rate", name) for name in ("MIACO", "RIACO"))
    moderate = -1.5 < miaco[0.4].mean() < -0.7
    return moderate and min(*miaco[1.0], *riaco[1.0], *riaco[0.4].drop("vrp45")) > 0


@conclusion
def a_memory_helps_miaco_but_not_meaco_and_six_plans_do_as_well_as_four(
    results: CommittedResults,
) -> object:
    miaco, meaco = (results.sweep("memory_size", name).mean() for name in ("MIACO", "MEACO"))
    return -1 < miaco[4] < -0.5 and max(abs(miaco[6] - miaco[4]), *meaco.abs()) < 0.25


@conclusion
def acs_draws_level_at_its_own_scale(results: CommittedResults) -> object:
    acs = results.acs_at_least_trail()
    return acs.effect < 0 < acs.high


@conclusion
def the_fit_passes_its_tests_but_misses_by_more_than_chance(results: CommittedResults) -> object:
    tests = results.table("fit_tests")
    claims = results.rows("claims", "claim").loc[[claim.text for claim in ON_THE_PARAMETERS]]
    failing = (claims[["default_outcome", "fitted_outcome"]] == "fails").sum().tolist()
    return (
        tests.passes.all() and (tests.fitted_low > tests["own samples"]).all() and failing == [2, 1]
    )


@conclusion
def most_of_the_fits_gain_needs_only_a_weaker_acs(results: CommittedResults) -> object:
    misses = results.rows("fit_controls", "test")
    gains = misses.default_effect - misses.fitted_effect
    by_acs = gains["the six margins, only ACS fitted"] > gains["the six margins"] / 2
    return by_acs and not misses.passes["the margins by instance, less their mean"]


@conclusion
def no_other_reading_comes_as_near_as_the_fit(results: CommittedResults) -> object:
    fitted = results.rows("published_ratios", "algorithm", trail=FITTED)
    nearest = largest_misses(results.runs("readings"), results.published()).min()
    return (fitted.effect - fitted.published).abs().max() < min(2, nearest)


@conclusion
def two_tuned_rivals_are_level_but_ahead_at_f_10_and_behind_at_f_100(
    results: CommittedResults,
) -> object:
    tuned = results.rows("strong_rivals_tuned", "cases", "algorithm")
    unbeaten = tuned.low[ALL] < 0
    split = tuned.high[FAST][LEVEL_RIVALS].max() < 0 < tuned.low[SLOW][LEVEL_RIVALS].min()
    return list(unbeaten.index[unbeaten]) == LEVEL_RIVALS and split


@conclusion
def if_every_evaluation_counts_tuned_miaco_is_best_on_average(results: CommittedResults) -> object:
    return results.rows("strong_rivals_evaluated", "algorithm", cases=ALL).low.min() > 0


@conclusion
def the_memory_pays_from_five_cycles_at_f_10_and_ten_at_f_100(results: CommittedResults) -> object:
    table = results.table("memory_by_cycles")
    first = table.frequency.map({10: 5, 100: 10})
    return ((table.high < 0) == (table.cycles >= first)).all()


@conclusion
def no_gain_shows_with_the_fewest_jams(results: CommittedResults) -> object:
    table = results.table("memory_by_magnitude")
    return ((table.high < 0) == (table.magnitude > 0.1)).all()


@conclusion
def at_f_100_other_pheromone_rules_do_as_well_without_it(results: CommittedResults) -> object:
    rivals = results.rows("memory_rivals", "frequency", "trail", "rival").high
    beaten = results.rows("memory_rivals", "frequency", "trail", "rival").low[100] > 0
    level = rivals[10, DEFAULT].max() < 0 < rivals[100, DEFAULT][OTHER_RULES].min()
    return level and beaten[FITTED][OTHER_RULES].all() and beaten[DEFAULT, "MultiMMAS"]


@conclusion
def the_gain_needs_states_that_return_and_little_is_left_in_practice(
    results: CommittedResults,
) -> object:
    worth = results.worth()
    practical = ["costs seen with 10% noise", "a city's jams", "with local search"]
    returning = worth.high["states in shuffled order"].max() < 0
    control = worth.low["states never return"].min() > 0
    return returning and control and worth.effect[practical].min() > -0.5


@conclusion
def local_search_closes_most_of_the_gap_which_is_mostly_on_the_way_back(
    results: CommittedResults,
) -> object:
    gaps, split = results.gaps(), results.rows("cost_split", "algorithm").loc["MIACO"]
    return (gaps[SEARCHING] < gaps[ALONE] / 2).all() and split[BACK] > split.gap / 2


@conclusion
def on_measured_traffic_only_stored_solutions_show_a_gain(results: CommittedResults) -> object:
    both = [MEMORY, FITTED_MEMORY]
    return (
        results.measured("every evaluation").high[both].max()
        < 0
        < results.measured().high[both].min()
    )


@conclusion
def reacting_buys_under_a_percent_and_a_fixed_plan_beats_the_ants(
    results: CommittedResults,
) -> object:
    answers = results.measured()
    return -1 < answers.low[REACTING] < answers.high[REACTING] < 0 and answers.low[FIXED] > 10


def failing(results: CommittedResults) -> list[str]:
    return [check.__name__.replace("_", " ") for check in CONCLUSIONS if not check(results)]
