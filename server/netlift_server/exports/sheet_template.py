"""The blank workbook that shows how to lay out a catch sheet."""

from netlift.presentation.table import DAY, TEXT, Column, Table
from netlift_server.exports.workbook import workbook_bytes

_TEMPLATE = {
    Column("date", DAY): "The day of the lift, such as 2026-05-06.",
    Column("station", TEXT): "Any code. 081 keeps its zero.",
    Column("gear", TEXT): "Optional.",
    Column("effort"): (
        "Of the lift, in net-nights unless an effort_unit column says otherwise; 1 if the column is left empty."
    ),
    Column("species", TEXT): "Leave it blank, with no counts, for an empty lift.",
    Column("unmarked"): "Unmarked fish caught, alive or dead.",
    Column("recaptures"): "Marked fish caught, alive or dead. Delete this column for a removal survey.",
    Column("dead_unmarked"): "How many of the unmarked fish were dead.",
    Column("dead_marked"): "How many of the recaptures were dead.",
    Column("mark", TEXT): "The mark seen on the recaptures. Use a row for each mark.",
    Column("mark_applied", TEXT): "The mark given to the living unmarked fish.",
    Column("length"): "Optional. Add the unit to the header: length (mm) or length (in).",
    Column("tag", TEXT): "Optional, for a row of one fish.",
    Column("compromised", TEXT): "yes for a torn or collapsed net.",
    Column("lost"): "Marked fish found dead or kept by anglers, on a row of their own.",
}


def template_workbook() -> bytes:
    guide = [(column.title, words) for column, words in _TEMPLATE.items()]
    return workbook_bytes(
        {
            "Catch": [Table("", list(_TEMPLATE), [])],
            "How to fill it in": [Table("", (Column("Column", TEXT), Column("What goes in it", TEXT)), guide)],
        }
    )
