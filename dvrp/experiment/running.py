"""One run, as users ask for it."""

from collections.abc import Callable

from tqdm import tqdm

from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp._base.terminal import progress_stream
from dvrp._base.users_code import short_tracebacks
from dvrp.colony.parameters import AntColony
from dvrp.experiment.arguments import (
    TrafficKind,
    as_instance,
    as_progress,
    as_traffic,
    checked_rules,
)
from dvrp.experiment.measures import Result
from dvrp.experiment.protocol import Algorithm, check_algorithm
from dvrp.experiment.simulation import Run, compile_for, simulate
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.traffic import Traffic


@short_tracebacks
def run(
    instance: Instance | PathLike,
    traffic: Traffic | TrafficKind,
    algorithm: AntColony | Algorithm,
    frequency: int = 100,
    iterations: int | None = None,
    seed: int = 0,
    *,
    magnitude: float | None = None,
    scoring: str = "evaluated",
    seconds: float | None = None,
    diversity: bool = False,
    progress: bool | Callable[[int], object] | None = None,
) -> Result:
    """Run an algorithm once. Without `seconds`, the same arguments give the same bits.

    Parameters
    ----------
    instance
        An instance, or what `dvrp.load` takes.
    traffic
        The traffic, or a function such as `Traffic.cyclic`. That gets the instance, `magnitude`
        and `seed`.
    algorithm
        A parameter set such as `dvrp.MIACO()`, or an object that follows `dvrp.Algorithm`.
    frequency
        f: the traffic changes every so many iterations.
    iterations
        G of Eq. (8). The default is the paper's 1,000, or more if it takes more to meet each
        state of the traffic twice.
    seed
        Of the algorithm's random numbers, and of any noise.
    magnitude
        m, if `traffic` is a function. The default is 0.25.
    scoring
        Which plans count towards P*. Under "evaluated", every plan that an algorithm evaluates
        does. By the rule of the "paper", remembered plans do not.
    seconds
        The wall time of a period. The algorithm then makes as many steps as fit, and an iteration
        is one of f even moments at which P* is read.
    diversity
        Whether to measure the colony's diversity too, which is slower.
    progress
        True for a bar, or a function to call with the number of iterations just done.

    Returns
    -------
    Result
        P* over time, each period's best plan, and the measures.

    Raises
    ------
    ValueError
        If an argument is wrong, or the algorithm breaks the protocol.

    Examples
    --------
    >>> result = dvrp.run("vrp45", dvrp.Traffic.cyclic, dvrp.MIACO(), frequency=10, iterations=200)
    >>> round(result.offline_performance), len(result.plans)
    (881, 20)
    """
    instance = as_instance(instance)
    seed = checks.whole("seed", seed, 0)
    if magnitude is not None and not callable(traffic):
        raise ValueError(
            "magnitude is for a function such as Traffic.cyclic: a Traffic has its own"
        )
    traffic = as_traffic(traffic, instance, 0.25 if magnitude is None else magnitude, seed)
    iterations = traffic.model.length(frequency, iterations)
    check_algorithm(algorithm)
    rules = checked_rules(scoring, seconds, bool(diversity))
    length = int(frequency), iterations
    wanted = Run(instance, traffic, algorithm, *length, seed, bool(diversity), *rules)
    progress = as_progress(progress)
    if callable(progress):
        return simulate(wanted, progress)
    stream = progress_stream()
    if not progress or not stream:
        return simulate(wanted)
    compile_for([algorithm])  # before the bar appears
    with tqdm(total=wanted.iterations, file=stream, leave=False) as bar:
        return simulate(wanted, bar.update)
