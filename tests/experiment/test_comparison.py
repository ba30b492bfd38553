"""Results do not depend on how runs are grouped."""

import pytest

import dvrp

SMALL = {"frequencies": [5, 10], "magnitudes": [0.1, 0.5], "runs": 3, "iterations": 30}


@pytest.fixture(scope="module")
def plain():
    return dvrp.compare("vrp45", **SMALL)


def test_a_row_can_be_rerun_by_itself(plain, vrp45):
    row = plain.runs.query("algorithm == 'MIACO'").iloc[-2]
    traffic = dvrp.Traffic.cyclic(vrp45, row.magnitude, row.draw)
    result = dvrp.run(vrp45, traffic, dvrp.MIACO(), row.frequency, row.iterations, row.seed)
    assert result.offline_performance == row.offline_performance
    assert result.best_before_change == row.best_before_change


def test_order_grouping_and_workers_do_not_matter(plain):
    options = SMALL | {"magnitudes": [0.5], "frequencies": [10, 5], "runs": 2}
    part = dvrp.compare(["vrp72", "vrp45"], [dvrp.MIACO(), dvrp.ACS()], workers=2, **options).runs
    assert len(part.merge(plain.runs)) == len(part) / 2 == 8
