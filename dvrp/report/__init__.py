"""Tables and figures for any `dvrp.Comparison`. The names in `__all__` are public."""

from pathlib import Path

from dvrp._base.atomic import PathLike
from dvrp.experiment.comparison import Comparison, check_comparison, effort_of
from dvrp.report.curves import dynamics, sensitivity
from dvrp.report.differences import effects, effects_table, forest
from dvrp.report.paper_tables import table1, table2
from dvrp.report.ranks import critical_difference, ranking
from dvrp.report.results import write_runs
from dvrp.report.spent import effort
from dvrp.report.style import save_figure
from dvrp.report.table import Table, interval

__all__ = [
    "Table",
    "critical_difference",
    "dynamics",
    "effects",
    "effects_table",
    "effort",
    "forest",
    "interval",
    "ranking",
    "save",
    "sensitivity",
    "table1",
    "table2",
]


def save(comparison: Comparison, folder: PathLike, *, correction: str | None = None) -> None:
    """Write runs.csv, Tables I and II, the ranking, the effort and the figures into a folder.

    It also saves the comparison itself there, for `Comparison.load`.

    Parameters
    ----------
    comparison
        What `dvrp.compare` returns.
    folder
        It is made if it is missing.
    correction
        As for `table2`.

    Raises
    ------
    ValueError
        If it is no comparison, or the folder is a file.
    """
    check_comparison(comparison)
    folder = Path(folder)
    comparison.save(folder)
    write_runs(folder / "runs.csv", comparison.runs)
    table1(comparison).save(folder / "table1")
    table2(comparison, correction=correction).save(folder / "table2")
    ranking(comparison).save(folder / "ranking")
    if effort_of(comparison) is not None:
        effort(comparison).save(folder / "effort")
    save_figure(critical_difference(comparison), folder / "critical_difference")
    for frequency in comparison.runs.frequency.unique():
        figure = dynamics(comparison, frequency, iterations=50 * frequency)
        save_figure(figure, folder / f"dynamics_f{frequency}")
