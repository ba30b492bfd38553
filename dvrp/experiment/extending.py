"""`Comparison.extend`: repeating an earlier comparison's design with other algorithms."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache

from dvrp._base.messages import error_prefix
from dvrp.experiment.arguments import Algorithms, Experiment, by_label
from dvrp.experiment.design import Design, case_key, describe_algorithm, describe_case
from dvrp.experiment.merging import check_same
from dvrp.experiment.results import Results, complete_design
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.traffic import Traffic, draw_traffic
from dvrp.running import as_instance


def _made_again(case: Design, load: Callable[[str], Instance]) -> tuple[Instance, Traffic]:
    """Load the benchmark and draw the traffic that a saved case describes."""
    key = name, m, draw = case_key(case)
    with suppress(ValueError):
        instance = load(name)
        traffic = draw_traffic(case["traffic"]["kind"], case["traffic"]["order"], instance, m, draw)
        if describe_case(key, instance, traffic) == case:
            return instance, traffic
    raise ValueError("its folder holds no instance or traffic of your own: use compare and merge")


def further_experiment(earlier: Results, algorithms: Algorithms) -> Experiment:
    """Make the experiment that repeats an `earlier` comparison with other `algorithms`.

    A label that it has already must stand for the same algorithm. That is checked before any run.
    """
    labelled = by_label(algorithms)
    with error_prefix("this comparison cannot be extended"):
        design = complete_design(earlier)
        for label, algorithm in labelled.items():
            check_same(label, design["algorithms"].get(label), describe_algorithm(algorithm))
        load = cache(as_instance)
        cases = {
            case_key(case): earlier._cases.get(case_key(case)) or _made_again(case, load)
            for case in design["cases"]
        }
    return Experiment(design, cases, labelled)
