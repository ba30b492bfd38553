"""The rules behind the verdicts, on made-up data and on the paper's own tables."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

from study.replication import contradictions, verdicts
from study.replication.claims import (
    ALL,
    ALMOST_ALL,
    CLAIMS,
    IN_ALL_CASES,
    IN_FIGURES,
    MOST,
    SIMILAR,
)
from study.replication.verdicts import Evidence

TABLE1, TABLE2 = (pd.read_csv(ROOT / "data" / "published" / f"table{k}.csv") for k in (1, 2))
SETTINGS = [*IN_ALL_CASES, *IN_FIGURES]


def evidence(means, share, spread=0.05):
    """Of eight samples with exactly these means."""
    gains = np.array(means, float) + spread * np.array([[1], [-1]] * 4)
    return Evidence.of(pd.DataFrame(gains), share)


@pytest.mark.parametrize(
    ("share", "holds", "is_open", "fails"),
    [
        (ALL, [1] * 24, [1] * 23 + [-0.01], [1] * 23 + [-1]),
        (ALMOST_ALL, [1] * 19 + [-1] * 5, [1] * 18 + [-1] * 5 + [-0.01], [1] * 18 + [-1] * 6),
        (MOST, [2, 2, 2, -1], [1, 1, -9], [9, 9, -1, -1]),
        (MOST, [0.1] * 6, [0.01] * 6, [-0.1] * 6),
    ],
)
def test_each_word_can_give_each_outcome(share, holds, is_open, fails):
    found = [evidence(means, share) for means in (holds, is_open, fails)]
    assert [one.outcome() for one in found] == ["holds", "open", "fails"]
    assert [one.outcome(denied=True) for one in found] == ["fails", "open", "holds"]


def test_a_loss_must_survive_the_correction():
    # The standard error is 0.05 / sqrt(7), so t = 3.2. The bound is 2.4 alone, and 4.7 among 24.
    assert evidence([-0.06], ALL).losses == 1
    assert evidence([-0.06] + [1] * 23, ALL).losses == 0


def test_one_draw_decides_nothing():
    for gain in -1, 1:
        assert Evidence.of(pd.DataFrame(np.full((1, 6), gain)), ALL).outcome() == "open"


def test_a_reader_gets_our_verdicts_from_the_tables_numbers_and_the_rules():
    table = pd.read_csv(ROOT / "figures" / "claims.csv")
    assert [name for name in table if "verdict" in name] == ["verdict"]
    for row in table.to_dict("records"):
        outcomes = set()
        for trail in "default", "fitted":
            tests, needed, wins, losses, low = (
                row[f"{trail}_{name}"] for name in ("tests", "needed", "wins", "losses", "low")
            )
            outcome = (wins >= needed and low > 0) - (losses > tests - needed)
            outcomes.add(-outcome if "does not always" in row["claim"] else outcome)
        words = {(1,): "supported", (-1,): "contradicted", (-1, 1): "depends on τ₀"}
        assert row["verdict"] == words.get(tuple(sorted(outcomes)), "inconclusive")


def test_the_margin_is_about_where_table_2_starts_to_find_differences():
    means = TABLE1.set_index(["instance", "frequency", "magnitude", "algorithm"])
    first, second = (
        means.loc[pd.MultiIndex.from_frame(TABLE2[[*means.index.names[:3], side]])].to_numpy()
        for side in ("first", "second")
    )
    small, level = np.abs(100 * np.log(first / second))[:, 0] < SIMILAR, TABLE2.verdict == "~"
    assert level[small].mean() > 0.5 > 0.05 > level[~small].mean()


def made_up(score, algorithms, draws):
    grid = {
        "instance": ["vrp45", "vrp72"],
        "frequency": [10, 100],
        "magnitude": [0.75],
        "algorithm": algorithms,
        "draw": range(draws),
        "trail": ["default", "fitted"],
    }
    runs = pd.DataFrame(product(*grid.values()), columns=list(grid))
    noise = np.random.default_rng(0).random(len(runs))
    return runs.assign(offline_performance=score(runs) + noise / 100)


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


def judged(mirrored):
    """The verdicts if all is as the paper says, but the reverse at the `mirrored` trails."""

    def costs(runs):
        as_said = runs.apply(as_the_paper_says, axis=1)
        return as_said.where(~runs.trail.isin(mirrored), 200 - as_said)

    return verdicts.judge(CLAIMS, made_up(costs, SETTINGS, draws=6)).frame.set_index("claim")


@pytest.mark.parametrize(
    ("mirrored", "verdict"),
    [
        ([], "supported"),
        (["default"], "depends on τ₀"),
        (["fitted"], "depends on τ₀"),
        (["default", "fitted"], "contradicted"),
    ],
)
def test_every_claim_follows_the_data(mirrored, verdict):
    (denied,) = (claim.text for claim in CLAIMS if claim.denied)  # true of its mirror image too
    found = judged(mirrored).verdict
    assert set(found.drop(denied)) == {verdict} and found[denied] == "supported"


def test_a_memory_that_always_helps_meaco_contradicts_the_paper():
    runs = made_up(lambda runs: 100 - runs.algorithm.str.startswith("MEACO"), SETTINGS, 6)
    denied = [claim for claim in CLAIMS if claim.denied]
    assert verdicts.judge(denied, runs).frame.verdict.tolist() == ["contradicted"]


@pytest.mark.parametrize(("slow", "verdict"), [(99.9, "supported"), (99.6, "contradicted")])
def test_similar_allows_a_quarter_of_a_percent(slow, verdict):
    runs = made_up(lambda runs: np.where(runs.algorithm == "slow ACS", slow, 100), SETTINGS, 6)
    similar = [claim for claim in CLAIMS if claim.allowance]
    assert verdicts.judge(similar, runs).frame.verdict.tolist() == [verdict]


def test_a_claim_without_its_cases_is_inconclusive():
    runs = made_up(lambda runs: 100, SETTINGS, 2).query("instance == 'vrp72'")
    frame = verdicts.judge(CLAIMS, runs).frame
    untested = frame[frame.default_tests == 0]
    assert untested.claim.tolist() == ["Random immigrants generally help on vrp45"]
    assert untested.verdict.tolist() == ["inconclusive"]


def test_the_draw_is_the_unit():
    """Many runs on two draws that disagree prove nothing."""
    runs = made_up(lambda r: 100 + (r.algorithm == "ACS") * (20 * r.draw - 5), ["ACS", "MIACO"], 2)
    claims = [claim for claim in CLAIMS if claim.text.startswith("MIACO beats ACS")]
    assert verdicts.judge(claims, pd.concat([runs] * 30)).frame.verdict.tolist() == ["inconclusive"]


def test_the_papers_clashes_are_found():
    found = contradictions.in_tables(TABLE1, TABLE2).frame
    assert found.but.str.startswith("Table I").tolist().count(True) == 2
    assert len(found) == 4
