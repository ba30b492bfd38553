"""All that was released still works. The records were made by running the releases themselves."""

import json
import re
from functools import cache
from pathlib import Path

import observe
import pytest
from conftest import ROOT

import dvrp

RELEASES = ["99b5007", "8b19533", "81f649f", "2b34887"]
RECORDS = [Path(__file__).parent / f"{commit}.json" for commit in RELEASES]
POSITIONAL = "POSITIONAL_OR_KEYWORD"
NEW_DEFAULTS = {"scoring": "evaluated", "draws": None, "iterations": None}  # see CHANGELOG.md
CHANGED = ["Artifact.cache", "Artifact.results", "Comparison", "Result"]  # likewise
NEW_TRAIL = ["RIACO", "MEACO", "MIACO", "EIACO", "Restart", "ModularMIACO", "MemeticMIACO"]
NEW_SETTINGS = {  # likewise
    "ACS": {"initial_trail": "per_customer"},
    **{name: {"initial_trail": "1/n"} for name in NEW_TRAIL},
    **{name: {"score_all": False} for name in ("MMAS", "MultiMMAS")},
}
UPGRADE_FLAGS = (
    "--set initial_trail=plan --set ACS.initial_trail=per_customer "
    "--set MMAS.score_all=true --set MultiMMAS.score_all=true"
)
STAYING = r"make$|0[1-58]_|data/(example|published|best)|figures/(table|fig)\d"
STAYING += r"|(figures|data/results)/(comparison|replacement_rate|memory_size)\."


@pytest.fixture(params=RECORDS, ids=lambda file: file.stem)
def record(request):
    return request.param


@pytest.fixture
def released(record):
    return json.loads(record.read_text())


@cache
def now(part):
    return json.loads(json.dumps(getattr(observe, part)()))


def accepts(arguments, old):
    """Whether each call that suited the `old` arguments still means the same."""
    before = [argument for argument in old if argument[1] == POSITIONAL]
    added = [argument for argument in arguments if argument not in old]
    return (
        arguments[: len(before)] == before
        and all(argument in arguments for argument in old)
        and all(len(argument) == 3 or argument[1].startswith("VAR") for argument in added)
    )


def lost(old, new):
    """The entries of `old`, and the items of their lists, that `new` lacks."""
    return [key for key in old if key not in new] + [
        (key, item) for key in old.keys() & new.keys() for item in old[key] if item not in new[key]
    ]


def test_the_checks_can_tell():
    a, b, c = ["a", POSITIONAL], ["b", POSITIONAL, 1], ["c", "KEYWORD_ONLY", 2]
    assert accepts([a, b, c], [a, b])
    for broken in ([a], [b, a], [a, ["b", POSITIONAL, 2]], [a, b, c[:2]]):
        assert not accepts(broken, [a, b])
    assert lost({"x": [1, 2], "y": []}, {"x": [1, 3]}) == ["y", ("x", 2)]


def test_names_and_arguments(released):
    for name, old in released["names"].items():
        if name in CHANGED:
            continue
        assert name in now("names")
        if name in ("run", "compare", "Traffic.periods"):
            old = [
                [*one[:2], NEW_DEFAULTS[one[0]]] if one[0] in NEW_DEFAULTS else one for one in old
            ]
        if old and name in NEW_SETTINGS:
            new = NEW_SETTINGS[name]
            old = [[*one[:2], new[one[0]]] if one[0] in new else one for one in old]
        assert old is None or accepts(now("names")[name], old), name


def test_flags(released):
    for flag, old in released["flags"].items():
        new = now("flags")[flag]
        default = NEW_DEFAULTS.get(flag.rpartition("--")[2], old["default"])
        assert (new["values"], new["default"]) == (old["values"], default), flag
        assert new["repeats"] >= old["repeats"], flag
        assert set(new["choices"]) >= set(old["choices"]), flag


def test_the_commands_keys_files_and_columns(released):
    assert lost(released["commands"], now("commands")) == []


def test_the_targets_and_all_of_make_paper_stay(released):
    promised = {key: value for key, value in released["checkout"].items() if re.match(STAYING, key)}
    assert len(promised) > 30
    removed = {("make", "references"), ("make", "bench-build")}  # see CHANGELOG.md
    assert set(lost(promised, now("checkout"))) <= removed


@pytest.mark.filterwarnings("ignore:The budgets are unequal")
def test_the_upgrade_steps_give_the_releases_bits():
    released = json.loads((Path(__file__).parent / "81f649f.json").read_text())["defaults"]
    of_run = dict(scoring="paper", iterations=1000)
    options = of_run, of_run | dict(draws=1)
    flags = "--scoring paper --draws 1 --iterations 1000 --set initial_trail=plan"
    assert observe.defaults(*options, flags, observe.as_first_released) == released
    assert not [name for name, bits in observe.defaults().items() if bits == released[name]]


def upgraded(name, **settings):
    """Make an algorithm as the upgrade steps of version 2.0.0 say."""
    make = observe.with_defaults if name == "ACS" else observe.as_first_released
    return make(name, **settings)


@pytest.mark.filterwarnings("ignore:The budgets are unequal")
def test_the_upgrade_steps_give_the_bits_of_2b34887():
    released = json.loads((Path(__file__).parent / "2b34887.json").read_text())
    assert UPGRADE_FLAGS in (ROOT / "CHANGELOG.md").read_text("utf-8")
    assert observe.colonies(UPGRADE_FLAGS, upgraded) == released["colonies"]
    defaults = observe.defaults(flags="--set initial_trail=plan", make=upgraded)
    assert defaults == released["defaults"]
    unchanged = {
        key for key, bits in observe.colonies().items() if bits == released["colonies"][key]
    }
    assert unchanged == {
        *(f"{name}, {scoring}" for name in ("ACS", "PACO") for scoring in ("evaluated", "paper")),
        *(f"{name}, evaluated" for name in ("MMAS", "MultiMMAS")),
    }


def test_seeded_runs_keep_their_bits(released):
    assert {label: now("runs")[label] for label in released["runs"]} == released["runs"]


@pytest.mark.parametrize(
    ("name", "algorithm", "at_81f649f"),
    [
        ("vrp72", dvrp.MemeticMIACO(ants=10, initial_trail="plan"), 254.23941791723288),
        ("vrp72", dvrp.ACS(), 284.5254016830875),
        ("vrp135", dvrp.ACS(evaporation=0.1), 1361.63780034409),
    ],
)
def test_so_do_longer_ones_among_many_equal_costs(name, algorithm, at_81f649f):
    result = dvrp.run(name, dvrp.Traffic.cyclic, algorithm, 20, 300, magnitude=0.1, scoring="paper")
    assert result.offline_performance == at_81f649f
