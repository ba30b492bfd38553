"""An error in a user's algorithm shows their line."""

import linecache
import traceback

import pytest

import dvrp

CELL = """
class Faulty:
    def start(self, environment):
        pass

    def step(self, environment):
        {}
"""


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("line", ["1 / 0", "environment.construct(environment.costs, ants=51)"])
def test_the_line_of_a_notebooks_cell_is_shown(line, workers):
    cell = CELL.format(line)
    linecache.cache["cell"] = 0, None, cell.splitlines(keepends=True), "cell"  # as IPython has it
    variables = {"__name__": "__main__"}
    exec(compile(cell, "cell", "exec"), variables)
    with pytest.raises((ZeroDivisionError, ValueError)) as caught:
        dvrp.compare("vrp45", [variables["Faulty"]()], iterations=5, workers=workers)
    text = "".join(traceback.format_exception(caught.value))
    assert f"in step\n    {line}\n" in text
