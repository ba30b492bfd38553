"""Ant colonies with memory-based immigrants for vehicle routing under cyclic traffic.

A replication of Mavrovouniotis and Yang (IEEE CEC 2012). The names in `__all__` are the public
interface; the submodules are not. Bad input raises a `ValueError` that names the cause.
"""

# ruff: noqa: F401
from importlib import import_module
from typing import Any

from dvrp import rivals
from dvrp._base import source  # now, so that any later edit of our files is noticed

__version__ = "1.0.0"

# Imported on first use, so that `import dvrp` does not wait for numba or pandas.
_HOMES = {
    "Instance": "problem.instance",
    "Plan": "problem.plan",
    "Traffic": "problem.traffic.traffic",
    **dict.fromkeys(["ACS", "RIACO", "MEACO", "MIACO"], "colony.parameters"),
    **{name: f"rivals.{file}" for name, file in rivals.FILES.items()},
    "load": "loading",
    "load_costs": "loading",
    "load_traffic": "formats.exported",
    "run": "running",
    "Result": "simulation.measures",
    "Algorithm": "simulation.protocol.algorithm",
    "Environment": "simulation.protocol.environment",
    "compare": "experiment.compare",
    "Comparison": "experiment.comparison",
    "Planner": "fleet.planner",
}
__all__ = sorted(["report", *_HOMES])


def __getattr__(name: str) -> Any:
    if name == "report":
        return import_module("dvrp.report")
    if name in _HOMES:
        return getattr(import_module(f"dvrp.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'dvrp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
