"""JSON records that carry their format's version and a checksum of their own content.

Saved comparisons and exported traffic use them, so that damage is noticed and never misread.
"""

import json
from typing import Any

from dvrp._base.hashes import checksum


def sealed(content: dict[str, Any], indent: int | None = 2) -> str:
    """Write `content`, which must have a "format", as JSON with its checksum added."""
    seal = {"sha256": checksum(json.dumps(content))}
    return json.dumps(content | seal, indent=indent, allow_nan=False) + "\n"


def unsealed(text: bytes | str, version: int, kind: str) -> dict[str, Any]:
    """Return the content of an intact record of this `version`.

    `kind` says what it should be, such as "an export", for the error if it is not.
    """
    try:
        content = json.loads(text)
        found = content["format"]
        intact = content.pop("sha256", None) == checksum(json.dumps(content))
    except (ValueError, KeyError, TypeError, RecursionError):
        raise ValueError(f"damaged, or no part of {kind}") from None
    if found != version:
        raise ValueError(f"format {found!r}, but this dvrp reads {version}")
    if not intact:
        raise ValueError("damaged, or changed since it was written: its checksum does not fit")
    return content
