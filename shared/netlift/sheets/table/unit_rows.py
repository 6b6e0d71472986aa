"""A row of units beneath the header."""

import re

from netlift.sheets.table.cells import Cell, is_blank, shown
from netlift.sheets.table.columns import COUNTS, MEASURES, header_key
from netlift.sheets.table.headers import HeaderMap

_UNIT_OF_COUNTS = re.compile(r"[(\[]?(#|no\.?|number|count|fish|individuals)[)\]]?", re.I)


def units_in_row(cells: list[Cell], mapping: HeaderMap) -> dict[int, str]:
    """The unit under each header, blank for a count. Empty unless this is a row of units."""
    texts = {index: shown(cell) for index, cell in enumerate(cells) if not is_blank(cell)}
    if any(text[0].isdigit() for text in texts.values()):
        return {}
    units = {}
    for column, index in mapping.places.items():
        if index not in texts:
            continue
        if column in (*MEASURES, "depth", "secchi_depth", "size_group"):
            if unit := header_key(f"{column} ({texts[index].strip('()[]')})")[1]:
                units[index] = unit
        elif column in COUNTS and _UNIT_OF_COUNTS.fullmatch(texts[index]):
            units[index] = ""
    return units
