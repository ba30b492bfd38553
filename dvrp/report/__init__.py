"""Tables and figures for any `dvrp.Comparison`. The names in `__all__` are public."""

from dvrp.report.curves import dynamics, sensitivity
from dvrp.report.differences import effects, effects_table, forest
from dvrp.report.journal import summary
from dvrp.report.maps import routes
from dvrp.report.paper_tables import table1, table2
from dvrp.report.ranks import critical_difference, ranking
from dvrp.report.saving import save
from dvrp.report.spent import effort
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
    "routes",
    "save",
    "sensitivity",
    "summary",
    "table1",
    "table2",
]
