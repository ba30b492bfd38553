"""What the article, the README and the notebooks say in fixed words, as checks of the results.

When one fails, reword the text that rests on it, and then the check.
"""

from dvrp.report.statistics import SCORE
from study.article.results import CHANGED, CITY, FAST, LONG, SEARCH, SLOW, STRONG, CommittedResults
from study.beyond.local_search import ALONE, BACK, SEARCHING
from study.beyond.memory_worth import EVERY, magnitude_table
from study.beyond.ranking import leaders
from study.paper.agreement_figures import Agreement, agreement
from study.paper.sentences import wins
from study.readings import single
from study.readings.combined import is_predicted
from study.replication import rules
from study.replication.java_port import TOLERANCE


def miaco_is_best_on_average_at_both_frequencies(results: CommittedResults) -> object:
    most = wins(results.table("table1"), SCORE)
    clear = all(results.above_miaco(f).low.min() > 0 for f in (10, 100))
    return clear and most.get("MIACO", 0) > most.sum() / 2


def riaco_is_close_behind_at_f_100_and_last_at_f_10(results: CommittedResults) -> object:
    slow, fast = (results.above_miaco(f).effect for f in (100, 10))
    return slow.idxmin() == fast.idxmax() == "RIACO" and slow["MEACO"] < 1


def two_in_five_signs_differ_and_opposite_ones_gather_at_f_10(results: CommittedResults) -> object:
    table = results.table("table2")
    kinds = agreement(table)
    opposite = table[kinds == Agreement.OPPOSITE]
    return (
        0.35 < (kinds != Agreement.SAME).mean() < 0.45 and (opposite.frequency == 10).mean() > 0.6
    )


def our_draws_agree_more_with_each_other_than_with_the_paper(results: CommittedResults) -> object:
    own, *with_paper = results.agreeing_signs()
    return own > max(with_paper)


def our_miaco_matches_the_port_but_so_does_a_colony_without_memory(
    results: CommittedResults,
) -> object:
    worst = results.table("java_port")[["difference", "no memory", "no pheromone"]].abs().max()
    return (worst < TOLERANCE).tolist() == [True, True, False]


def four_claims_are_contradicted_and_a_larger_memory_shows_no_effect(
    results: CommittedResults,
) -> object:
    verdicts = results.table("claims").set_index("claim").across_draws
    failed = verdicts.index.str.contains("evaporation|RIACO beats MEACO|even at r = 1")
    absent = verdicts.index.str.contains("larger memory")
    return (
        (verdicts[failed] == rules.CONTRADICTED).all()
        and (verdicts[absent] == rules.NO_EFFECT).all()
        and verdicts[~failed & ~absent].isin([rules.SUPPORTED, rules.PARTLY_SUPPORTED]).all()
    )


def immigrants_help_in_moderation(results: CommittedResults) -> object:
    miaco, riaco = (results.sweep("replacement_rate", name) for name in ("MIACO", "RIACO"))
    random = riaco.loc["vrp45", 0.4] < 0 < riaco.loc["vrp135", 0.4]
    return random and -2.5 < miaco[0.4].mean() < -0.8 and min(*miaco[1.0], *riaco[1.0]) > 3


def a_memory_helps_miaco_but_not_meaco_and_six_plans_do_as_well_as_four(
    results: CommittedResults,
) -> object:
    miaco, meaco = (results.sweep("memory_size", name).mean() for name in ("MIACO", "MEACO"))
    return -1.5 < miaco[4] < -0.5 and max(abs(miaco[6] - miaco[4]), *meaco.abs()) < rules.MARGIN


def meaco_is_just_ahead_under_two_readings_and_miaco_under_the_rest(
    results: CommittedResults,
) -> object:
    ahead = single.upsets(results.runs("readings"))
    named = ["MEACO: memory always deposits", "MIACO: parent is the last period's best"]
    return (
        ahead.reading.tolist() == named and ((ahead.algorithm == "MEACO") & (ahead.high > 0)).all()
    )


def acs_gains_less_from_its_pheromone_if_it_starts_with_more(results: CommittedResults) -> object:
    acs = single.of_acs(results.runs("readings"))
    return 0 < acs.low[single.WEAK_ACS] < acs.effect[single.WEAK_ACS] < acs.effect[single.BLIND_ACS]


def our_lead_is_above_the_published_at_f_10_and_below_it_over_acs(
    results: CommittedResults,
) -> object:
    ratios = results.ratios(single.DEFAULT)
    above = ratios.predicted_low > ratios.published
    below = ratios.predicted_high < ratios.published
    return above["RIACO", 10] and above["MEACO", 10] and below["ACS"].all()


def no_single_reading_closes_the_difference_but_three_changes_do(
    results: CommittedResults,
) -> object:
    changed = results.ratios(CHANGED)
    nearest = single.largest_misses(results.runs("readings"), results.published()).min()
    return is_predicted(changed).all() and changed.miss.abs().max() < nearest / 2


def untuned_rivals_leave_about_a_percent_and_four_of_them_no_lead(
    results: CommittedResults,
) -> object:
    rivals = results.rivals()
    near = rivals.loc[["ACS, slow evaporation", "Restart"]]
    level = rivals.loc[["MEACO, Algorithm 1", *STRONG[1:]]]
    is_level = level.low.max() < 0 and level.high["MultiMMAS"] < 0
    return near.low.min() > 0 and near.effect.max() < 1.5 and is_level


def slow_evaporation_gains_next_to_nothing_for_the_weaker_acs(results: CommittedResults) -> object:
    costs = results.rivals().effect
    return abs(costs["weaker ACS"] - costs["weaker ACS, slow evaporation"]) < rules.MARGIN


def tuned_miaco_is_level_with_four_rivals_in_the_papers_runs(results: CommittedResults) -> object:
    rivals = results.tuned("paper")
    near = rivals.effect.abs() < 0.5
    beaten = results.tuned("paper", FAST).high["MEACO"] < 0
    return set(rivals.index[near]) == set(STRONG) and rivals.effect[~near].min() > 1 and beaten


def tuning_always_chose_deposits_in_one_direction(results: CommittedResults) -> object:
    return "both" not in set(results.table("tuning").chosen)


def longer_runs_cost_paco_and_multi_colony_mmas_their_lead(results: CommittedResults) -> object:
    short, long = (results.tuned("paper", cases).high for cases in (SLOW, LONG))
    return set(short.index[short < 0]) == {"PACO", "MultiMMAS"} and long.min() > 0


def if_every_evaluation_counts_tuned_miaco_is_best_on_average_and_in_longer_runs(
    results: CommittedResults,
) -> object:
    return all(results.tuned("evaluated", cases).low.min() > 0 for cases in ("all cases", LONG))


def miaco_ranks_first_in_five_of_eight_but_multi_colony_mmas_leads_the_city(
    results: CommittedResults,
) -> object:
    first = leaders(results.table("field"))
    city = first.change == CITY
    return (first.algorithm == "MIACO").sum() == 5 and set(first.algorithm[city]) == {"MultiMMAS"}


def the_memory_pays_from_five_cycles_on_and_ever_more(results: CommittedResults) -> object:
    cyclic = results.by_cycles("cyclic")
    from_five = cyclic.index.get_level_values("cycles") >= 5
    growing = all(cyclic.change[f].is_monotonic_decreasing for f in (10, 100))
    return growing and ((cyclic.high < 0) == from_five).all()


def it_is_a_small_loss_if_no_state_returns(results: CommittedResults) -> object:
    never = results.by_cycles("never")
    return never.low.min() > 0 and never.change.max() < 1.5


def the_control_gains_only_with_few_jams_at_f_10(results: CommittedResults) -> object:
    frame = magnitude_table(results.runs("memory_by_cycles")).frame
    gains = frame[(frame.high < 0) & frame.column.str.startswith("never")]
    return gains[["frequency", "magnitude"]].to_numpy().tolist() == [[10, 0.1]]


def short_runs_hid_a_gain_under_other_changes_and_in_meaco(results: CommittedResults) -> object:
    names = "states in shuffled order", "customers swap places", "customers are replaced", "MEACO"
    hidden = all(results.worth(name, cycles=2).high.min() > 0 for name in names)
    return hidden and all(results.worth(name).high.max() < 0 for name in names)


def six_plans_show_no_harm_in_longer_runs(results: CommittedResults) -> object:
    six, four = map(results.worth, ("MIACO with a memory of six", "the paper's jams"))
    return six.high.max() < 0 and (six.effect <= four.effect).all()


def in_a_city_the_ants_show_no_gain_and_kept_plans_need_no_return(
    results: CommittedResults,
) -> object:
    returning, never = (results.worth(n, EVERY).effect for n in (CITY, f"{CITY}, never returning"))
    small = returning.min() > -1 and (returning - never).abs().max() < 0.3
    stronger = results.worth(f"{CITY}, delays tripled").high[100] < 0
    return small and stronger and results.worth(CITY).high.min() > 0


def noise_takes_most_of_the_gain_and_few_jams_show_none(results: CommittedResults) -> object:
    noisy, plain = map(results.worth, ("costs seen with 10% noise", "the paper's jams"))
    return (noisy.effect > plain.effect / 2).all() and results.worth(
        "jams on 2% of the arcs"
    ).high.min() > 0


def a_passive_archive_pays_only_if_its_plans_count(results: CommittedResults) -> object:
    name = "a passive archive"
    return results.worth(name).low.min() > 0 > results.worth(name, EVERY).high.max()


def with_local_search_only_kept_plans_help_at_f_10_and_if_states_return(
    results: CommittedResults,
) -> object:
    ants = results.worth(SEARCH)
    returning, never = (
        results.worth(n, EVERY).high[10] for n in (SEARCH, f"{SEARCH}, never returning")
    )
    return ants.low.min() > -0.5 and ants.high.min() > 0 and returning < 0 < never


def local_search_closes_most_of_the_gap_and_shrinks_the_lead(results: CommittedResults) -> object:
    gaps = results.gaps()
    alone, searching = (results.lead_over_pheromone(s).effect for s in (ALONE, SEARCHING))
    shrinks = (searching < alone).all() and searching.max() < 1
    return shrinks and gaps[ALONE].min() > 10 and (gaps[SEARCHING] < gaps[ALONE] / 2).all()


def over_half_of_the_gap_is_on_the_way_back(results: CommittedResults) -> object:
    return results.cost_split()[BACK] > results.cost_split().gap / 2


def the_memory_helps_the_planner(results: CommittedResults) -> object:
    return results.planner().low["no memory"] > 0


def on_measured_traffic_only_kept_plans_or_a_search_show_a_gain(
    results: CommittedResults,
) -> object:
    ants, counted = results.measured(), results.measured("every evaluation")
    unclear = ants.loc[["memory", "repeated", "lost"]]
    gains = ants.high["restart"], ants.high["search"], counted.high["memory"]
    return unclear.low.max() < 0 < unclear.high.min() and max(gains) < 0 and counted.low["lost"] < 0


def reacting_buys_under_a_percent_and_a_fixed_plan_beats_the_ants(
    results: CommittedResults,
) -> object:
    answers = results.measured()
    is_small = -1 < answers.low["reacting"] < answers.high["reacting"] < 0
    return is_small and answers.low["ants"] > 10 and answers.low["searching"] > 0


# Every function above is a check.
CONCLUSIONS = [
    one for one in list(globals().values()) if getattr(one, "__module__", "") == __name__
]


def failing(results: CommittedResults) -> list[str]:
    return [check.__name__.replace("_", " ") for check in CONCLUSIONS if not check(results)]
