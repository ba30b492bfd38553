"""What the command says on standard error: its errors, warnings and remarks, a line each."""

import sys

from dvrp._base.escaping import one_line


def note(message: object, *_: object) -> None:
    """Print a message. It passes over further arguments, so that it can show warnings too."""
    print(f"dvrp: {one_line(str(message))}", file=sys.stderr, flush=True)
