"""`dvrp.Comparison`: the results of `compare`, with the methods to keep them and add to them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp._base.messages import warn_caller
from dvrp.experiment.arguments import Algorithms, check_distinct
from dvrp.experiment.caveats import faults
from dvrp.experiment.comparison_file import read_comparison, write_comparison
from dvrp.experiment.merging import merged
from dvrp.experiment.rerunning import fill_own_curves, further_experiment
from dvrp.experiment.results import Results, selected
from dvrp.experiment.runner import OPTIONS, run_experiment


class Comparison(Results):
    """The runs of `compare`. `dvrp.report` makes tables and figures of them.

    Attributes:
        runs: A row per run, with its instance, frequency, magnitude, algorithm, draw, run, seed,
            iterations, the measures of `Result`, and the settings of any `sweep`.
        best_costs: `Result.best_costs`, with a row per run. For the runs of a `suite`, and most
            that a notebook reuses, it is NaN until `report.dynamics` needs it.
        diversity: The colony's diversity in the same shape, if it was measured.
        logs: What algorithms gave to `Environment.log`, by name and in the same shape.
        effort: Each run's steps, evaluations and processor_seconds, and under `seconds` its share
            of late_periods. Times do not repeat exactly, so they are kept apart from `runs`.
        design: How it was made: the scoring, each algorithm's parameters, each case's traffic.
    """

    def save(self, folder: PathLike) -> None:
        """Write it into `folder`, whole or not at all.

        It replaces any comparison there, with the tables and figures that were saved with that.
        """
        fill_own_curves(self)
        write_comparison(self, folder, outputs={})

    @classmethod
    def load(cls, folder: PathLike) -> "Comparison":
        """Open the `folder` that `save`, `report.save` or `dvrp compare` wrote."""
        return cls(**vars(read_comparison(Path(folder))))

    def merge(self, other: "Comparison") -> "Comparison":
        """Add the algorithms, traffic samples, instances or cases of an `other` comparison.

        The result is what one larger call of `compare` gives. So both need the same rules and kind
        of traffic, and every algorithm must end up with every case and sample.
        """
        check_comparison(other)
        return as_comparison(merged(self, other))

    def extend(self, algorithms: Algorithms, **options: Any) -> "Comparison":
        """Run more `algorithms` on the same design, and return the larger comparison.

        They and the `options` are as in `compare`: `cache`, `workers`, `scheduler` and `progress`.
        """
        for name in options:
            checks.one_of("an option of extend", name, OPTIONS)
        further = run_experiment(further_experiment(self, algorithms), **options)
        return as_comparison(merged(self, further))

    def select(self, labels: Iterable[str]) -> "Comparison":
        """Return a comparison of just the algorithms with these `labels`, in this order."""
        known = list(self.runs.algorithm.unique())
        chosen = [checks.one_of("each label", label, known) for label in checks.as_list(labels)]
        check_distinct("labels", chosen)
        return Comparison(**vars(selected(self, chosen)))

    def __repr__(self) -> str:
        return f"<Comparison of {len(self.runs)} runs>"


def as_comparison(results: Results) -> Comparison:
    """Hand new results to the user, with a warning for anything that makes them unfair."""
    assert results.design is not None
    for sentence in faults(results, results.design):
        warn_caller(sentence)
    return Comparison(**vars(results))


def check_comparison(given: object) -> None:
    """Raise unless a user's argument is a `Comparison`."""
    if not isinstance(given, Comparison):
        raise ValueError(f"what dvrp.compare returns is needed, not a {type(given).__name__}")
