"""The `dvrp` command. `arguments.py` parses it, and `commands.py` does the work.

Nothing heavy is imported until the arguments are known to be good, so `--help` is quick.
"""

import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from dvrp import extension
from dvrp.cli.arguments import OWN_COMMANDS, parse
from dvrp.cli.notes import note

_INTERRUPTED = 130  # the exit status that shells give to Ctrl-C


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status. A user's mistake gets a line, and no traceback."""
    options = parse(sys.argv[1:] if arguments is None else arguments)
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(errors="backslashreplace")  # a name may not fit the terminal's encoding
    try:
        with warnings.catch_warnings():
            warnings.showwarning = note  # type: ignore[assignment]
            is_own = options.command in OWN_COMMANDS
            commands = import_module("dvrp.cli.commands") if is_own else extension
            getattr(commands, options.command)(options)
            sys.stdout.flush()
            return 0
    except KeyboardInterrupt:
        note("interrupted")
        return _INTERRUPTED
    except BrokenPipeError:  # the reader has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        note(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}")
    except MemoryError:
        note("error: out of memory")
    except ValueError as error:
        note(f"error: {error}")
    return 1
