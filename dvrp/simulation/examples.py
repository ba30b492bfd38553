"""Tiny arguments of the right types, for which `unchecked` compiles the kernels.

Every world and every colony has the same types, whatever its size and its settings. So all
algorithms share one compiled loop. tests/base/test_compilation.py checks that.
"""

import numpy as np

from dvrp._base.checks import frozen
from dvrp.colony.parameters import MIACO
from dvrp.colony.state import Colony
from dvrp.colony.world import HeuristicSettings, World
from dvrp.problem.plan_arrays import Cargo
from dvrp.simulation.score import Conditions, Score

PATH = frozen(np.zeros(1, np.uint16))
SEEN = np.zeros(2, np.int8)


def examples() -> tuple[World, Colony, Score, Conditions]:
    """Make one of each, for a depot and one customer."""
    world = World.of(np.ones((2, 2)), Cargo(np.zeros(2), 1.0), HeuristicSettings(1.0))
    return world, Colony.new(MIACO(), world, 0), Score.new(1, 2), Conditions.of(world, 0, 1)
