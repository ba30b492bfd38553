"""Ant colonies with memory-based immigrants for vehicle routing under cyclic traffic.

A replication of Mavrovouniotis and Yang (IEEE CEC 2012). The names in `__all__` are the public
interface; the submodules are not.
"""

# ruff: noqa: F401
from importlib import import_module
from typing import TYPE_CHECKING, Any

from dvrp import rivals
from dvrp._base import (
    docstrings,
    loaded,  # now, so that any later edit of our files is noticed
)

if TYPE_CHECKING:
    from dvrp import report
    from dvrp.colony.parameters import ACS, MEACO, MIACO, RIACO
    from dvrp.experiment.comparing import compare
    from dvrp.experiment.comparison import Comparison
    from dvrp.experiment.environment import Environment
    from dvrp.experiment.measures import Result
    from dvrp.experiment.protocol import Algorithm
    from dvrp.experiment.running import run
    from dvrp.files.exported import load_traffic
    from dvrp.files.loading import load, load_costs
    from dvrp.planner.planner import Planner
    from dvrp.problem.instance import Instance
    from dvrp.problem.plan import Plan
    from dvrp.problem.traffic.traffic import Traffic

__version__ = "1.0.0"

# Imported on first use, so that `import dvrp` does not wait for numba or pandas.
_HOMES = {
    "problem.instance": ["Instance"],
    "problem.plan": ["Plan"],
    "problem.traffic.traffic": ["Traffic"],
    "colony.parameters": ["ACS", "MEACO", "MIACO", "RIACO"],
    "files.loading": ["load", "load_costs"],
    "experiment.comparison": ["Comparison"],
    "experiment.comparing": ["compare"],
    "files.exported": ["load_traffic"],
    "experiment.measures": ["Result"],
    "experiment.environment": ["Environment"],
    "experiment.protocol": ["Algorithm"],
    "experiment.running": ["run"],
    "planner.planner": ["Planner"],
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names}
_HOME_OF |= {name: f"rivals.{file}" for name, file in rivals.FILES.items()}
__all__ = sorted(["report", *_HOME_OF])


def __getattr__(name: str) -> Any:
    if name == "report":
        return import_module("dvrp.report")
    if name in _HOME_OF:
        thing = getattr(import_module(f"dvrp.{_HOME_OF[name]}"), name)
        if _HOME_OF[name].startswith(("colony.", "rivals.")):
            docstrings.complete(thing, import_module("dvrp.colony.parameters").MIACO)
        return thing
    raise AttributeError(f"module 'dvrp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
