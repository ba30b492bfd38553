"""Writing CVRPLIB's .sol files. Customers are numbered from 1, in the order of their file."""

from dvrp._base.atomic import PathLike, write_atomically
from dvrp.problem.plan import Plan


def write_solution(path: PathLike, plan: Plan) -> None:
    """Write a plan with a line for each route, and then its cost."""
    lines = [f"Route #{k}: {' '.join(map(str, route))}\n" for k, route in enumerate(plan.routes, 1)]
    write_atomically(path, "".join(lines) + f"Cost {plan.cost:.12g}\n")
