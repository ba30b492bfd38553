"""`dvrp.tune`: choosing the best variant of an algorithm, on traffic that no comparison meets."""

from typing import Any

import numpy as np
import pandas as pd

from dvrp._base.messages import say, warn_caller
from dvrp.colony.parameters import BUDGET
from dvrp.experiment.arguments import TUNING_DRAWS, Algorithms, Instances, design_experiment
from dvrp.experiment.compare import compare
from dvrp.experiment.comparison import Comparison, as_comparison
from dvrp.experiment.results import complete_design
from dvrp.experiment.runner import OPTIONS, run_experiment


def _within_budget(comparison: Comparison) -> pd.DataFrame:
    """Return the runs of the variants that may win. None may do so by making more evaluations."""
    design, runs = complete_design(comparison), comparison.runs
    budgets = {label: one["budget"] for label, one in design["algorithms"].items()}
    allowed = max(BUDGET, min(budgets.values()))
    over = [label for label, budget in budgets.items() if budget > allowed]
    if not over or design["seconds"] is not None:
        return runs
    warn_caller(
        f"tune leaves out what makes over {allowed} evaluations an iteration: {'; '.join(over)}. "
        "Give those fewer ants, or let all compete at equal time with seconds=."
    )
    return runs[~runs.algorithm.isin(over)]


def tune(instances: Instances, variants: Algorithms, **design: Any) -> Any:
    """Return the best of the variants, chosen on samples of the traffic that no comparison uses.

    The best has the lowest geometric mean of its offline performance, over all cases and runs.
    Of equals, it is the first. Without `seconds`, a variant cannot win if it makes more evaluations
    than both the budget of 50 and the most frugal variant.

    Args:
        instances: As in `compare`.
        variants: What `sweep` gives, or any other list or dict of algorithms.
        design: Any further arguments of `compare`, such as `runs` and `cache`.

    Example:
        >>> design = dict(frequencies=[10], magnitudes=[0.25], runs=3, iterations=50)
        >>> dvrp.tune("vrp45", dvrp.sweep(dvrp.MIACO, beta=[0, 5]), **design).beta
        5.0
    """
    arguments = dict(compare.__kwdefaults__ or {}, **design)
    options = {name: arguments.pop(name) for name in OPTIONS}
    experiment = design_experiment(instances, variants, first_draw=TUNING_DRAWS, **arguments)
    runs = _within_budget(as_comparison(run_experiment(experiment, **options)))
    costs = np.log(runs.offline_performance).groupby(runs.algorithm, sort=False).mean()
    label = costs.idxmin()
    say(f"the best of {len(costs)} variants is {label}")
    return experiment.algorithms[label]
