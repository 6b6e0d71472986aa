"""A blank paper sheet, for when a tablet cannot be used. Its columns are the catch sheet's."""

from typing import Any

from reportlab.lib import colors
from reportlab.lib.pagesizes import landscape, letter
from reportlab.platypus import KeepInFrame, Spacer, Table

from netlift.forms.describing import particulars
from netlift.records import Plan
from netlift.records.units import effort_name
from netlift_server.exports.pdf import HEADING, MARGIN, NOTE, document, text
from netlift_server.report.pdf_fonts import BOLD, FONT

_ROWS = 14
_SIZE = landscape(letter)
_WIDTH = _SIZE[0] - 2 * MARGIN - 12


def _grid(rows: list[list[str]], shares: list[float], heights: list[int], *style: Any) -> Table:
    lines: list[Any] = [("GRID", (0, 0), (-1, -1), 0.6, colors.black), ("FONT", (0, 0), (-1, -1), FONT, 7.5), *style]
    return Table(rows, [share * _WIDTH / sum(shares) for share in shares], heights, style=lines)


def field_sheet(plan: Plan) -> bytes:
    survey = plan.survey
    units = sorted({f"{effort_name(plan.effort_unit(gear))}s" for gear in plan.gear_names or [""]})
    lift = [
        ["Date", "Station", "Gear", "Crew", "Water temperature"],
        ["Set at", "Lifted at", f"Effort ({' or '.join(units)})", "Mark applied here", "☐ Empty    ☐ Compromised"],
    ]
    columns = {
        "Species": 3,
        f"Size group or\nlength ({survey.length_unit})": 2,
        "Unmarked\n(alive or dead)": 5,
        "Recaptures\n(alive or dead)": 3,
        "Mark seen": 1.7,
        "Dead\nunmarked": 1.7,
        "Dead\nmarked": 1.5,
        "Tag, weight, note": 3.2,
    }
    species = "; ".join(
        f"{each.code} ({particulars(each)})" if each.size_groups else each.code for each in plan.species
    )
    marks = "; ".join(f"{mark.code}: {particulars(mark)}" for mark in plan.marks)
    story = [
        text(f"Field sheet: {survey.name[:60]}", HEADING),
        _grid(lift, [1] * 5, [28, 28], ("VALIGN", (0, 0), (-1, -1), "TOP")),
        Spacer(1, 8),
        _grid(
            [list(columns)] + [[""] * len(columns)] * _ROWS,
            list(columns.values()),
            [26] + [23] * _ROWS,
            ("FONT", (0, 0), (-1, 0), BOLD, 7.5),
        ),
        *(text(f"{label}: {words}", NOTE) for label, words in (("Species", species), ("Marks", marks)) if words),
    ]
    return document(
        f"{survey.name}: one sheet for each lift", [KeepInFrame(_WIDTH, _SIZE[1] - 2 * MARGIN - 12, story)], _SIZE
    )
