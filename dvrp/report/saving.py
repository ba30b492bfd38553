"""A comparison with all its tables and figures, in one folder."""

import os
import re
from pathlib import Path

from dvrp._base.atomic import PathLike, refuse_protected
from dvrp.experiment.comparison import Comparison, check_comparison, effort_of
from dvrp.experiment.comparison_file import RECORD
from dvrp.report.curves import dynamics
from dvrp.report.paper_tables import table1, table2
from dvrp.report.ranks import critical_difference, ranking
from dvrp.report.results import write_runs
from dvrp.report.spent import effort
from dvrp.report.style import save_figure

_SAVED = re.compile(
    r"comparison\.json|runs\.(csv|json)|(table1|table2|ranking|effort)\.(csv|md|tex)"
    r"|(critical_difference|dynamics_f\d+)\.(png|pdf)"
)


def is_saved(name: str) -> bool:
    """Tell whether `save` may write or remove a file of this name."""
    return bool(_SAVED.fullmatch(name.lower()))


def earlier_files(folder: Path) -> list[Path]:
    """List an earlier comparison's tables and figures. Files of those names alone are a user's."""
    files = [file for file in folder.glob("*") if _SAVED.fullmatch(file.name)]
    if files and folder / RECORD not in files:
        raise ValueError(f"{files[0]} is no part of a comparison, and may be overwritten: move it")
    return [file for file in files if file.name != RECORD]


def save(comparison: Comparison, folder: PathLike, *, correction: str | None = None) -> None:
    """Write runs.csv, Tables I and II, the ranking, the effort and the figures into a folder.

    It also saves the comparison itself there, for `Comparison.load`. An earlier comparison in
    that folder is replaced, with all its tables and figures.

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
    folder = Path(os.path.realpath(folder))
    tests = table2(comparison, correction=correction)  # which may refuse the correction
    earlier = earlier_files(folder)
    comparison.save(folder)
    for file in earlier:
        refuse_protected(file)
        file.unlink()
    write_runs(folder / "runs.csv", comparison.runs)
    table1(comparison).save(folder / "table1")
    tests.save(folder / "table2")
    ranking(comparison).save(folder / "ranking")
    if effort_of(comparison) is not None:
        effort(comparison).save(folder / "effort")
    save_figure(critical_difference(comparison), folder / "critical_difference")
    for frequency in comparison.runs.frequency.unique():
        figure = dynamics(comparison, frequency, iterations=50 * frequency)
        save_figure(figure, folder / f"dynamics_f{frequency}")
