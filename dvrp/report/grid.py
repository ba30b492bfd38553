"""A table's cells laid out for reading, and written as Markdown, LaTeX and HTML.

A cell is plain text. A subclass of `Cell` gives it a role, such as being the best in its column.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from dvrp._base.escaping import html_text, latex_text, markdown_text

_ASIDE = re.compile(r"\([+-][\d.]+( to [+-][\d.]+)?\)$")  # such as an interval
# Fits a table that is too wide to the line, in a document that loads graphicx.
_SHRINK = (
    r"\ifdefined\resizebox\ifdim\wd0>\linewidth"
    r"\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi\fi\usebox0"
)
# Lengths in characters, from which a cell or a heading may wrap.
_LONG_IN_LATEX, _LONG_IN_HTML, _LONG_HEADING = 32, 28, 14
_SHORT_CELL = 8
_WIDE = 6  # columns, beyond which a table may not fit the page


class Cell(str):
    """Text with a role. Its tag shows that even where a viewer strips styles, as GitHub does."""

    html = "{}"


class Bold(Cell):
    """The best value, or a heading."""

    html = "<b>{}</b>"


class Spread(Cell):
    """A standard deviation or an interval, in small print."""

    html = '<small style="opacity:0.7">{}</small>'


class Published(Cell):
    """A value from the paper."""

    html = '<i style="color:#2f7bbf">{}</i>'


class Disputed(Cell):
    """A verdict on which we and the paper differ, since only one finds a difference."""

    html = '<mark style="background-color:#fbe7a1;color:black;padding:1px 3px">{}</mark>'


class Opposite(Cell):
    """A verdict that is the reverse of the paper's."""

    html = '<mark style="background-color:#f4a9a0;color:black;padding:1px 3px"><b>{}</b></mark>'


class PublishedWinner(Cell):
    """The paper's best value, where our best is another algorithm's."""

    html = Disputed.html.format("<i>{}</i>")


@dataclass(frozen=True)
class Grid:
    """One printed table.

    Attributes:
        blocks: Groups of rows. The first row of each is its heading.
        spans: Any headings above those, each with the number of columns that it covers.
    """

    blocks: list[list[list[str]]]
    spans: Mapping[str, int] = field(default_factory=dict)

    def _columns(self) -> list[list[str]]:
        """List the cells of each column, without the headings."""
        rows = (row for block in self.blocks for row in block[1:])
        return [list(cells) for cells in zip(*rows, strict=True)]

    def _numeric(self) -> list[bool]:
        """Tell for each column whether it holds no words, and so is aligned to the right."""
        columns = self._columns() or [[] for _ in self.blocks[0][0]]
        return [not any(cell[:1].isalpha() for cell in cells) for cells in columns]

    def markdown(self) -> str:
        """Write one Markdown table, with the blocks below each other."""
        rows: list[list[str]] = []
        if self.spans:
            top = [""]
            for name, width in self.spans.items():  # Markdown has no spans, so blanks follow
                top += [name] + [""] * (width - 1)
            rows.append(top)
        for head, *body in self.blocks:
            rows += [[*map(Bold, head)] if self.spans else head, *body]
        lines = [_cells(row, markdown_text, "**{}**") for row in rows]
        lines.insert(1, ["---:" if numeric else ":---" for numeric in self._numeric()])
        return "".join(f"| {' | '.join(line)} |\n" for line in lines)

    def latex(self) -> str:
        """Write a tabular. Columns of long text wrap, and a wide table shrinks to fit."""
        kinds = ["r" if numeric else "l" for numeric in self._numeric()]
        for column, cells in enumerate(self._columns()):
            if max(map(len, cells)) > _LONG_IN_LATEX:
                kinds[column] = r"p{0.19\linewidth}"
            elif (
                len(self.blocks[0][0][column]) > _LONG_HEADING
                and max(map(len, cells)) < _SHORT_CELL
            ):
                kinds[column] = r"p{0.1\linewidth}"  # a long heading over short numbers
        lines = [r"\hline"]
        if self.spans:
            kinds = ["l", *("|" + "r" * n for n in self.spans.values())]
            heads = [
                rf"\multicolumn{{{n}}}{{|c}}{{{latex_text(k)}}}" for k, n in self.spans.items()
            ]
            lines += [" & ".join(["", *heads]) + r" \\", r"\hline"]
        for block in self.blocks:
            head, *body = (
                " & ".join(_cells(row, latex_text, r"\textbf{{{}}}")) + r" \\" for row in block
            )
            lines += [head, r"\hline", *body, r"\hline"]
        text = "\n".join([rf"\begin{{tabular}}{{{''.join(kinds)}}}", *lines, r"\end{tabular}"])
        return f"\\sbox0{{{text}}}%\n{_SHRINK}" if len(kinds) > _WIDE else text

    def html(self) -> str:
        """Write one HTML table, with inline styles since a notebook has no style sheet of ours."""
        sides = ["right" if numeric else "left" for numeric in self._numeric()]

        def line(tag: str, cells: list[str]) -> str:
            shown = (
                f'<{tag} style="text-align:{side};{_wrapping(tag, cell)}">{cell}</{tag}>'
                for side, cell in zip(sides, cells, strict=True)
            )
            return f"<tr>{''.join(shown)}</tr>"

        lines = []
        if self.spans:
            heads = (
                f'<th colspan="{n}" style="text-align:center">{html_text(name)}</th>'
                for name, n in self.spans.items()
            )
            lines.append(f"<tr><th></th>{''.join(heads)}</tr>")
        for head, *body in self.blocks:
            lines.append(line("th", list(map(html_text, head))))
            lines += [line("td", row) for row in _stacked(body)]
        return "\n".join(["<table>", *lines, "</table>"])


def _html(cell: str) -> str:
    """Write a cell with the tags of its role, and any interval at its end in small print."""
    text = _ASIDE.sub(lambda found: Spread.html.format(found[0]), html_text(cell))
    return cell.html.format(text) if isinstance(cell, Cell) and cell else text


def _wrapping(tag: str, html: str) -> str:
    """Return a cell's style: only long text may wrap, or a narrow screen would break numbers."""
    longest = max(len(re.sub("<.*?>", "", line)) for line in html.split("<br>"))
    if longest > _LONG_IN_HTML:
        return "min-width:11em"
    return "white-space:nowrap" if tag == "td" or longest < _LONG_HEADING else ""


def _stacked(rows: list[list[str]]) -> list[list[str]]:
    """Turn rows into HTML cells. A row of spreads or of published values joins the row above."""
    stacks: list[list[list[str]]] = []
    for row in rows:
        if not (stacks and isinstance(row[0], Spread | Published)):
            stacks.append([])
        stacks[-1].append(list(map(_html, row)))
    return [["<br>".join(cells) for cells in zip(*stack, strict=True)] for stack in stacks]


def _cells(row: list[str], escape: Callable[[str], str], bold: str) -> list[str]:
    """Escape each cell of a row, and put a `Bold` one into the template `bold`."""
    return [bold.format(escape(cell)) if isinstance(cell, Bold) else escape(cell) for cell in row]
