"""Reading CVRPLIB's .sol files. Customers are numbered from 1, in the order of their file."""

import re

from dvrp._base.atomic import PathLike
from dvrp._base.messages import error_prefix, quoted
from dvrp.formats.text import decode, numbered_lines, read_bytes

_ANY_BYTES = "latin-1"  # only numbers are read, so no letter can be garbled
_ROUTE = re.compile(r"route\s*#?\s*\d*\s*:(.*)", re.IGNORECASE)
_COST = re.compile(r"cost\s*:?\s*(\d+\.?\d*(?:e[+-]?\d+)?)", re.IGNORECASE | re.ASCII)


def read_solution(path: PathLike) -> tuple[list[list[int]], float | None]:
    """Read the routes and the stated cost. Other lines, such as Time, are passed over."""
    routes = []
    stated = None
    with error_prefix(path):
        for number, line in numbered_lines(decode(read_bytes(path), _ANY_BYTES)):
            if route := _ROUTE.fullmatch(line):
                words = route[1].split()
                for word in words:
                    if not re.fullmatch("[0-9]{1,9}", word):
                        raise ValueError(
                            f"line {number}: {quoted(word)} is not a customer's number"
                        )
                routes.append(list(map(int, words)))
            elif cost := _COST.fullmatch(line):
                stated = float(cost[1])
            elif line[0].isdigit() or line.lower().startswith("route "):
                raise ValueError(f"line {number}: expected 'Route #1: 3 1 2', not {quoted(line)}")
        if not routes:
            raise ValueError("no line of the form 'Route #1: 3 1 2'")
    return routes, stated
