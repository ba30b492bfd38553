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


def worse(where, percent):
    return scaled("offline_performance", 1 + percent / 100, where)


def worse_with_search(frame):
    """The runs and their table have the same name."""
    column = "effect" if "effect" in frame else "offline_performance"
    return scaled(column, 1.15, "search == 'with local search'")(frame)


def control_gains_more(runs):
    return worse("traffic == 'never' and algorithm == 'no memory'", 1)(runs)


MIACO = "algorithm == 'MIACO'"
# For each conclusion, by the start of its name: a change to the results that should overturn it.
OVERTURNED = {
    "miaco_is_best": ("draws", worse(MIACO, 1)),
    "riaco_is_close": ("draws", worse("algorithm == 'RIACO' and frequency == 100", 0.7)),
    "two_in_five": ("table2", lambda t: t.assign(verdict=t.published)),
    "our_draws": ("table2", lambda t: t.assign(verdict=t.published)),
    "our_miaco": ("java_port", scaled("no memory", 4)),
    "four_claims": ("claims", lambda t: t.replace("no effect found", "contradicted")),
    "immigrants_help": ("replacement_rate", scaled("change", -1, "replacement_rate == 1")),
    "a_memory_helps": ("memory_size", scaled("change", 0.3, "memory_size == 6")),
    "meaco_is_just": ("readings", worse(f"{MIACO} and reading.str.contains('always')", 2)),
    "acs_gains": ("readings", worse("reading == 'default'", 1.2)),
    "our_lead": ("published_ratios", scaled("predicted_low", 0.4, "algorithm == 'MEACO'")),
    "no_single": ("published_ratios", scaled("predicted_high", 0.8, "algorithm == 'ACS'")),
    "untuned": ("strong_rivals", scaled("low", -1, "algorithm == 'MEACO, Algorithm 1'")),
    "slow_evaporation": (
        "strong_rivals",
        scaled("effect", 0.5, "algorithm.str.contains('r ACS,')"),
    ),
    "tuned_miaco": ("strong_rivals_tuned", scaled("effect", 3, "algorithm == 'PACO'")),
    "tuning_always": ("tuning", lambda t: t.replace("directed", "both")),
    "longer_runs": ("strong_rivals_tuned", scaled("high", -1, "cases == 'f = 100, 10 cycles'")),
    "if_every": ("strong_rivals_tuned", scaled("low", -1, "algorithm == 'MEACO'")),
    "miaco_ranks": ("field", scaled("mean_rank", 2, "algorithm == 'MultiMMAS'")),
    "the_memory_pays": ("memory_by_cycles", scaled("high", -1, "frequency == 100 and cycles == 5")),
    "it_is_a_small": ("memory_by_cycles", scaled("low", -1, "traffic == 'never' and cycles == 10")),
    "the_control_gains": ("memory_by_cycles", control_gains_more),
    "short_runs": ("memory_worth", scaled("high", -1, "situation == 'MEACO' and cycles == 10")),
    "six_plans": ("memory_worth", scaled("effect", 0.5, "situation.str.contains('six')")),
    "in_a_city": ("memory_worth", scaled("effect", 0, "situation.str.contains('never')")),
    "noise": ("memory_worth", scaled("effect", 3, "situation.str.contains('noise')")),
    "a_passive": ("memory_worth", scaled("low", -1, "situation.str.contains('passive')")),
    "with_local": ("memory_worth", scaled("high", -1, "situation == 'with local search'")),
    "local_search": ("ablation", worse_with_search),
    "over_half": ("cost_split", scaled("back to the depot", 0.7)),
    "on_measured": ("los_angeles", scaled("high", -1, "question == 'Q1: MIACO against EIACO'")),
    "reacting": ("los_angeles", scaled("low", 3, "question.str.contains('anew')")),
    "the_memory_helps": ("planner", worse("algorithm == 'Planner'", 0.5)),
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


def findings():
    """The README's numbered findings, as plain text."""
    section = (ROOT / "README.md").read_text("utf-8").split("## What we found")[1].split("\n## ")[0]
    plain = re.sub(r"\(\[Notebook.*?\)\)|\*", "", section)
    return [" ".join(one.split()) for one in re.findall(r"^\d\. (.*(?:\n   .*)*)", plain, re.M)]


def test_each_of_the_readmes_five_findings_opens_with_a_claim_without_numbers():
    claims = [finding.split(". ")[0] for finding in findings()]
    assert len(claims) == 5 and not re.search(r"\d", "".join(claims))


def test_each_number_in_those_findings_is_a_current_result():
    phrases = [
        "(ACS) costs {lead_ACS} more",
        "(RIACO) costs {lead_RIACO} more",
        "(MEACO) {lead_MEACO} more",
        "both f and {draws} samples",
        "{fast_cycles} cycles at f = 10, and {slow_cycles} cycles at f = 100",
        "at f = 10, RIACO costs {fast_RIACO} more than MIACO",
        "where the paper has {paper_fast_RIACO}",
        "all {ratios} margins of the figure within {miss} percentage points",
        "within {tuned_within} of MIACO",
        "costs {gaps} more than the best known",
        "cuts that gap to {searched_gaps}",
        "Over {long} cycles it saves {fast_worth} at f = 10 and {slow_worth} at f = 100",
        "no gain over {short} cycles",
        "Over {la_cycles} working days",
        "the memory saves {la_counted}.",
        "MIACO costs {la_ants_size} more than that",
        "saves only {la_reacting_size}.",
    ]
    text, numbers = " ".join(findings()), values.numbers(CommittedResults())
    for phrase in (phrase.format(**numbers) for phrase in phrases):
        assert phrase in text
        text = text.replace(phrase, "")
    assert not re.search(r"\d", text), text
