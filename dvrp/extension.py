"""The one door from `dvrp` to the route planner, which is the package `dvrp_fleet`.

The planner builds on `dvrp`, and the paper needs nothing of it. Any name that is read from this
module, such as `extension.Planner`, is taken from the planner's package, which is imported then
and not before. `dvrp_fleet/__init__.py` lists the names that come through here.
"""

from importlib import import_module
from pathlib import Path
from typing import Any

PACKAGE = "dvrp_fleet"
FOLDER = Path(__file__).parents[1] / PACKAGE
IS_INSTALLED = FOLDER.exists()


def __getattr__(name: str) -> Any:
    if name.startswith("_"):  # tools ask every module for such names
        raise AttributeError(name)
    if not IS_INSTALLED:
        raise ValueError(f"this needs the planner, but its package {PACKAGE} is missing")
    return getattr(import_module(PACKAGE), name)
