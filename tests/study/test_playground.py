import threading

import pytest

import dvrp
from study.walkthrough.playground import WORKING, Playground


def started_on(*names):
    return Playground(list(map(dvrp.load, names)), dvrp.MIACO(), 0.25, 60, 0)


@pytest.fixture(scope="module")
def playground():
    return started_on("vrp45", "A-n32-k5")


def test_each_slider_changes_the_picture_and_the_run_is_the_one_asked_for(playground):
    moves = {"instance": "A-n32-k5", "m": 0.5, "f": 10, "r": 0.8, "algorithm": "MEACO", "K_l": 2}
    for name, value in moves.items():
        before = bytes(playground.picture.value)
        playground.sliders[name].value = value
        playground.wait()
        assert bytes(playground.picture.value) != before, name
    instance, algorithm = dvrp.load("A-n32-k5"), dvrp.MEACO(ants=48, memory_size=2)
    traffic = dvrp.Traffic.cyclic(instance, 0.5)
    result = dvrp.run(instance, traffic, algorithm, 10, 80, scoring="paper")  # two days
    assert f"<b>{result.offline_performance:.1f}</b>" in playground.score.value
    assert playground.sliders["r"].disabled and not playground.sliders["K_l"].disabled


def test_only_the_latest_of_quick_moves_is_shown(monkeypatch):
    playground = started_on("vrp45")
    shown, asked = [], []
    started, go_on = threading.Event(), threading.Event()
    run = dvrp.run

    def slow(instance, traffic, colony, frequency, *others, **options):
        asked.append(frequency)
        started.set()
        go_on.wait(60)
        return run(instance, traffic, colony, frequency, *others, **options)

    monkeypatch.setattr(dvrp, "run", slow)
    playground.picture.observe(shown.append, "value")
    for f in 5, 10, 20:
        playground.sliders["f"].value = f
        started.wait(60)
    assert playground.score.value == WORKING
    go_on.set()
    playground.wait()
    assert asked == [5, 20] and len(shown) == 1 and "The last run" in playground.score.value


def test_the_hints_are_true():
    playground = started_on("vrp45", "A-n32-k5")
    playground.sliders["K_l"].value = 0
    assert playground.sliders["r"].disabled
    playground.wait()
    playground.sliders["instance"].value = "A-n32-k5"
    playground.wait()
    assert "The last run" not in playground.score.value


def test_it_starts_from_the_notebooks_parameters(vrp45):
    algorithm = dvrp.MIACO(alpha=2, beta=3, replacement_rate=0.2, memory_size=12, ants=38)
    traffic = dvrp.Traffic.cyclic(vrp45, 0.33, 7)
    result = dvrp.run(vrp45, traffic, algorithm, 50, 400, 7, scoring="paper")
    shown = Playground([vrp45], algorithm, 0.33, 60, 7).score.value
    assert f"<b>{result.offline_performance:.1f}</b>" in shown
