import pytest

import dvrp
from study.walkthrough.playground import Playground


@pytest.fixture(scope="module")
def playground():
    return Playground(["vrp45", "A-n32-k5"], 60, 0)


def test_each_slider_changes_the_picture_and_the_run_is_the_one_asked_for(playground):
    moves = {"instance": "A-n32-k5", "m": 0.5, "f": 10, "r": 0.8, "algorithm": "MEACO", "K_l": 2}
    for name, value in moves.items():
        before = bytes(playground.picture.value)
        playground.sliders[name].value = value
        assert bytes(playground.picture.value) != before, name
    instance, algorithm = dvrp.load("A-n32-k5"), dvrp.MEACO(ants=48, memory_size=2)
    result = dvrp.run(instance, dvrp.Traffic.cyclic(instance, 0.5), algorithm, 10, 60)
    assert f"<b>{result.offline_performance:.1f}</b>" in playground.score.value
    assert playground.sliders["r"].disabled and not playground.sliders["K_l"].disabled
