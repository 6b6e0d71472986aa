"""How each of the three commands runs and fails."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from netlift.errors import NetliftError
from netlift.version import VERSION


def warn(words: str) -> None:
    if words:
        print(f"Warning: {words}", file=sys.stderr)


def announce_new_database(path: Path) -> None:
    """So that a mistyped folder is noticed. It goes to standard error, because scripts read the output."""
    print(f"Made a new database, {path.absolute()}.", file=sys.stderr)


def run_command(build_parser: Callable[[], argparse.ArgumentParser], argv: Sequence[str] | None) -> int:
    """Call the `run` function that the parsed arguments carry, and return the exit status."""
    # A season is many small objects with no cycles, which Python would otherwise scan again and again.
    gc.set_threshold(50_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the arrays are short, and starting threads takes longer
    parser = build_parser()
    parser.add_argument("--version", action="version", version=f"Netlift {VERSION}")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Windows gives a pipe its code page, which cannot spell every lake.
        sys.stdout.reconfigure(encoding="utf-8")
    options = parser.parse_args(argv)
    try:
        options.run(options)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader (`head`, say) has had enough. Python would flush again on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except NetliftError as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"{parser.prog}: {place}{error.strerror or error}", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    else:
        return 0
    return 1
