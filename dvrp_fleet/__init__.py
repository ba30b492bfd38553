"""The route planner: users' tables of stops and costs, limits, a strong search, drivers' sheets.

It is an application of `dvrp`, and no part of the paper. Users reach it as `dvrp.Planner`,
`dvrp.Replanner`, `dvrp.load` and the commands `dvrp plan` and `dvrp cost`; see README.md here.
"""

import lazy_loader

# All that `dvrp` takes from here, through dvrp/extension.py. Each is imported on first use.
_NAMES = {
    "planner": ["Planner"],
    "replanner": ["Replanner"],
    "reading": ["load_instance", "load_matrix", "load_states", "load_with_states"],
    "drivers": ["write_sheets"],
    "arguments": ["add_commands"],
    "commands": ["cost", "plan"],
}
__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submod_attrs=_NAMES)
