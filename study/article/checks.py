"""What the article, the README and the notebooks say in fixed words, as checks of the results.

When one fails, reword the text that rests on it, and then the check.
"""

from collections.abc import Callable

import pandas as pd

from dvrp.report import effects
from dvrp.report.statistics import SCORE
from study.article.results import ALONE, CITY, NEVER, RING, SEARCHING, CommittedResults
from study.beyond import field
from study.beyond.cost_split import BACK
from study.beyond.strong_rivals import above
from study.common.prediction import is_predicted
from study.paper.agreement_figures import Agreement, agreement
from study.paper.sentences import leads, wins
from study.readings.single import upsets
from study.replication import rules
from study.replication.java_port import TOLERANCE

Conclusion = Callable[[CommittedResults], object]
CONCLUSIONS: list[Conclusion] = []


def conclusion(check: Conclusion) -> Conclusion:
    CONCLUSIONS.append(check)
    return check


def failing(results: CommittedResults) -> list[str]:
    return [check.__name__.replace("_", " ") for check in CONCLUSIONS if not check(results)]


@conclusion
def miaco_is_best_on_average_at_both_speeds(results: CommittedResults) -> object:
    most = wins(results.table("table1"), SCORE)
    clear = all(results.above_miaco(f).low.min() > 0 for f in (10, 100))
    return clear and most.get("MIACO", 0) > most.sum() / 2


@conclusion
def its_lead_is_small_under_slow_changes_and_above_the_published_under_fast(
    results: CommittedResults,
) -> object:
    rivals = ["RIACO", "MEACO"]
    paper = leads(results.table("table1"), "published")
    slow, fast = (results.above_miaco(f).loc[rivals] for f in (100, 10))
    swapped = slow.effect.idxmin() != fast.effect.idxmin()
    return swapped and slow.effect.max() < 1 and (fast.low > 2 * paper.loc[10, rivals]).all()


@conclusion
def a_third_of_the_signs_differ_and_opposite_ones_gather_at_fast_riaco(
    results: CommittedResults,
) -> object:
    table = results.table("table2")
    opposite = table[agreement(table) == Agreement.OPPOSITE]
    riaco = (opposite["first"] == "RIACO") | (opposite.second == "RIACO")
    return (
        0.28 < (agreement(table) != Agreement.SAME).mean() < 0.39
        and (riaco & (opposite.frequency == 10)).mean() > 0.5
    )


@conclusion
def our_draws_agree_more_with_each_other_than_with_the_paper(results: CommittedResults) -> object:
    own, theirs = (results.signs_agreeing(default=True, with_paper=side) for side in (False, True))
    return own.min() > theirs.max()


@conclusion
def our_miaco_matches_the_port_but_so_does_a_colony_without_memory(
    results: CommittedResults,
) -> object:
    worst = results.table("java_port")[["difference", "no memory", "no pheromone"]].abs().max()
    return (worst < TOLERANCE).tolist() == [True, True, False]


@conclusion
def three_claims_are_contradicted_and_a_larger_memory_shows_no_effect(
    results: CommittedResults,
) -> object:
    verdicts = results.table("claims").set_index("claim").across_draws
    failed = verdicts.index.str.contains("RIACO beats MEACO|even at r = 1")
    absent = verdicts.index.str.contains("larger memory")
    return (
        (verdicts[failed] == rules.CONTRADICTED).all()
        and (verdicts[absent] == rules.NO_EFFECT).all()
        and verdicts[~failed & ~absent].isin([rules.SUPPORTED, rules.PARTLY_SUPPORTED]).all()
    )


@conclusion
def a_stronger_miaco_is_under_half_of_the_difference(results: CommittedResults) -> object:
    levels = results.levels().effect
    return 0 < -levels["MIACO"] < levels["RIACO"]


@conclusion
def half_of_the_published_ratios_lie_outside_our_draws(results: CommittedResults) -> object:
    inside = is_predicted(results.by_default())
    return set(inside.index[~inside]) == {("ACS", 100), ("MEACO", 10), ("RIACO", 10)}


@conclusion
def immigrants_help_in_moderation(results: CommittedResults) -> object:
    miaco, riaco = (results.sweep("replacement_rate", name) for name in ("MIACO", "RIACO"))
    random = riaco.loc["vrp45", 0.4] < 0 < riaco.loc["vrp135", 0.4]
    return random and -2.5 < miaco[0.4].mean() < -0.8 and min(*miaco[1.0], *riaco[1.0]) > 3


@conclusion
def a_memory_helps_miaco_but_not_meaco_and_six_plans_do_as_well_as_four(
    results: CommittedResults,
) -> object:
    miaco, meaco = (results.sweep("memory_size", name).mean() for name in ("MIACO", "MEACO"))
    return -1.5 < miaco[4] < -0.5 and max(abs(miaco[6] - miaco[4]), *meaco.abs()) < rules.MARGIN


@conclusion
def meaco_is_just_ahead_under_two_readings_and_miaco_under_the_rest(
    results: CommittedResults,
) -> object:
    ahead = upsets(results.runs("readings"))
    named = ["MEACO: memory always deposits", "MIACO: bred from the last period's best"]
    return (
        ahead.reading.tolist() == named and ((ahead.algorithm == "MEACO") & (ahead.high > 0)).all()
    )


@conclusion
def our_acs_hardly_learns(results: CommittedResults) -> object:
    return results.blind_acs().high < 2


@conclusion
def stronger_rivals_leave_about_a_percent_and_algorithm_1_wins_fast_changes(
    results: CommittedResults,
) -> object:
    rivals = results.rivals()
    near, tie = rivals.loc[["ACS, textbook", "Restart"]], rivals.loc["MEACO, Algorithm 1"]
    close = (near.low > 0).all() and near.effect.max() < min(1.5, rivals.effect["ACS"] / 2)
    split = tie["f = 10"] < 0 < tie["f = 100"] and tie.low < 0 < tie.high
    return close and split and rivals.vrp135["ACS, textbook"] < 0


@conclusion
def slow_evaporation_helps_the_textbook_acs(results: CommittedResults) -> object:
    first = results.table("strong_rivals_claims").iloc[0]
    return "evaporation" in first.claim and first.across_draws == rules.CONTRADICTED


@conclusion
def no_setting_of_the_tuned_miaco_leads_by_the_papers_score(results: CommittedResults) -> object:
    table = results.table("strong_rivals_runners_up").set_index(["cases", "algorithm"]).sort_index()
    fast, slow = (table.loc[cases].high for cases in ("f = 10", "f = 100"))
    beaten = max(*fast["MEACO, tuned"], *slow[["PACO, tuned", "MultiMMAS, tuned"]]) < 0
    rivals, overall = results.tuned("paper"), table.loc["all"]
    near = set(rivals.index[rivals.low < 0]) == {"MEACO", "MMAS", "PACO", "MultiMMAS"}
    return beaten and near and overall.low.max() < 0 and overall.effect.min() > -1


@conclusion
def tuned_miaco_is_best_if_kept_plans_count_thanks_to_fast_changes(
    results: CommittedResults,
) -> object:
    return all(results.tuned("evaluated", cases).low.min() > 0 for cases in ("all", "f = 10"))


@conclusion
def a_mere_store_is_below_all_rivals_that_keep_nothing(results: CommittedResults) -> object:
    runs = pd.concat(map(results.runs, ("strong_rivals_evaluated", "strong_rivals_store")))
    store = above(runs, "MIACO, tuned").loc["a mere store"]
    return (
        store.low > 0 and store.effect < results.tuned("evaluated").effect[field.KEEP_NOTHING].min()
    )


@conclusion
def breeding_from_the_last_period_puts_meaco_ahead(results: CommittedResults) -> object:
    runs = results.runs("explanation_grid").query(
        "frequency == 10 and reading.str.contains('bred')"
    )
    return (
        effects(runs, "algorithm", "MIACO", ["reading"]).query("algorithm == 'MEACO'").effect.max()
        < 0
    )


@conclusion
def paco_and_multi_colony_mmas_win_slow_changes_by_both_scores(results: CommittedResults) -> object:
    slow = (results.tuned(rule, "f = 100") for rule in ("paper", "evaluated"))
    return all(rivals.high[["PACO", "MultiMMAS"]].max() < 0 for rivals in slow)


@conclusion
def no_memory_weak_trails_and_free_returns_fit_all_ratios_but_riacos_slow_one(
    results: CommittedResults,
) -> object:
    chosen = results.explained()
    outside = chosen[~is_predicted(chosen)]
    return (
        (chosen.reading == "no memory but 46 ants, trail 1/n, return at any time").all()
        and outside.index.tolist() == [("RIACO", 100)]
        and 0 < outside.miss.max() <= chosen.miss.abs().max() < 1
    )


@conclusion
def riaco_on_vrp45_and_three_cases_costs_stay_unexplained(results: CommittedResults) -> object:
    ratios = results.table("explanation_instances").set_index(["algorithm", "instance"])
    levels = results.explained_levels()
    return (
        ratios.index[~is_predicted(ratios)].tolist() == [("RIACO", "vrp45")]
        and levels.outside.sum() == 3
        and levels.effect.abs().idxmax() == levels.effect.idxmax() == ("vrp72", 0.75)
    )


@conclusion
def the_explanation_gives_more_signs_and_half_of_the_rest_are_riaco_against_meaco(
    results: CommittedResults,
) -> object:
    before, after = (results.signs_agreeing(default=d, with_paper=True) for d in (True, False))
    table = results.table("explanation_table2")
    differing = table[agreement(table) != Agreement.SAME]
    share = ((differing["first"] == "RIACO") & (differing.second == "MEACO")).mean()
    return after.min() > before.max() and 0.4 < share < 0.6


@conclusion
def the_scatter_speaks_against_states_that_never_return(results: CommittedResults) -> object:
    table = results.table("explanation_scatter")
    above = table["the paper"] > table["our most scattered draw"]
    return (above == table.reading.str.contains("never return")).all()


@conclusion
def miaco_needs_states_to_return_and_loses_to_meaco_under_noise(
    results: CommittedResults,
) -> object:
    fast = results.runs("future_work").query("frequency == 10 and algorithm != 'ACS'")
    frame = effects(fast, "algorithm", "MIACO", ["traffic"])
    ahead = frame[frame.effect < 0].groupby("traffic").algorithm.agg(set).to_dict()
    return ahead == {"random": {"MEACO", "EIACO", "Restart"}, "noisy": {"MEACO"}}


@conclusion
def memory_pays_under_fast_changes_that_return_from_a_small_magnitude_on(
    results: CommittedResults,
) -> object:
    ring = results.memory_by_size(RING, 10)
    paying = ring.index[ring.high < 0].tolist()
    return paying == [0.1, 0.25, 0.5, 0.75] and ring.effect.is_monotonic_decreasing


@conclusion
def no_gain_shows_under_slow_changes_or_in_a_city_and_little_without_returns(
    results: CommittedResults,
) -> object:
    table = results.table("memory_worth")
    elsewhere = table[(table.frequency == 100) | (table.change == CITY)]
    never = results.memory_by_size(NEVER, 10)
    little = (never.high < 0).sum() == 1 and never.effect.min() > -1
    return little and elsewhere.high.min() > 0 and results.slow_memory().low > 0


@conclusion
def other_kinds_of_change_agree_and_kept_plans_double_the_gain(results: CommittedResults) -> object:
    home, elsewhere = results.memory_by_kind(kept_plans_count=False)
    counted, _ = results.memory_by_kind(kept_plans_count=True)
    pays = home.high.max() < 0 and home.effect.max() < min(-1, elsewhere.effect.min())
    return pays and 1.5 < counted.effect.mean() / home.effect.mean() < 2.5


@conclusion
def multi_colony_mmas_leads_most_slow_changes_and_the_city(results: CommittedResults) -> object:
    city = results.table("field_ranking").query("change.str.startswith('congested')")
    leaders = city.loc[city.groupby(["change", "frequency"]).mean_rank.idxmin()].algorithm
    return results.slow_leaders().idxmax() == "MultiMMAS" and (leaders == "MultiMMAS").all()


@conclusion
def the_papers_four_keep_their_order_in_a_city(results: CommittedResults) -> object:
    city = field.order_under(results.runs("city_order"), CITY).set_index("algorithm")
    order = ["MIACO", *results.above_miaco().sort_values("effect").index]
    return (
        city.index.tolist() == order == ["MIACO", "MEACO", "RIACO", "ACS"] and city.low["MEACO"] < 0
    )


@conclusion
def acs_keeps_up_on_the_largest_instance(results: CommittedResults) -> object:
    table = results.table("field_instances").query(
        "algorithm == 'ACS' and instance == 'M-n200-k17'"
    )
    return table.effect.abs().max() < 0.5


@conclusion
def over_half_of_the_gap_is_the_way_back_and_only_search_closes_most(
    results: CommittedResults,
) -> object:
    plain, returning, searching = (row for _, row in results.cost_split().iterrows())
    return searching.gap < plain.gap / 2 < min(plain[BACK], returning.gap)


@conclusion
def local_search_shrinks_every_part_and_leaves_the_memory_a_small_fast_gain(
    results: CommittedResults,
) -> object:
    alone, searching = (
        [results.ablation(kind, f) for f in (10, 100)] for kind in (ALONE, SEARCHING)
    )
    shrinks = all(
        (b.effect.abs() < a.effect.abs()).all() for a, b in zip(alone, searching, strict=True)
    )
    fast = searching[0].loc["no memory"]
    no_slow_gain = all(slow.low["no memory"] < 0 for _, slow in (alone, searching))
    return shrinks and no_slow_gain and 0 < fast.low < fast.high < 1


@conclusion
def no_colony_is_a_good_router(results: CommittedResults) -> object:
    gaps = results.table("gaps").groupby("algorithm").offline_gap
    return gaps.min().min() > 10 and gaps.mean().max() - gaps.mean().min() < gaps.mean().min() / 3


@conclusion
def memory_helps_the_planner_and_its_search_helps_far_more(results: CommittedResults) -> object:
    parts = results.planner()
    memory, immigrants = parts.loc["no memory"], parts.loc["no immigrants"]
    search = parts.effect["MIACO"] / memory.effect
    small = immigrants.low > 0 and immigrants.effect < memory.effect / 3
    return small and memory.low > 0 and memory.effect < 2.5 and search > 10
