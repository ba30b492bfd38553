"""Other ways to read the paper. A reading is a dict, and `|` combines two."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from dvrp import EIACO, MEACO, Comparison, Traffic, compare, load
from dvrp.colony.parameters import BUDGET, AntColony
from study.replication.runs import MAIN

Reading = dict[str, Any]

FRAMEWORK = ("RIACO", "MEACO", "MIACO")
UNROUNDED: Reading = {"rounding": "none"}
WEAK_TRAILS: Reading = {"initial_trail": "1/n", "only": FRAMEWORK}
NO_MEMORY: Reading = {"memory": False}
NO_RETURN: Reading = {"traffic": Traffic.random}
ONE_R: Reading = {"one_factor": True}
DEFAULT, BLIND_ACS = "default", "ACS: no pheromone (a control)"
READINGS: dict[str, Reading] = {
    DEFAULT: {},
    "unrounded distances": UNROUNDED,
    "traffic the same both ways": {"symmetric": True},
    "uniform traffic states": {"levels": ("normal",) * 4},
    "one R per state": ONE_R,
    "states never return": NO_RETURN,
    "20 nearest candidates": {"candidates": 20},
    "the depot is a candidate": {"returns": "any_time"},
    "deposits on both directions": {"deposit": "both"},
    "ACS: smaller first trail": {"initial_trail": "per_customer", "only": ["ACS"]},
    "ACS: iteration's best deposits": {"reinforce": "iteration"},
    "ACS: keeps its best ant": {"reinforce": "ever"},
    BLIND_ACS: {"alpha": 0, "only": ["ACS"]},
    "first trail 1/n, except in ACS": WEAK_TRAILS,
    "no long-term memory": NO_MEMORY,
    "immigrants and memory score": {"score_all": True},
    "MEACO: memory always deposits": {"memory_deposits": "always"},
    "MIACO: swap immigrants": {"mutation": "swap"},
    "candidates, both directions, swaps": {"candidates": 20, "deposit": "both", "mutation": "swap"},
}


def algorithms(reading: Reading) -> dict[str, AntColony]:
    """Give each option to the algorithms with such a parameter, among any that `only` lists."""
    found: dict[str, AntColony] = dict(MAIN)
    if not reading.get("memory", True):
        found |= {"MEACO": MEACO(ants=BUDGET, memory_size=0), "MIACO": EIACO()}
    for name in reading.get("only", MAIN):
        options = {key: value for key, value in reading.items() if hasattr(found[name], key)}
        found[name] = replace(found[name], **options)
    return found


def compare_under(
    reading: Reading, instances: Sequence[str], names: Sequence[str] = tuple(MAIN), **options: Any
) -> Comparison:
    jams = {key: reading[key] for key in reading.keys() & {"symmetric", "levels", "one_factor"}}
    with warnings.catch_warnings():
        if reading.get("score_all"):  # to cost the immigrants too is what this reading means
            warnings.filterwarnings("ignore", "The budgets are unequal")
        return compare(
            [load(instance, rounding=reading.get("rounding")) for instance in instances],
            {name: algorithm for name, algorithm in algorithms(reading).items() if name in names},
            traffic=partial(reading.get("traffic", Traffic.cyclic), **jams),
            **options,
        )


def run_each(
    readings: dict[str, Reading], instances: Sequence[str], **options: Any
) -> pd.DataFrame:
    frames = [
        compare_under(reading, instances, **options).runs.assign(reading=name)
        for name, reading in readings.items()
    ]
    return pd.concat(frames, ignore_index=True)
