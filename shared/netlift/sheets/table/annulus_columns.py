"""A lab's sheet has a column for each annulus. They are gathered into the one column `annulus_radii`."""

import re
from typing import TYPE_CHECKING

from netlift.sheets.table.cells import is_blank, shown
from netlift.sheets.table.columns import header_key

if TYPE_CHECKING:
    from netlift.sheets.table.sheet import Sheet

_ANNULUS = re.compile(r"(?:annulus|annulusradius|anu|ann|a|radius|rad|s)([1-9][0-9]?)")


def gather_annuli(sheet: "Sheet") -> None:
    """Only beside a scale's radius, without which a header such as S1 may mean anything."""
    if "scale_radius" not in sheet or "annulus_radii" in sheet:
        return
    mapping = sheet.mapping
    places: dict[int, int] = {}
    for index in mapping.unexplained():
        if match := _ANNULUS.fullmatch(header_key(mapping.headers[index])[0]):
            if int(match[1]) in places:
                sheet.remarks.append(f"Annuli are left out: two columns are of annulus {match[1]}. Ignore one.")
                return
            places[int(match[1])] = index
    if not places:
        return
    gathered = sheet.ensure("annulus_radii")
    for _, cells in sheet.rows:
        radii = ["0"] * max(places)  # a blank keeps its place, or the next annulus would be taken for it
        for number, index in places.items():
            if not is_blank(cells[index]):
                radii[number - 1] = shown(cells[index])
        cells[gathered] = "|".join(radii)
    mapping.waived.update(places.values())
    mapping.reshaped.update(places.values())
    mapping.gathered |= dict.fromkeys(places.values(), "annulus_radii")
