"""Ant colonies with memory-based immigrants for vehicle routing under cyclic traffic.

A replication of Mavrovouniotis and Yang (IEEE CEC 2012). The names in `__all__` are the public
interface; the submodules are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from . import report
    from .algorithms import ACS, EIACO, MEACO, MIACO, RIACO, Restart
    from .custom import Algorithm, Environment
    from .experiments.comparison import Comparison, compare
    from .instance import Instance
    from .loading import load, load_costs
    from .plan import Plan
    from .planner import Planner
    from .simulation import Result, run
    from .traffic import Traffic

__version__ = "1.0.0"
__all__ = [
    "ACS", "EIACO", "MEACO", "MIACO", "RIACO", "Algorithm", "Comparison", "Environment",
    "Instance", "Plan", "Planner", "Restart", "Result", "Traffic", "compare", "load",
    "load_costs", "report", "run",
]  # fmt: skip

# Imported on first use, so that `import dvrp` does not wait for numba or pandas.
_HOMES = {
    "algorithms": ("ACS", "EIACO", "MEACO", "MIACO", "RIACO", "Restart"),
    "custom": ("Algorithm", "Environment"),
    "experiments.comparison": ("Comparison", "compare"),
    "instance": ("Instance",),
    "loading": ("load", "load_costs"),
    "plan": ("Plan",),
    "planner": ("Planner",),
    "simulation": ("Result", "run"),
    "traffic": ("Traffic",),
}


def __getattr__(name: str) -> object:
    if name == "report":
        return import_module(".report", __name__)
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module 'dvrp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
