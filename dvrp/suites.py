"""`dvrp.suite`: named comparisons whose runs come with the package, in `data/`."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from dvrp._base import checks
from dvrp.colony.parameters import PAPER
from dvrp.experiment.compare import compare
from dvrp.experiment.comparison import Comparison
from dvrp.experiment.store.store import as_store
from dvrp.rivals.eiaco import EIACO
from dvrp.rivals.mmas import MMAS
from dvrp.rivals.multi_mmas import MultiMMAS
from dvrp.rivals.paco import PACO
from dvrp.rivals.restart import Restart

FOLDER = Path(__file__).parent / "data"
# Papers cite these by name and version, so their runs change only with the major version.
SUITES: dict[str, dict[str, Any]] = {
    "cec2012": {
        "instances": ["vrp45", "vrp72", "vrp135"],
        "algorithms": [*PAPER, EIACO(), Restart(), MMAS(), PACO(), MultiMMAS()],
    }
}


def suite(name: str, **changes: Any) -> Comparison:
    """Open the stored runs of our algorithms, to `extend` with yours.

    Args:
        name: "cec2012" has our nine algorithms with 50 evaluations an iteration, on the paper's
            24 cases. Each has 30 samples of the traffic, and every evaluated plan counts.
        changes: Arguments of `compare`, for a part of it; its algorithms go by their names too.
            A run that it lacks is computed.

    Example:
        >>> dvrp.suite("cec2012", instances="vrp45", algorithms=["ACS", "MIACO"])
        <Comparison of 480 runs>
    """
    design = SUITES[checks.one_of("suite", name, SUITES)] | changes
    stored = {one.name: one for one in SUITES[name]["algorithms"]}
    if not isinstance(design["algorithms"], Mapping):
        design["algorithms"] = [
            stored[checks.one_of("each name", one, stored)] if isinstance(one, str) else one
            for one in checks.as_list(design["algorithms"])
        ]
    design["cache"] = as_store(design.get("cache"), curves=False, published=FOLDER)
    return replace(compare(**design), _algorithms={})  # so that saving computes no curves
