"""The rules behind the verdicts, on made-up data and on the paper's own tables."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

from study.replication import contradictions, verdicts
from study.replication.claims import CLAIMS
from study.replication.rules import (
    ALL,
    ALMOST_ALL,
    MARGIN,
    MOST,
    MOSTLY_WORSE,
    Gains,
    Mixed,
    NoBetter,
)

TABLE1, TABLE2 = (pd.read_csv(ROOT / "data" / "published" / f"table{k}.csv") for k in (1, 2))
SETTINGS = pd.concat(
    pd.read_csv(ROOT / "data" / "results" / f"{name}.csv").algorithm
    for name in ("draws", "variants_across_draws")
).unique()


@pytest.mark.parametrize(
    ("rule", "replicated", "partly", "not_replicated"),
    [
        (ALL, "+" * 23 + "-", "+" * 22 + "--", "++--"),
        (ALMOST_ALL, "+" * 19 + "--~~~", "+" * 20 + "----", "+~~~"),
        (MOST, "++-", "++-~", "++----"),
        (MOSTLY_WORSE, "--+", "--+~", "--++"),
        (NoBetter(), "--~~", "--~+", "++~"),
        (Mixed(), "+-~", "++~", "+++"),
        (Mixed(), "+-", "-~", "~~"),
    ],
)
def test_each_rule_can_give_each_verdict_on_one_draw(rule, replicated, partly, not_replicated):
    found = [rule.on_one_draw(list(signs)) for signs in (replicated, partly, not_replicated)]
    assert found == ["replicated", "partly", "not replicated"]


def gains(means, spread=0.05):
    """Eight draws with exactly these means."""
    return Gains(np.array(means, float) + spread * np.array([[1], [-1]] * 4))


NOISY = gains([0.5] * 10, spread=3)


@pytest.mark.parametrize(
    ("rule", "supported", "partly", "contradicted"),
    [
        (ALL, [1] * 24, [1] * 23 + [-1], [-0.3] * 24),
        (ALL, [1] * 23 + [0], [1] * 20 + [0.1] * 4, [-1] * 24),
        (ALMOST_ALL, [1] * 22 + [-1] * 2, [1] * 20 + [-1] * 4, [1] * 8 + [-1] * 16),
        (MOST, [1, 1, -9], [2, 2, 0, 0], [1, 1, -1, -1, -1, -1]),
        (MOSTLY_WORSE, [-1, -1, 9], [-2, -2, 0, 0], [1, 1, 0]),
        (NoBetter(), [0, 0.1, -1], [0, 0, 1], [1, 1, 0]),
        (Mixed(), [1, -1, 0], [1, -0.24, 0], [1, 1, 0]),
        (Mixed(), [1, -1], [-1, 0.24], [-1, -1]),
    ],
)
def test_each_rule_can_give_each_verdict_across_draws(rule, supported, partly, contradicted):
    cases = [*map(gains, (supported, partly, contradicted)), NOISY]
    found = [rule.across_draws(case) for case in cases]
    assert found == ["supported", "partly supported", "contradicted", "inconclusive"]


@pytest.mark.parametrize("rule", [ALL, ALMOST_ALL, MOST, MOSTLY_WORSE, Mixed()])
@pytest.mark.parametrize("mean", [-0.03, 0, 0.03])
def test_an_interval_close_around_zero_contradicts_nothing(rule, mean):
    assert rule.across_draws(gains([mean] * 24)) == "no effect found"


def test_a_gain_too_small_for_any_one_case_to_show_is_not_called_absent():
    found = Gains(np.random.default_rng(0).normal(1, 1.5, (20, 24)))
    assert found.clear.mean() < 0.5
    assert ALMOST_ALL.across_draws(found) == "supported"


def test_one_draw_decides_nothing():
    assert {claim.rule.across_draws(Gains(np.ones((1, 6)))) for claim in CLAIMS} == {"inconclusive"}


def test_the_papers_own_table_passes_each_rule():
    own = [(claim, signs) for claim in CLAIMS if (signs := claim.tests.published(TABLE2))]
    assert [len(signs) for _, signs in own] == [24, 24, 12, 6, 24, 24, 24]
    assert {claim.rule.on_one_draw(signs) for claim, signs in own} == {"replicated"}


def test_the_margin_is_about_where_table_2_starts_to_find_differences():
    means = TABLE1.set_index(["instance", "frequency", "magnitude", "algorithm"])
    first, second = (
        means.loc[pd.MultiIndex.from_frame(TABLE2[[*means.index.names[:3], side]])].to_numpy()
        for side in ("first", "second")
    )
    small, level = np.abs(100 * np.log(first / second))[:, 0] < MARGIN, TABLE2.verdict == "~"
    assert level[small].mean() > 0.5 > 0.05 > level[~small].mean()


def made_up(score, algorithms, draws):
    grid = {
        "instance": ["vrp45", "vrp72"],
        "frequency": [10, 100],
        "magnitude": [0.75],
        "algorithm": algorithms,
        "draw": range(draws),
        "run": range(8),
    }
    runs = pd.DataFrame(product(*grid.values()), columns=list(grid))
    noise = np.random.default_rng(0).random(len(runs))
    return runs.assign(offline_performance=score(runs) + noise / 10)


def as_the_paper_says(run):
    """Costs under which every claim holds."""
    name, elsewhere = run.algorithm, run.instance != "vrp45"
    size = int(name[-1]) if "K_l" in name else 4
    if name.startswith("MIACO"):
        return 80 + size
    if name.startswith("RIACO"):
        return 95 + 8 * elsewhere
    if name.startswith("MEACO"):
        return 94 + 8 * elsewhere + size
    return {"ACS": 120, "slow ACS": 125}.get(name, 100)


def test_every_claim_follows_the_data():
    """In a world as the paper describes it all claims hold, and in its mirror image they fail."""

    def judged(score):
        runs = made_up(score, SETTINGS, draws=4)
        frame = verdicts.judge(runs[runs.draw == 0], runs).frame
        return frame.set_index("claim")[["verdict", "across_draws"]]

    def costs(runs):
        return runs.apply(as_the_paper_says, axis=1)

    found = judged(costs)
    assert set(map(tuple, found.to_numpy())) == {("replicated", "supported")}
    found = judged(lambda runs: 200 - costs(runs))
    (mixed,) = (claim.text for claim in CLAIMS if claim.rule == Mixed())  # its own mirror image
    assert set(map(tuple, found.drop(mixed).to_numpy())) == {("not replicated", "contradicted")}


def test_a_claim_without_its_cases_is_not_tested():
    runs = made_up(lambda runs: 100, SETTINGS, 2).query("instance == 'vrp72'")
    frame = verdicts.judge(runs[runs.draw == 0], runs).frame.set_index("claim")
    untested = frame.index[frame.across_draws == "not tested"]
    assert untested.tolist() == ["Random immigrants generally help on vrp45"]


def test_the_draw_is_the_unit():
    """Many runs on two draws that disagree prove nothing."""
    runs = made_up(lambda r: 100 + (r.algorithm == "ACS") * (20 * r.draw - 5), ["ACS", "MIACO"], 2)
    (claim,) = (claim for claim in CLAIMS if claim.text.startswith("MIACO beats ACS"))
    assert claim.rule.across_draws(claim.tests.gains(runs)) == "inconclusive"


def test_the_papers_clashes_are_found():
    found = contradictions.in_tables(TABLE1, TABLE2).frame
    assert found.but.str.startswith("Table I").tolist().count(True) == 2
    assert len(found) == 4
