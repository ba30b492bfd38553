"""One look for all figures, and one colour and line style for each algorithm."""

import io
import textwrap
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, cycle
from typing import Any

import matplotlib.style
import seaborn as sns
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from dvrp._base.atomic import PathLike, write_atomically
from dvrp._base.escaping import one_line, plot_text

# Okabe and Ito's colours, which the colour-blind can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PINK, SKY, GREY = "#CC79A7", "#56B4E9", "#555555"
_LOOKS = {
    "ACS": (GREY, (1, 1), "s"),
    "RIACO": (ORANGE, (4, 1.5), "^"),
    "MEACO": (GREEN, (4, 1, 1, 1), "D"),
    "MIACO": (BLUE, (), "o"),
    "EIACO": (SKY, (2, 1), "v"),
    "Restart": (PINK, (6, 1, 1, 1, 1, 1), "X"),
    "MMAS": (RED, (8, 1.5), "P"),
    "PACO": ("#332288", (2, 2), "<"),
    "MultiMMAS": ("#882255", (5, 3), ">"),
    "Planner": ("#000000", (), "*"),
}
# For other labels. No two of these lengths share a factor, so 660 labels all look different.
_SPARE_COLOURS = ["#999933", "#AA3377", "#004D40", "#8B5A2B", "#6A3D9A", "#EE6677"]
_SPARE_COLOURS += ["#44AA99", "#1B2A6B", "#BB8800", "#778899", "#66A61E"]
_SPARE_DASHES = [(1, 2), (7, 2), (3, 3), (6, 2, 2, 2), ()]
_SPARE_MARKERS = "phd8Ho^sv<>P"
_STRONGEST = "#000000", (), "o"
_WRAP = 36  # characters of a label in a line
_RC: Any = {
    "pdf.fonttype": 42,
    "font.sans-serif": ["DejaVu Sans"],
    "grid.color": "0.92",
    "axes.formatter.useoffset": False,
}


@contextmanager
def styled() -> Iterator[None]:
    """Apply our style, whatever the user's settings, and without changing them."""
    with (
        matplotlib.style.context("default"),
        sns.axes_style("whitegrid"),
        sns.plotting_context("paper"),
        matplotlib.rc_context(_RC),
    ):
        yield


def line_styles(names: Iterable[str], own: Collection[str] = ()) -> dict[str, dict[str, Any]]:
    """Choose each algorithm's colour, dashes and marker. Ours always get the same ones.

    A user's `own` get thick lines that lie on top, and the first of them a solid black one.
    """
    spare = zip(cycle(_SPARE_COLOURS), cycle(_SPARE_DASHES), cycle(_SPARE_MARKERS))
    strongest = chain([_STRONGEST], spare)
    styles: dict[str, dict[str, Any]] = {}
    for name in dict.fromkeys(names):
        colour, dashes, marker = _LOOKS.get(name) or next(strongest if name in own else spare)
        styles[name] = {
            "color": colour,
            "linestyle": (0, dashes) if dashes else "-",
            "marker": marker,
        }
        if name in own:
            styles[name] |= {"linewidth": 1.8, "zorder": 3}
    return styles


class ShownFigure(Figure):
    """Shows itself in a notebook, which a plain `Figure` does only once pyplot has drawn one."""

    def _repr_png_(self) -> bytes:
        return render(self, "png", dpi=100)


def panels(
    rows: int, columns: int, size: tuple[float, float] = (3.3, 2.4), **shared: Any
) -> tuple[Figure, Any]:
    """Make a figure with a grid of axes, each of this `size` in inches. Return both."""
    inches = max(5.5, columns * size[0]), rows * size[1] + 0.5
    figure = ShownFigure(inches, layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **shared)


def wrapped(label: str) -> str:
    """Escape a label for a plot, and break it into lines if it is long."""
    lines = textwrap.wrap(one_line(label), _WRAP) if len(label) > _WRAP else [label]
    return "\n".join(map(plot_text, lines))


def legend(figure: Figure, entries: dict[str, dict[str, Any]], **changes: Any) -> None:
    """Put a legend above the panels, in as many columns as fit. The figure grows to hold it."""
    handles = [Line2D([], [], **(look | changes)) for look in entries.values()]
    labels = list(map(wrapped, entries))
    layout: dict[str, Any] = {"loc": "outside upper center", "handlelength": 3, "frameon": False}
    for columns in range(min(len(entries), int(figure.get_figwidth() / 1.05)), 0, -1):
        box = figure.legend(handles, labels, ncols=columns, **layout)
        with _without_glyph_warnings():
            extent = box.get_window_extent()
        if extent.width <= figure.bbox.width or columns == 1:
            break
        box.remove()
    figure.set_figheight(figure.get_figheight() + max(0, extent.height / figure.dpi - 0.5))


@contextmanager
def _without_glyph_warnings() -> Iterator[None]:
    """Keep matplotlib quiet about letters in a user's label that the font lacks."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


@styled()
def render(figure: Figure, kind: str, dpi: int = 200) -> bytes:
    """Render without dates and versions, so that the same figure gives the same file."""
    unstamped: dict[str, Any] = {
        "png": {"Software": None},
        "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    }
    buffer = io.BytesIO()
    with _without_glyph_warnings():
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=unstamped.get(kind))
    return buffer.getvalue()


def save_figure(figure: Figure, stem: PathLike) -> bytes:
    """Save as PNG and PDF, and return the PNG."""
    png = render(figure, "png")
    layout = figure.get_layout_engine()
    write_atomically(f"{stem}.png", png)
    figure.set_layout_engine("none")  # finding it again takes longer than the drawing
    try:
        write_atomically(f"{stem}.pdf", render(figure, "pdf"))
    finally:
        figure.set_layout_engine(layout)
    return png
