"""The `dvrp` command. It imports nothing heavy until the arguments are known to be good."""

import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from dvrp._base.escaping import one_line
from dvrp.cli.arguments import parse


def note(message: object, *_: object) -> None:
    print(f"dvrp: {one_line(str(message))}", file=sys.stderr, flush=True)


def main(arguments: Sequence[str] | None = None) -> int:
    options = parse(sys.argv[1:] if arguments is None else arguments)
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(errors="backslashreplace")  # a name may not fit the terminal's encoding
    try:
        with warnings.catch_warnings():
            warnings.showwarning = note  # type: ignore[assignment]
            module = "planning" if options.command in ("plan", "cost") else "experiments"
            getattr(import_module(f"dvrp.cli.{module}"), options.command)(options)
            sys.stdout.flush()
            return 0
    except KeyboardInterrupt:
        note("interrupted")
        return 130
    except BrokenPipeError:  # the reader has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        note(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}")
    except MemoryError:
        note("error: out of memory")
    except ValueError as error:
        note(f"error: {error}")
    return 1
