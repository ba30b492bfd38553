"""`dvrp.compare`, the experiment of Section V: algorithms side by side, on the same traffic."""

from collections.abc import Callable, Iterable

from dvrp._base.atomic import PathLike
from dvrp.colony.parameters import PAPER
from dvrp.experiment.arguments import MAGNITUDES, Algorithms, Instances, design_experiment
from dvrp.experiment.comparison import Comparison, as_comparison
from dvrp.experiment.runner import run_experiment
from dvrp.experiment.store.store import Store
from dvrp.problem.traffic.traffic import Traffic
from dvrp.running import TrafficKind


def compare(
    instances: Instances,
    algorithms: Algorithms = PAPER,
    *,
    frequencies: Iterable[int] = (10, 100),
    magnitudes: Iterable[float] = MAGNITUDES,
    runs: int = 30,
    iterations: int | None = None,
    seed: int = 0,
    draws: int | None = None,
    traffic: Traffic | list[Traffic] | TrafficKind = Traffic.cyclic,
    scoring: str = "evaluated",
    seconds: float | None = None,
    diversity: bool = False,
    cache: PathLike | Store | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool | Callable[[int], object] | None = True,
) -> Comparison:
    """Run every algorithm on every case: each instance with each frequency f and magnitude m.

    A draw is one random sample of the traffic. The default cases are the paper's. For the rest of
    its design, pass ``scoring="paper", draws=1``.

    Args:
        instances: Instances, or what `load` takes.
        algorithms: A list of algorithms, or a dict of them by label, as `sweep` gives.
        frequencies: The values of f.
        magnitudes: The values of m.
        runs: The number of runs of each algorithm in each case, and on each of any `draws`.
        iterations: The length of a run. The default is as in `run`, for the case that needs most.
        seed: By default each run meets its own draw of the traffic, the same for all algorithms.
            The draws are numbered from 1,000 times this on. Run k on draw d has the seed
            10^6 d + k.
        draws: If given, so many draws are numbered from `seed` on, and each gets all the `runs`.
        traffic: As in `run`. A `Traffic` is one draw, and so is each in a list, such as one of
            measured days.
        scoring, seconds, diversity, progress: As in `run`.
        cache: A folder that keeps finished runs, or `Artifact.store(...)`; see docs/running.md.
        workers: How many local processes to use. The default is DVRP_WORKERS, or one per core.
        scheduler: The address of a Dask scheduler to use instead, or else DVRP_SCHEDULER.

    Example:
        >>> design = dict(frequencies=[10], magnitudes=[0.25], runs=5, iterations=200)
        >>> comparison = dvrp.compare("vrp45", [dvrp.ACS(), dvrp.MIACO()], **design)
        >>> comparison.runs.groupby("algorithm").offline_performance.mean().round().to_dict()
        {'ACS': 906.0, 'MIACO': 869.0}
    """
    experiment = design_experiment(
        instances,
        algorithms,
        frequencies=frequencies,
        magnitudes=magnitudes,
        runs=runs,
        iterations=iterations,
        seed=seed,
        draws=draws,
        traffic=traffic,
        scoring=scoring,
        seconds=seconds,
        diversity=diversity,
    )
    return as_comparison(run_experiment(experiment, cache, workers, scheduler, progress))
