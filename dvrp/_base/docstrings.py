"""An algorithm's docstring states its own settings. Those that it shares are filled in here."""

import inspect
import re
from dataclasses import fields
from functools import cache
from typing import Any

_SECTION = re.compile(r"^Parameters\n-+\n(.*?)(?=\n\n|\Z)", re.MULTILINE | re.DOTALL)
_ENTRY = re.compile(r"^(\S.*)((?:\n .*)+)", re.MULTILINE)
_LATER_SECTIONS = re.compile(r"(?=\n\n(?:Attributes|Examples)\n-)|\Z")
_RAISES = "Raises\n------\nValueError\n    If a setting is of the wrong kind, or out of its range."


def _described(docstring: str | None) -> dict[str, str]:
    """Read the text of each parameter in numpy's style. Names that share one keep their commas."""
    found = _SECTION.search(inspect.cleandoc(docstring or ""))
    return dict(_ENTRY.findall(found[1])) if found else {}


@cache
def complete(kind: Any, model: type) -> None:
    """Describe every setting of a class: as it does, or else as its bases or the model do."""
    entries: dict[str, tuple[str, str]] = {}
    for base in (*kind.__mro__, *model.__mro__):
        for names, text in _described(base.__doc__).items():
            for name in names.split(", "):
                entries.setdefault(name, (names, text))
    own = dict(entries[field.name] for field in fields(kind) if field.name in entries)
    section = "Parameters\n----------\n" + "\n".join(names + text for names, text in own.items())
    rest = re.sub(r"\n\n\n+", "\n\n", _SECTION.sub("", inspect.cleandoc(kind.__doc__ or "")))
    opening, *later = _LATER_SECTIONS.split(rest.strip(), maxsplit=1)
    kind.__doc__ = "\n\n".join([opening.strip(), section, _RAISES]) + "".join(later)
