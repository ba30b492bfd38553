"""Each algorithm checks its own settings, and every one of them takes effect."""

from dataclasses import dataclass, fields
from typing import get_args

import numpy as np
import pytest

import dvrp
from dvrp.cli.arguments import NAMES

SETTINGS = [(name, setting) for name in NAMES for setting in fields(getattr(dvrp, name))]
IDS = [f"{name}.{setting.name}" for name, setting in SETTINGS]


@pytest.mark.parametrize(("name", "setting"), SETTINGS, ids=IDS)
def test_every_setting_is_checked(name, setting):
    for bad in "misspelt", -1, [1]:
        with pytest.raises(ValueError, match=f"^{setting.name}"):
            getattr(dvrp, name)(**{setting.name: bad})


def another_value(setting):
    if isinstance(setting.default, bool):
        return not setting.default
    if isinstance(setting.default, str):
        return next(word for word in get_args(setting.type) if word != setting.default)
    if setting.default is None:
        return 3
    return setting.default - 1 if isinstance(setting.default, int) else setting.default * 1.1


@pytest.mark.parametrize(("name", "setting"), SETTINGS, ids=IDS)
def test_every_setting_takes_effect(name, setting, vrp45, traffic):
    # One step away, these two could do the same: a count is rounded, and a memory may not fill.
    chosen = {"replacement_rate": 0.6, "memory_size": 2, "initial_trail": 0.003}
    value = chosen.get(setting.name) or another_value(setting)
    kind = getattr(dvrp, name)
    usual, other = (
        dvrp.run(vrp45, traffic, algorithm, 10, 120, scoring="paper").best_costs
        for algorithm in (kind(), kind(**{setting.name: value}))
    )
    if setting.name == "score_all" and not hasattr(kind, "memory_size"):
        assert (other <= usual).all()  # an immigrant seldom beats the ants
    else:
        assert not np.array_equal(usual, other)


def test_a_subclass_keeps_the_checks_and_may_add_fields():
    @dataclass(frozen=True, kw_only=True)
    class Mine(dvrp.MIACO):
        beta: float = 2
        note: object = None

    assert repr(Mine(note=[]).beta) == "2.0"
    with pytest.raises(ValueError, match="beta"):
        Mine(beta=-1)
