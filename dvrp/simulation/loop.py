"""The loop over a run's periods. It checks no input: `dvrp.run` and `dvrp.compare` have done so."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import pairwise
from time import process_time

from dvrp._base.jit import refuse_patched_kernels
from dvrp._base.source import is_ours
from dvrp.colony.parameters import AntColony
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.traffic import Traffic
from dvrp.simulation.clocks import StepCounter, Stepper, WallClock
from dvrp.simulation.colony_loop import ColonyStepper
from dvrp.simulation.measures import Result
from dvrp.simulation.protocol.algorithm import Algorithm, ProtocolStepper, name_of
from dvrp.simulation.protocol.global_random import seeded_globals
from dvrp.simulation.score import Score
from dvrp.simulation.traffic_view import TrafficView


@dataclass(frozen=True)
class Run:
    """All that decides one run: the checked arguments of `dvrp.run`."""

    instance: Instance
    traffic: Traffic
    algorithm: AntColony | Algorithm
    frequency: int
    iterations: int
    seed: int
    diversity: bool
    scoring: str = "evaluated"
    seconds: float | None = None

    @property
    def has_users_code(self) -> bool:
        """Whether the algorithm's class is a user's, which we cannot assume to behave."""
        return not is_ours(type(self.algorithm).__module__)

    def __str__(self) -> str:
        case = f"{self.instance.name}, f = {self.frequency}"
        return f"{name_of(self.algorithm)} ({case}, seed {self.seed})"


def simulate(run: Run, progress: Callable[[int], object] | None = None) -> Result:
    """Make a run. `progress` is called after each period, with the number of its iterations."""
    refuse_patched_kernels()
    with seeded_globals(run.seed) if run.has_users_code else nullcontext():
        return _simulate(run, progress)


def _simulate(run: Run, progress: Callable[[int], object] | None) -> Result:
    """Set up a stepper, a score and a clock, and take them through each period in turn."""
    instance, algorithm, model = run.instance, run.algorithm, run.traffic.model
    stepper: Stepper
    # An algorithm on the protocol is shown the traffic as ants with the default settings see it.
    settings = AntColony() if isinstance(algorithm, Algorithm) else algorithm
    view = TrafficView(instance, run.traffic, settings, run.seed)
    if isinstance(algorithm, Algorithm):
        stepper = ProtocolStepper(algorithm, instance, run.seed)
    else:
        stepper = ColonyStepper(settings, view.world(0), run.seed)
    score = Score.new(
        run.iterations if run.seconds is None else 1,
        instance.nodes,
        ants=settings.ants if run.diversity else 0,
        every_plan=run.scoring == "evaluated",
    )
    clock: StepCounter | WallClock = StepCounter(stepper, score)
    if run.seconds is not None:
        clock = WallClock(stepper, score, run.iterations, run.seconds / run.frequency)

    plans = []
    states = []
    processor_seconds = 0.0
    changes = model.changes(run.frequency, run.iterations)
    periods = pairwise([0, *changes, run.iterations])
    for (start, stop), state in zip(periods, model.schedule(), strict=False):
        later = view.conditions_in(state, *clock.steps(start, stop))
        first = next(later)
        if start == 0:
            stepper.start(score, first)  # before any clock runs, since it may load code
        began = process_time()
        clock.run_period(first, later, start, stop)
        processor_seconds += process_time() - began
        stepper.end_period()
        del first, later  # or a large instance would hold two states' tables at once
        plans.append(score.end_period())
        states.append(state)
        if progress:
            progress(stop - start)
    effort = stepper.effort()._replace(
        processor_seconds=processor_seconds, late_periods=clock.late_share()
    )
    return Result(
        clock.best_costs,
        plans,
        states,
        run.frequency,
        diversity=score.diversity if run.diversity else None,
        changes=changes,
        optimum=model.states.optimum(instance),
        logs=clock.logs,
        effort=effort,
        algorithm=stepper.algorithm,
        traffic=run.traffic,
        _other_costs=score.other_costs if run.seconds is None else None,
    )
