"""The article, the README and the notebooks' fixed words follow from the committed results."""

import re

import numpy as np
import pytest
from conftest import ROOT

from study.article import typeset, values
from study.article.checks import CONCLUSIONS, failing
from study.article.results import CommittedResults
from study.make import contents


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


# For each conclusion, by the start of its name: a change to the results that should overturn it.
OVERTURNED = {
    "miaco_is_best": ("ranking_across_draws", scaled("low", -1, "algorithm == 'MEACO'")),
    "three_in_ten": ("table2", lambda t: t.assign(verdict=t.published)),
    "our_miaco": ("java_port", scaled("no memory", 4)),
    "two_claims": ("claims", lambda t: t.replace("depends on τ₀", "contradicted")),
    "immigrants_alone": ("immigrants_alone", scaled("high", -1, "algorithm == 'swap immigrants'")),
    "immigrants_help": ("replacement_rate", scaled("change", -1, "replacement_rate == 1")),
    "a_memory_helps": ("memory_size", scaled("change", 0.3, "memory_size == 6")),
    "acs_draws": ("trail_sweep", worse("algorithm == 'ACS'", 0.5)),
    "the_fit": ("fit_tests", scaled("own samples", 2)),
    "most_of": ("fit_controls", scaled("fitted_effect", 1.5, "test.str.contains('only ACS')")),
    "no_gain": ("memory_by_magnitude", scaled("high", -1, "magnitude == 0.1")),
    "no_other": ("published_ratios", scaled("effect", 0.9, "algorithm == 'ACS'")),
    "two_tuned": ("strong_rivals_tuned", scaled("low", -1, "algorithm == 'MMAS'")),
    "if_every": ("strong_rivals_evaluated", scaled("low", -1, "algorithm == 'MEACO'")),
    "the_memory": ("memory_by_cycles", scaled("high", -1, "frequency == 100 and cycles == 5")),
    "at_f_100": ("memory_rivals", scaled("high", -1, "rival == 'PACO' and frequency == 100")),
    "the_gain": ("memory_worth", scaled("low", -1, "situation.str.contains('never')")),
    "local_search": ("ablation", worse("search == 'with local search'", 15)),
    "on_measured": ("los_angeles", scaled("high", -1, "question == 'Q1: MIACO against EIACO'")),
    "reacting": ("los_angeles", scaled("low", 3, "question.str.contains('anew')")),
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
    assert 5 <= len(re.findall(rb"/Type\s*/Page\b", pdf)) <= 8
    assert b"/Author" not in pdf


def test_the_text_has_no_result_of_its_own():
    text = re.sub(r"width: \d+%|[\d.]+pt", "", typeset.SOURCE.read_text(encoding="utf-8"))
    assert set(re.findall(r"\d+\.\d+|\d+%|\d+ (?:of|to) \d+", text)) == {"95%"}
    assert set(re.findall(r"#n\.(\w+)", text)) <= values.numbers(CommittedResults()).keys()


def test_each_notebook_uses_the_trail_that_the_sweep_fits():
    used = [contents.defaults(source).get("fitted_trail") for source in contents.sources(ROOT)]
    assert set(used) == {None, float(values.numbers(CommittedResults())["fitted"])}


def findings():
    """The README's numbered findings, as plain text."""
    section = (ROOT / "README.md").read_text("utf-8").split("## What we found")[1].split("\n## ")[0]
    plain = re.sub(r"\(\[Notebook.*?\)\)|\*", "", section)
    return [" ".join(one.split()) for one in re.findall(r"^\d\. (.*(?:\n   .*)*)", plain, re.M)]


def test_the_readme_has_at_most_four_findings_of_two_sentences_that_name_their_trail():
    assert 0 < len(findings()) <= 4
    assert all(len(finding.split(". ")) == 2 and "τ₀" in finding for finding in findings())


def test_each_number_in_those_findings_is_a_current_result():
    phrases = [
        "cost {leads_default} more at the default",
        "{leads_fitted} more at the fitted τ₀ = {fitted}.",
        "by {fitted_miss} percentage points on average and the default by {default_miss},",
        "at τ₀ = {least_trail} ACS",
        "Over {long} cycles it saves {worth_default} at the default τ₀ and {worth_fitted} at the",
        "saves {la_counted} if",
        "MIACO costs {la_fixed} more",
    ]
    text, numbers = " ".join(findings()), values.numbers(CommittedResults())
    for phrase in (phrase.format(**numbers) for phrase in phrases):
        assert phrase in text
        text = text.replace(phrase, "")
    assert not re.search(r"\d", text), text
