"""Keeping users' text as text, so that a name cannot act as a formula or as markup."""

import html
import io
import re
import unicodedata

_LATEX = str.maketrans(
    {char: "\\" + char for char in "&%$#_{}"}
    | {char: f"{{{char}}}" for char in "[]*"}  # after a line break they would be its arguments
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"$\sim$", "<": "$<$", ">": "$>$", "|": "$|$"}
    | {"±": r"$\pm$", "⇔": r"$\Leftrightarrow$", "⇒": r"$\Rightarrow$", "\N{MINUS SIGN}": "$-$"}
)
# A Greek letter that LaTeX has a name for, and that is no part of a Greek word.
_SYMBOL = re.compile(r"(?<![\u0370-\u03ff])[\u03b1-ξπ\u03c1\u03c3-ωΓΔΘΛΞΠΣΦΨΩ](?![\u0370-\u03ff])")


def one_line(text: str) -> str:
    """Remove line breaks, and the control codes that a terminal would obey."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+", " ", text)


class CsvBuffer(io.StringIO):
    """Takes a CSV writer's rows, and ends each with a plain line feed.

    The writer must be told to end them with `ROW_END`, or it would not quote a carriage return.
    """

    ROW_END = "\r\n"

    def write(self, row: str) -> int:
        return super().write(row.removesuffix(self.ROW_END) + "\n")


def csv_text(text: str) -> str:
    """Put an apostrophe before what starts like a formula, which a spreadsheet would run."""
    return "'" + text if re.match(r"\s*[=+\-@].|[\t\r]", text, re.DOTALL) else text


def _greek(found: re.Match[str]) -> str:
    """Spell a Greek letter as LaTeX's command for it, which follows from its Unicode name."""
    name = unicodedata.name(found[0]).split()[-1].lower().replace("lamda", "lambda")
    return rf"\ensuremath{{\{name if found[0].islower() else name.title()}}}"


def latex_text(text: str) -> str:
    """Escape for LaTeX. A Greek letter by itself is a symbol, which pdflatex knows only by name."""
    return _SYMBOL.sub(_greek, one_line(text).translate(_LATEX))


def markdown_text(text: str) -> str:
    """Escape for Markdown, in a sentence or in a table's cell."""
    plain = one_line(text).replace("&", "&amp;").replace("<", "&lt;")
    return re.sub(r"[\\`*_\[\]|$]|~(?=.)", r"\\\g<0>", plain)


def html_text(text: str) -> str:
    """Escape for HTML. A dollar gets its own element, so that it cannot start a formula."""
    return html.escape(one_line(text)).replace("$", "<span>$</span>")


def plot_text(text: str) -> str:
    """Escape for matplotlib, where dollars would enclose a formula."""
    return one_line(text).replace("$", r"\$")
