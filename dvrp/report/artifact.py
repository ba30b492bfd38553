"""What a notebook reads and writes, and how it shows a picture or a finding."""

import io
import os
from base64 import b64encode
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure
from PIL import Image

from dvrp._base.atomic import write_atomically
from dvrp.experiment.measures import EXTRA_MEASURES
from dvrp.report.results import write_runs
from dvrp.report.style import save_figure
from dvrp.report.table import Table


@dataclass(repr=False)
class Picture:
    png: bytes

    def _repr_png_(self) -> bytes:
        return self.png

    def __repr__(self) -> str:
        return "<Picture>"


@dataclass(repr=False)
class Animation:
    gif: bytes

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {"image/gif": b64encode(self.gif).decode()}

    def __repr__(self) -> str:
        return "<Animation>"


class Finding(str):
    """Markdown with computed numbers in it."""

    def _repr_markdown_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return "<Finding>"


def _project_folder() -> Path:
    beside_package = Path(__file__).parents[2]
    is_checkout = (beside_package / "study" / "make").is_dir()
    return beside_package if is_checkout else Path.cwd()


class Artifact:
    """The project's folders, as seen from a notebook.

    make says where outputs go, through the environment so that no path enters a notebook.
    A notebook run by hand writes to build/interactive, and never over the committed outputs.
    Where dvrp is installed outside a checkout, the folders are under the working directory.
    """

    def __init__(self) -> None:
        root = _project_folder()
        self.data = root / "data"
        self.cache = Path(os.environ.get("DVRP_CACHE") or root / ".cache" / "runs")
        self._output = Path(os.environ.get("DVRP_OUTPUT") or root / "build" / "interactive")

    def published(self, name: str) -> pd.DataFrame:
        """Read one of the published tables, which only a checkout has."""
        file = self.data / "published" / f"{name}.csv"
        if not file.is_file():
            raise FileNotFoundError(f"no {file}: the published tables come with a checkout of dvrp")
        return pd.read_csv(file)

    def results(self, name: str, runs: pd.DataFrame, *, all_measures: bool = False) -> None:
        """Save runs; robustness, time to recover and offline error only with `all_measures`."""
        runs = runs if all_measures else runs.drop(columns=EXTRA_MEASURES, errors="ignore")
        write_runs(self._output / "data" / "results" / f"{name}.csv", runs)

    def table(self, name: str, table: Table) -> Table:
        table.save(self._output / "figures" / name)
        return table

    def figure(self, name: str, figure: Figure) -> Picture:
        png = save_figure(figure, self._output / "figures" / name)
        half = io.BytesIO()
        Image.open(io.BytesIO(png)).convert("RGB").reduce(2).save(half, "PNG")
        return Picture(half.getvalue())

    def animation(self, name: str, gif: bytes) -> Animation:
        write_atomically(self._output / "figures" / f"{name}.gif", gif)
        return Animation(gif)
