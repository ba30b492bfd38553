"""From the arguments of `compare` to an `Experiment`: which algorithms meet which traffic."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp._base.messages import warn_caller
from dvrp.colony.parameters import AntColony
from dvrp.experiment.design import Cases, Design
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.model import ITERATIONS
from dvrp.problem.traffic.traffic import Traffic
from dvrp.running import TrafficKind, as_instance, as_traffic, checked_seconds
from dvrp.simulation.protocol.algorithm import Algorithm, check_algorithm, name_of
from dvrp.simulation.score import SCORINGS

MAGNITUDES = (0.1, 0.25, 0.5, 0.75)  # the paper's
DRAWS_PER_SEED = 1000  # where each run has its own draw, so that two seeds share none
MAX_SEED = 10**12
TUNING_DRAWS = 2 * MAX_SEED  # the first draw of `tune`, past all that a comparison can meet
MAX_RUNS = 10**6
MAX_VALUES = 10**9  # runs times iterations, 8 GB

Instances = Instance | PathLike | Iterable[Instance | PathLike]
Algorithms = Iterable[AntColony | Algorithm] | Mapping[str, AntColony | Algorithm]
Labelled = dict[str, AntColony | Algorithm]


class Experiment(NamedTuple):
    """All that decides the runs of a comparison. Each algorithm meets each case at each f."""

    shared: Design  # by all runs: scoring, seconds, frequencies, iterations, runs, diversity
    cases: Cases
    algorithms: Labelled


def check_distinct(name: str, values: list[Any], hint: str = "") -> None:
    """Refuse an empty list, and one in which a value comes twice."""
    if not values:
        raise ValueError(f"{name} must not be empty")
    value, count = Counter(values).most_common(1)[0]
    if count > 1:
        raise ValueError(f"{name} must be distinct, but {value!r} comes {count} times{hint}")


def by_label(algorithms: Algorithms) -> Labelled:
    """Check and label algorithms, which come as one, as a dict by label, or as a list of either."""
    pairs: list[tuple[str, Any]] = []
    for one in [algorithms] if isinstance(algorithms, Mapping) else checks.as_list(algorithms):
        if isinstance(one, Mapping) and not isinstance(one, Algorithm):
            pairs += [(key if isinstance(key, str) else str(key), one[key]) for key in one]
        else:
            pairs.append((name_of(one), one))
    for _, algorithm in pairs:
        check_algorithm(algorithm)
    check_distinct("algorithms", [label for label, _ in pairs], ": pass a dict to label them")
    return dict(pairs)


def check_size(runs: int, iterations: int) -> None:
    """Refuse a comparison whose curves would not fit into memory."""
    if runs > MAX_RUNS or runs * iterations > MAX_VALUES:
        raise ValueError(
            f"{runs:,} runs of {iterations:,} iterations are past the limit of {MAX_RUNS:,} runs "
            f"or {MAX_VALUES:,} iterations in all: split the comparison"
        )


def _own_magnitude(given: list[Traffic], magnitudes: object, draws: int | None) -> list[float]:
    """Check traffic that is already drawn, and return its one m in a list.

    A user may give another m as a label, but only to states of their own.
    """
    if not given or not all(isinstance(one, Traffic) for one in given):
        raise ValueError("a list of traffic must hold a Traffic for each draw")
    states = [one.model.states for one in given]
    own = float(np.median([one.magnitude for one in states]))
    is_default = isinstance(magnitudes, tuple) and magnitudes == MAGNITUDES
    wanted = [own] if is_default else checks.as_list(magnitudes)
    is_mislabelled = any(one.instance is not None and wanted != [one.magnitude] for one in states)
    if draws not in (None, len(given)) or len(wanted) > 1 or is_mislabelled:
        raise ValueError(
            f"each Traffic is one draw at one magnitude, here {own:g}: for more draws or others, "
            "pass a function such as Traffic.cyclic"
        )
    return wanted


def _depends_on_seed(
    kind: TrafficKind, instances: list[Instance], magnitudes: list[float], seed: int
) -> bool:
    """Tell whether the next seed gives other traffic. Measured states in a fixed order do not."""
    for instance, m in product(instances, magnitudes):
        first = as_traffic(kind, instance, m, seed)
        second = as_traffic(kind, instance, m, seed + 1)
        if first.model.describe() != second.model.describe():
            return True
    return False


def _draws_and_runs(
    seed: int, draws: int | None, runs: int, varies: Callable[[int], bool]
) -> tuple[range, int]:
    """Number the draws, and count the runs on each.

    Without a number of `draws`, each run gets its own. That is pointless if all seeds give the
    same traffic, and `varies(seed)` tells whether they do not.
    """
    spacing = max(runs, DRAWS_PER_SEED) if draws is None else 1
    seed = checks.whole("seed", seed, 0, MAX_SEED // spacing)
    first = seed * spacing
    if draws is None and varies(first):
        return range(first, first + runs), 1
    return range(seed, seed + (draws or 1)), runs


def design_experiment(
    instances: Instances,
    algorithms: Algorithms,
    *,
    frequencies: Iterable[int],
    magnitudes: Iterable[float],
    runs: int,
    iterations: int | None,
    seed: int,
    draws: int | None,
    traffic: Any,
    scoring: str,
    seconds: float | None,
    diversity: bool,
    first_draw: int = 0,
) -> Experiment:
    """Check the arguments of `compare`, which describes them, and draw the traffic of each case.

    `first_draw` is added to the number of each draw. So `tune` keeps clear of all comparisons.
    """
    loaded = list(map(as_instance, checks.as_list(instances)))
    check_distinct("instance names", [instance.name for instance in loaded])
    labelled = by_label(algorithms)
    runs = checks.whole("runs", runs, 1)
    if draws is not None:
        draws = checks.whole("draws", draws, 1)
    if iterations is not None:
        iterations = checks.whole("iterations", iterations, 1, checks.MAX_ITERATIONS)
    given = checks.as_list(traffic) if isinstance(traffic, Traffic | list | tuple) else None
    asked = magnitudes if given is None else _own_magnitude(given, magnitudes, draws)
    fs = [checks.whole("frequency (f)", f, 1) for f in checks.as_list(frequencies)]
    ms = [checks.number("magnitude (m)", m, 0, 1) for m in checks.as_list(asked)]
    check_distinct("frequencies", fs)
    check_distinct("magnitudes", ms)
    shared: Design = {
        "scoring": checks.one_of("scoring", scoring, SCORINGS),
        "seconds": checked_seconds(seconds, checks.flag("diversity", diversity)),
        "frequencies": fs,
    }

    varies = partial(_depends_on_seed, traffic, loaded, ms)
    if first_draw and (given or not varies(first_draw)):
        warn_caller("This traffic has no other samples, so a comparison on it favours the winner.")
    numbers, runs_on_each = _draws_and_runs(seed, len(given) if given else draws, runs, varies)
    total = math.prod(map(len, (loaded, labelled, fs, ms, numbers))) * runs_on_each
    check_size(total, iterations or ITERATIONS)  # before all that traffic is drawn

    sources = enumerate(given or [traffic] * len(numbers), first_draw + numbers.start)
    cases: Cases = {}
    for instance, m, (draw, source) in product(loaded, ms, sources):
        cases[instance.name, m, draw] = instance, as_traffic(source, instance, m, draw)
    shared["iterations"] = max(
        one.model.length(f, iterations) for _, one in cases.values() for f in fs
    )
    shared["runs"] = runs_on_each
    shared["diversity"] = bool(diversity)
    return Experiment(shared, cases, labelled)
