"""The article, the README and the notebooks' fixed words follow from the committed results."""

import re

import numpy as np
import pytest
from conftest import ROOT

from study.article import typeset, values
from study.article.checks import CONCLUSIONS, failing
from study.article.results import CommittedResults


class Altered(CommittedResults):
    """The results of another world, in which `change` was applied to one file."""

    def __init__(self, name, change):
        self.name, self.change = name, change

    def table(self, name):
        return super().table(name).pipe(self.change if name == self.name else lambda same: same)

    def runs(self, name):
        return super().runs(name).pipe(self.change if name == self.name else lambda same: same)


def scaled(column, factor, where=None):
    def change(frame):
        chosen = frame.eval(where) if where else True
        return frame.assign(**{column: frame[column] * np.where(chosen, factor, 1)})

    return change


def dearer(where, percent):
    return scaled("offline_performance", 1 + percent / 100, where)


MIACO = "algorithm == 'MIACO'"
# For each conclusion, by the start of its name: a change to the results that should overturn it.
OVERTURNED = {
    "miaco_is_best": ("draws", dearer(MIACO, 1)),
    "its_lead": ("draws", dearer(f"{MIACO} and frequency == 10", 1.5)),
    "a_third": ("table2", lambda t: t.assign(verdict=t.published)),
    "our_draws": ("explanation_agreement", scaled("agree", 1.2, "against == 'the paper'")),
    "our_miaco": ("java_port", scaled("no memory", 4)),
    "three_claims": ("claims", lambda t: t.replace("no effect found", "contradicted")),
    "a_stronger_miaco": ("published_levels", scaled("effect", 2, MIACO)),
    "half_of": ("published_ratios", scaled("predicted_low", 0.1)),
    "immigrants_help": ("replacement_rate", scaled("change", -1, "replacement_rate == 1")),
    "a_memory_helps": ("memory_size", scaled("change", 0.3, "memory_size == 6")),
    "meaco_is_just": ("readings", dearer(f"{MIACO} and reading.str.contains('always')", 2)),
    "our_acs": ("readings", dearer("reading == 'default'", -2)),
    "stronger_rivals": ("strong_rivals", scaled("low", -1, "algorithm == 'MEACO, Algorithm 1'")),
    "slow_evaporation": ("strong_rivals_claims", lambda t: t.assign(across_draws="supported")),
    "no_setting": ("strong_rivals_runners_up", scaled("low", -1, "algorithm == 'MMAS, tuned'")),
    "a_mere_store": ("strong_rivals_store", dearer(None, 1)),
    "breeding_from": ("explanation_grid", dearer("algorithm == 'MEACO'", 1)),
    "tuned_miaco": ("strong_rivals_tuned", scaled("low", -1, "algorithm == 'MEACO, tuned'")),
    "paco_and": ("strong_rivals_tuned", scaled("high", -1, "scoring == 'evaluated'")),
    "no_memory_weak": ("explanation_ratios", scaled("predicted_high", 0.7, "algorithm == 'ACS'")),
    "riaco_on": ("explanation_fresh", dearer("instance == 'vrp72' and magnitude == 0.75", -10)),
    "the_explanation": ("explanation_agreement", scaled("agree", 0.8, "reading != 'default'")),
    "the_scatter": ("explanation_scatter", scaled("the paper", 0.2)),
    "miaco_needs": ("future_work", dearer(f"{MIACO} and traffic == 'shuffled'", 3)),
    "memory_pays": ("memory_worth", scaled("high", -1, "magnitude == 0.1")),
    "no_gain": ("memory_worth", scaled("high", -1, "frequency == 100")),
    "other_kinds": ("field_scoring", dearer(f"{MIACO} and frequency == 100", -2)),
    "multi_colony": ("field_ranking", scaled("mean_rank", 3, "algorithm == 'MultiMMAS'")),
    "the_papers_four": ("city_order", dearer(MIACO, 0.5)),
    "acs_keeps_up": ("field_instances", lambda t: t.assign(effect=t.effect + 1)),
    "over_half": ("cost_split", scaled("back to the depot", 0.7)),
    "local_search": ("ablation", scaled("high", 3, "search == 'with local search'")),
    "no_colony": ("gaps", scaled("offline_gap", 0.5)),
    "memory_helps_the": ("planner_parts", scaled("low", -1, "algorithm == 'no memory'")),
}


def test_every_conclusion_follows_from_the_results():
    assert failing(CommittedResults()) == []


@pytest.mark.parametrize("check", CONCLUSIONS, ids=lambda check: check.__name__)
def test_other_results_would_overturn_it(check):
    (change,) = (change for start, change in OVERTURNED.items() if check.__name__.startswith(start))
    assert not check(Altered(*change))


def test_no_article_is_made_from_results_that_it_would_misreport():
    with pytest.raises(ValueError, match="no longer show that our miaco matches the port"):
        typeset.typeset(Altered(*OVERTURNED["our_miaco"]))


def test_the_committed_article_is_current():
    pdf = typeset.typeset(CommittedResults())
    assert pdf == typeset.PDF.read_bytes(), "run make article"
    assert 6 <= len(re.findall(rb"/Type\s*/Page\b", pdf)) <= 10
    assert b"/Author" not in pdf


def test_the_text_has_no_result_of_its_own():
    text = re.sub(r"width: \d+%", "", typeset.SOURCE.read_text(encoding="utf-8"))
    assert set(re.findall(r"\d+\.\d+|\d+%|\d+ (?:of|to) \d+", text)) == {"95%"}
    assert set(re.findall(r"#n\.(\w+)", text)) <= values.numbers(CommittedResults()).keys()


def test_the_readme_has_the_current_figures():
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").replace("*", "").split())
    for phrase in (
        "Over {draws} draws of the traffic in its {cases} cases",
        "costs {lead_ACS} more, one with random immigrants (RIACO) {lead_RIACO}, and one with a "
        "memory alone (MEACO) {lead_MEACO}",
        "textbook ACS costs {textbook} more and a plain restart {restart}",
        "{pseudocode_fast} cheaper under fast changes and {pseudocode_slow} dearer under slow",
        "same tuning for {tuned_colonies} colonies",
        "within {tuned_within} of it",
        "{evaluated_lead} below MEACO",
        "{claims} claims, {supported} hold, {partly_supported} hold in part, {contradicted} are "
        "contradicted, and for {no_effect_found} we find no effect",
        "{agree} of its {signs} significance tests",
        "own draws agree on {own_agree}",
        "{fast_RIACO} more than MIACO, where the paper has {paper_fast_RIACO}",
        "{ratios} published ratios falls from {default_miss} to {miss} points",
        "saves {worth_least} with a tenth of the roads jammed and {worth_most} with three quarters",
        "{gaps} above the best known",
        "{way_back} of the gap at the end of a slow period",
        "cuts those draws' {fresh_gaps} down to {searched_gaps}",
        "worth {memory_searching}",
    ):
        assert phrase.format(**values.numbers(CommittedResults())) in readme
