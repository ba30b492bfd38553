"""One run of one algorithm through changing traffic, scored by Eq. (8). It checks no input."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import pairwise
from time import process_time

from dvrp._base.jit import refuse_patched_kernels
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
    """The arguments of `dvrp.run`."""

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
        return not type(self.algorithm).__module__.startswith("dvrp.")

    def __str__(self) -> str:
        case = f"{self.instance.name}, f = {self.frequency}"
        return f"{name_of(self.algorithm)} ({case}, seed {self.seed})"


def simulate(run: Run, progress: Callable[[int], object] | None = None) -> Result:
    refuse_patched_kernels()
    with seeded_globals(run.seed) if run.has_users_code else nullcontext():
        return _simulate(run, progress)


def _simulate(run: Run, progress: Callable[[int], object] | None) -> Result:
    instance, algorithm, model = run.instance, run.algorithm, run.traffic.model
    stepper: Stepper
    if isinstance(algorithm, Algorithm):
        ants = AntColony()
        view = TrafficView(instance, run.traffic, ants, run.seed)
        stepper = ProtocolStepper(algorithm, instance, run.seed)
    else:
        ants = algorithm
        view = TrafficView(instance, run.traffic, ants, run.seed)
        stepper = ColonyStepper(ants, view.world(0), run.seed)
    measured = ants.ants if run.diversity else 0
    kept = run.iterations if run.seconds is None else 1
    score = Score.new(kept, instance.nodes, measured, run.scoring == "evaluated")
    clock: StepCounter | WallClock = StepCounter(stepper, score)
    if run.seconds is not None:
        clock = WallClock(stepper, score, run.iterations, run.seconds / run.frequency)

    plans = []
    states = []
    processor_seconds = 0.0
    changes = model.changes(run.frequency, run.iterations)
    periods = pairwise([0, *changes, run.iterations])
    for (start, stop), state in zip(periods, model.schedule(), strict=False):
        stretches = view.stretches(state, *clock.steps(start, stop))
        first = next(stretches)
        if start == 0:
            stepper.start(score, first)  # before any clock runs, since it may load code
        began = process_time()
        clock.run_period(first, stretches, start, stop)
        processor_seconds += process_time() - began
        stepper.end_period()
        del first, stretches  # or a large instance would hold two states' tables at once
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
        _other_costs=score.other_costs if run.seconds is None else None,
    )
