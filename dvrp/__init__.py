"""Ant colonies with memory-based immigrants for vehicle routing under cyclic traffic.

A replication of Mavrovouniotis and Yang (IEEE CEC 2012). The names in `__all__` are the public
interface; the submodules are not. Bad input raises a `ValueError` that names the cause.
"""

import lazy_loader

from dvrp import extension, rivals
from dvrp._base import source  # noqa: F401 (now, so that any later edit of our files is noticed)

__version__ = "2.0.0"

# The public names, by module. Each is imported on first use, so that `import dvrp` does not wait
# for numba or pandas.
_NAMES = {
    "problem.instance": ["Instance"],
    "problem.plan": ["Plan"],
    "problem.traffic.traffic": ["Traffic"],
    "colony.parameters": ["ACS", "RIACO", "MEACO", "MIACO"],
    **{f"rivals.{file}": [name] for name, file in rivals.FILES.items()},
    "loading": ["load", "load_costs", "load_traffic"],
    "formats.measured": ["los_angeles"],
    "running": ["run"],
    "simulation.measures": ["Result"],
    "simulation.protocol.algorithm": ["Algorithm"],
    "simulation.protocol.environment": ["Environment"],
    "experiment.compare": ["compare"],
    "experiment.comparison": ["Comparison"],
    "experiment.sweep": ["sweep"],
    "experiment.tune": ["tune"],
    "suites": ["suite"],
    "extension": ["Planner", "Replanner"] if extension.IS_INSTALLED else [],
}
__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, ["report"], _NAMES)
