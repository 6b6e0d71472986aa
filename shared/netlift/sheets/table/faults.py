"""What can be wrong with a sheet, and the limits on one."""

import re
from collections.abc import Iterable

from netlift.errors import NetliftError

MAX_FILE_BYTES = 250 * 1024**2
MAX_UNPACKED_BYTES = 1500 * 1024**2
MAX_ROWS = 2_000_000
MAX_CELLS = 80_000_000
MOST_ROWS_LISTED = 10  # for one cause


class SheetError(NetliftError):
    """The sheet as a whole cannot be read as it is. The message names the option that settles it."""


class BadRowsError(SheetError):
    """Every bad row at once, numbered as Excel shows them."""

    def __init__(self, faults: Iterable[tuple[int, str]]) -> None:
        self.faults = sorted(set(faults))
        rows = len({row for row, _ in self.faults})
        self.headline = f"{rows:,} {'row needs' if rows == 1 else 'rows need'} mending, so nothing was read."
        super().__init__("\n".join([self.headline, *_lines(self.faults)]))


def _lines(faults: list[tuple[int, str]]) -> list[str]:
    """Many rows with one cause are said once. The cause is the fault without its values."""
    by_cause: dict[str, list[tuple[int, str]]] = {}
    for row, fault in faults:
        by_cause.setdefault(re.sub(r'"[^"]*"|[0-9]+', "", fault), []).append((row, fault))
    lines = []
    for alike in by_cause.values():
        if len(alike) <= MOST_ROWS_LISTED:
            lines += [(row, f"  row {row}: {fault}") for row, fault in alike]
        else:
            first, fault = alike[0]
            next_rows = ", ".join(str(row) for row, _ in alike[1:MOST_ROWS_LISTED])
            lines.append(
                (first, f"  row {first}: {fault} (and {len(alike) - 1:,} more rows like it: {next_rows}, ...)")
            )
    return [line for _, line in sorted(lines)]


def too_many_rows() -> SheetError:
    return SheetError(f"The sheet has more than {MAX_ROWS:,} rows or {MAX_CELLS:,} cells. Split it up.")
