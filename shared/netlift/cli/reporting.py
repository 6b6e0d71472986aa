"""What the `netlift` commands do besides printing their result."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from netlift.errors import NetliftError
from netlift.files import replacing
from netlift.sheets.catch.row_counts import is_row_per_fish
from netlift.sheets.table.sheet import Sheet

if TYPE_CHECKING:
    from netlift.presentation.chart import Chart, NoChart


def tell_how_read(sheet: Sheet, remarks: Sequence[str] | None = None, summaries: Sequence[str] = ()) -> None:
    """On standard error, and only when the sheet needed any interpreting. `remarks` replace the sheet's own."""
    mapping = sheet.mapping
    headers = [header for header in mapping.headers if header]
    columns = sorted(mapping.places, key=lambda column: mapping.places[column])
    lines = [] if headers == columns else mapping.describe()
    lines += sheet.remarks if remarks is None else remarks
    if lines or is_row_per_fish(sheet):
        lines = [*summaries, *lines]
    for line in lines:
        print(line, file=sys.stderr)


def save_plot(path: Path, panels: Sequence[tuple[str, "Chart | NoChart"]]) -> None:
    from netlift.presentation.chart_pictures import render  # matplotlib is slow to import

    form = path.suffix.lower().lstrip(".")
    if form not in ("png", "svg", "pdf"):
        raise NetliftError(f"--plot takes a file that ends in .png, .svg or .pdf (it is {path.name}).")
    with replacing(path) as draft:
        draft.write_bytes(render(panels, form))
