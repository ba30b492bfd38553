"""What the article, the README and the notebooks say in fixed words, as checks of the results.

When one fails, reword the text that rests on it, and then the check.
"""

from collections.abc import Callable

from dvrp.experiment.statistics import SCORE, effects
from study.article.results import CommittedResults
from study.paper.agreement_figures import Agreement, agreement
from study.paper.sentences import leads, wins
from study.replication import rules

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
def our_miaco_matches_the_port(results: CommittedResults) -> object:
    return results.table("java_port").difference.abs().max() < 1


@conclusion
def four_claims_are_contradicted_and_the_others_hold_at_least_partly(
    results: CommittedResults,
) -> object:
    claims = results.table("claims")
    failed = claims.claim.str.contains("RIACO beats MEACO|even at r = 1|larger memory")
    held = claims.across_draws.isin([rules.SUPPORTED, rules.PARTLY_SUPPORTED])
    return (claims.across_draws[failed] == rules.CONTRADICTED).all() and held[~failed].all()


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
def only_one_reading_changes_the_winner(results: CommittedResults) -> object:
    table = results.table("misfits")
    upsets = table[~table.ranking.str.startswith("MIACO")]
    return upsets.reading.tolist() == ["MEACO: memory always deposits"]


@conclusion
def our_acs_hardly_learns(results: CommittedResults) -> object:
    return results.blind_acs().high < 2


@conclusion
def no_recall_and_a_weak_trail_fit_the_ratios_nearly_but_not_for_acs(
    results: CommittedResults,
) -> object:
    chosen = results.explained()
    others = chosen.drop("ACS")
    acs = chosen.loc["ACS"]
    return (
        chosen.reading.str.startswith("no long-term memory, trail 1/n").all()
        and others.miss.abs().max() < 0.6
        and not others.published.between(others.low, others.high).any()
        and (acs.published > acs.high).all()
    )


@conclusion
def the_explanation_gives_no_more_signs(results: CommittedResults) -> object:
    before, after = (results.signs_agreeing(default=d, with_paper=True) for d in (True, False))
    return after.min() <= before.max() and before.min() <= after.max()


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
def memory_pays_only_under_fast_large_changes_that_return(results: CommittedResults) -> object:
    home, elsewhere = results.memory_worth()
    return home.high.max() < 0 and home.effect.max() < min(-1, elsewhere.effect.min())


@conclusion
def multi_colony_mmas_leads_most_often_under_slow_changes(results: CommittedResults) -> object:
    return results.slow_leaders().idxmax() == "MultiMMAS"


@conclusion
def acs_keeps_up_on_the_larger_instances_under_fast_changes(results: CommittedResults) -> object:
    table = results.table("field_instances").query("algorithm == 'ACS' and frequency == 10")
    return table[~table.instance.str.startswith("vrp")].effect.max() <= 0


@conclusion
def no_colony_is_a_good_router(results: CommittedResults) -> object:
    gaps = results.table("gaps").groupby("algorithm").offline_gap
    return gaps.min().min() > 10 and gaps.mean().max() - gaps.mean().min() < gaps.mean().min() / 3


@conclusion
def memory_helps_the_planner_and_its_search_helps_far_more(results: CommittedResults) -> object:
    parts = results.planner()
    memory, immigrants = parts.loc["no memory"], parts.loc["no immigrants"]
    search = parts.effect["MIACO"] / memory.effect
    small = immigrants.low > 0 and immigrants.effect < min(0.5, memory.effect / 3)
    return small and memory.low > 0 and memory.effect < 2.5 and 7 < search < 14
