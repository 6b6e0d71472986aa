"""Recognising capture histories that have a column for each occasion."""

from netlift.sheets.table.cells import Cell, as_text, yes_or_no
from netlift.sheets.table.grid import Row
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.questions import Choice, Question


def question_of_occasions(headers: dict[int, str], rows: list[Row]) -> Question | None:
    """Asked when several of these columns hold only yes and no, and every row has a yes in one of them."""
    caught: dict[str, set[int]] = {}
    for index, header in headers.items():
        cells = {number: row[index] for number, row in rows if index < len(row)}
        texts = {cell: _digit(cell) for cell in set(cells.values())}
        if "1" in texts.values() and set(texts.values()) <= {"", "0", "1"}:
            caught[header] = {number for number, cell in cells.items() if texts[cell] == "1"}
    if len(caught) < 2 or len(set().union(*caught.values())) < len(rows):
        return None
    change = SheetOptions(across=(("history", tuple(caught)),))
    text = f"Each row seems to be a capture history, with caught or not under {', '.join(caught)}."
    return Question(text, choices=(Choice("each is one occasion", change),))


def _digit(cell: Cell) -> str:
    flag = yes_or_no(cell)
    return as_text(cell) if flag is None else str(int(flag))
