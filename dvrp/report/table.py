"""A table as tidy CSV, and laid out for reading as Markdown, LaTeX and HTML."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from dvrp._base import checks
from dvrp._base.atomic import PathLike, write_atomically
from dvrp._base.escaping import CsvBuffer, csv_text, html_text, latex_text, markdown_text
from dvrp.report.grid import Cell, Grid

# Compiles by itself, and can be \input too: \@nodocument is \relax inside a document.
_LATEX_START = r"""\expandafter\ifx\csname @nodocument\endcsname\relax
\def\dvrpend{}
\else
\documentclass{article}
\usepackage[landscape,margin=15mm]{geometry}
\usepackage{graphicx}
\pagestyle{empty}
\def\dvrpend{\end{document}}
\begin{document}
\fi
"""


def to_csv(frame: pd.DataFrame, float_format: str | None = None) -> str:
    """Write a frame as CSV, in which no user's text can act as a formula."""
    safe = frame.map(lambda cell: csv_text(cell) if isinstance(cell, str) else cell)
    text = CsvBuffer()
    safe.to_csv(text, index=False, lineterminator=text.ROW_END, float_format=float_format)
    return text.getvalue()


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """A table that shows itself in a notebook. Its values are in the tidy DataFrame `frame`."""

    frame: pd.DataFrame
    _caption: str
    _grids: list[Grid]
    _key: str = ""  # what the colours of the HTML mean
    _notes: Sequence[str] = ()  # such as on unequal budgets, which stay under any caption

    @property
    def _legend(self) -> str:
        """The caption, with the notes after it."""
        return " ".join([self._caption, *self._notes])

    def with_notes(self, *notes: str) -> "Table":
        """Return a copy with these sentences, the `notes`, added after its caption."""
        return replace(self, _notes=[*self._notes, *notes])

    def markdown(self) -> str:
        """Return the table as Markdown, under its caption."""
        grids = (grid.markdown() for grid in self._grids)
        return "\n".join([markdown_text(self._legend) + "\n", *grids])

    def latex(
        self, *, caption: str | None = None, label: str | None = None, escape: bool = True
    ) -> str:
        """Return LaTeX that compiles by itself, and that a document can input.

        With a `caption` or a `label` such as "tab:costs" it is a numbered float, and the table's
        own caption becomes a note under it. Your caption is plain text, or with `escape` set to
        False it is LaTeX.
        """
        grids = [grid.latex() for grid in self._grids]
        if caption is None and label is None:
            parts = "\n\n\\medskip\n".join([latex_text(self._legend), *grids])
            body = f"\\begin{{center}}\\footnotesize\n{parts}\n\\end{{center}}"
            return f"{_LATEX_START}{body}\n\\dvrpend\n"
        if label is not None and not re.fullmatch(r"[\w:.-]+", str(label), re.ASCII):
            raise ValueError(
                f"label must be letters, digits and the signs in ':._-', not {label!r}"
            )
        own = latex_text(re.sub(r"^Table I+\. ", "", self._legend))  # LaTeX numbers it
        lines = [r"\begin{table}[htbp]\centering\footnotesize"]
        if caption is not None and checks.flag("escape", escape):
            caption = latex_text(str(caption))
        lines.append(rf"\caption{{{own if caption is None else caption}}}")
        if label is not None:
            lines.append(rf"\label{{{label}}}")
        lines.append("\n\n\\medskip\n".join(grids if caption is None else [*grids, own]))
        return _LATEX_START + "\n".join([*lines, r"\end{table}", "\\dvrpend\n"])

    def save(
        self,
        stem: PathLike,
        *,
        caption: str | None = None,
        label: str | None = None,
        escape: bool = True,
    ) -> None:
        """Write `stem` plus .csv, .md and .tex.

        `caption`, `label` and `escape` are as in `Table.latex`.
        """
        # Seven digits hide the last bits, in which platforms' special functions differ.
        contents = {"csv": to_csv(self.frame, "%.7g"), "md": self.markdown()}
        contents["tex"] = self.latex(caption=caption, label=label, escape=escape)
        stem = re.sub(r"\.(csv|md|tex)$", "", str(stem))
        for suffix, content in contents.items():
            write_atomically(f"{stem}.{suffix}", content)

    def _repr_html_(self) -> str:
        grids = "\n".join(grid.html() for grid in self._grids)
        caption = html_text(f"{self._legend} {self._key}".strip())
        return f'<p>{caption}</p>\n<div style="overflow-x:auto">\n{grids}\n</div>'

    def _repr_markdown_(self) -> str:
        return self.markdown()

    def __str__(self) -> str:
        return self.markdown()

    def __repr__(self) -> str:
        return f"<Table of {len(self.frame)} rows>"


def interval(row: pd.Series | dict[str, float]) -> str:
    """Format a `row` of `effects` in percent, such as "+1.2% (-0.4 to +2.9)"."""
    if isinstance(row, pd.DataFrame):
        raise ValueError("interval takes one row: for all, use frame.apply(interval, axis=1)")
    span = "" if pd.isna(row["low"]) else f" ({row['low']:+.1f} to {row['high']:+.1f})"
    return f"{row['effect']:+.1f}%{span}"


def plain_table(
    frame: pd.DataFrame,
    caption: str,
    *,
    shown: pd.DataFrame | None = None,
    digits: int = 1,
    roles: Mapping[str, type[Cell]] | None = None,
    notes: Sequence[str] = (),
) -> Table:
    """Make a `Table` that prints a frame as it stands, with a row for each of its rows.

    Args:
        frame, caption, notes: The table's values, and its text.
        shown: What to print, if that is not the frame itself.
        digits: The decimals of each float.
        roles: A role for the cells that have this text, this heading, or this first cell in their
            row.
    """
    shown = frame if shown is None else shown

    def text(value: object) -> str:
        if pd.isna(value):
            return ""
        return f"{value:.{digits}f}" if isinstance(value, float) else str(value)

    cells = shown.map(text)
    if "magnitude" in shown:
        cells["magnitude"] = shown.magnitude.map("{:g}".format)
    heading = [{"magnitude": "m", "frequency": "f"}.get(name, str(name)) for name in shown]

    def with_role(cell: str, column: str, first_in_row: str) -> str:
        for key in cell, column, first_in_row:
            if roles and key in roles:
                return roles[key](cell)
        return cell

    body = []
    for first, *others in cells.to_numpy().tolist():
        named = zip(others, heading[1:], strict=True)
        body.append([first, *(with_role(cell, column, first) for cell, column in named)])
    return Table(frame, caption, [Grid([[heading, *body]])]).with_notes(*notes)
