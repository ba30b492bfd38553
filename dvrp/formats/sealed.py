"""JSON records with a format's version and a checksum of their own content."""

import json
from typing import Any

from dvrp._base.hashes import checksum


def sealed(content: dict[str, Any], indent: int | None = 2) -> str:
    seal = {"sha256": checksum(json.dumps(content))}
    return json.dumps(content | seal, indent=indent, allow_nan=False) + "\n"


def unsealed(text: bytes | str, version: int, kind: str) -> dict[str, Any]:
    """Return a record's content. `kind` says what it should be, such as "an export"."""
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
