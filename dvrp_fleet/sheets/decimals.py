"""Numbers as people type them: 1234.5, 1234,5, 1,234.5 or 1 234,5."""

import re
from collections.abc import Iterable

from dvrp._base.messages import quoted

_GROUPED = r"[+-]?[1-9]\d{{0,2}}(?:[{marks}]\d{{3}})+(?:{point}\d*)?"
_PLAIN = r"[+-]?(?:\d+(?:{point}\d*)?|{point}\d+)(?:[eE][+-]?\d+)?"
_FORMS = {
    mark: re.compile(
        f"{_PLAIN}|{_GROUPED}".format(point=re.escape(mark), marks=other + " '"), re.ASCII
    )
    for mark, other in (".,", ",.")
}
_TYPOGRAPHY = str.maketrans(
    {"\N{MINUS SIGN}": "-", "\N{RIGHT SINGLE QUOTATION MARK}": "'"}
    | dict.fromkeys("\xa0\u202f\u2009", " ")
)


def possible_values(text: str) -> dict[str, float]:
    """Read a number under each decimal mark that the text allows."""
    text = text.translate(_TYPOGRAPHY).removeprefix("'")
    return {
        mark: float(re.sub(rf"[^\deE+\-{mark}]", "", text).replace(",", "."))
        for mark, form in _FORMS.items()
        if form.fullmatch(text)
    }


def decimal_mark(texts: Iterable[str]) -> str | None:
    """Find the mark that numbers agree on; "" if they give no hint, None if they disagree."""
    marks = {next(iter(found)) for found in map(possible_values, texts) if len(found) == 1}
    return None if len(marks) > 1 else "".join(marks)


def unsaved_formula(text: str) -> str:
    advice = "recalculate and save the file in a spreadsheet program"
    return f"{quoted(text)} is a formula with no saved value; {advice}"


def parse_number(text: str, mark: str | None) -> float:
    """Read a number. The file's decimal `mark` is needed only if it could be read in two ways."""
    found = possible_values(text)
    if not found:
        if text.startswith("="):
            raise ValueError(unsaved_formula(text))
        raise ValueError(f"{quoted(text)} is not a number" if text else "the number is missing")
    if len(set(found.values())) == 1:
        return next(iter(found.values()))
    if not mark:
        raise ValueError(
            f"{quoted(text)} could be {found['.']:g} or {found[',']:g}: "
            "give the decimal mark with --decimal (decimal= in Python)"
        )
    return found[mark]
