"""What each algorithm spent. Times do not repeat exactly, so no other table has them."""

from dvrp.experiment.caveats import notes
from dvrp.experiment.comparison import Comparison, check_comparison
from dvrp.experiment.results import effort_of
from dvrp.report.table import Table, plain_table


def effort(comparison: Comparison) -> Table:
    """Tabulate the mean steps, evaluations and processor time of the runs of a `comparison`.

    A stored run has the time of when it was made, and a committed one has none.
    """
    check_comparison(comparison)
    runs = effort_of(comparison)
    if runs is None:
        raise ValueError("this comparison has no record of its effort: make it with dvrp.compare")
    groups = runs.groupby(["instance", "algorithm"], sort=False)
    frame = groups[["steps", "evaluations", "processor_seconds"]].mean().reset_index()
    shown = frame.rename(columns={"processor_seconds": "processor seconds"}).assign(
        steps=frame.steps.map("{:,.0f}".format), evaluations=frame.evaluations.map("{:,.0f}".format)
    )
    caption = "The mean effort of a run. Times are those of one machine, and do not repeat exactly."
    return plain_table(frame, caption, shown=shown, digits=3, notes=notes(comparison))
