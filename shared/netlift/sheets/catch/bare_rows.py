"""Dated rows that say nothing about a fish, in a sheet of single fish with no species column."""

from collections import Counter

from netlift.sheets.catch.unread_columns import column_of, day_texts
from netlift.sheets.table.columns import COUNTS, OF_ONE_FISH
from netlift.sheets.table.questions import Advisory
from netlift.sheets.table.sheet import Sheet
from netlift.wording import counted

FEWEST_FILLED_AHEAD = 5  # rows at the end, where a date was dragged down past the last fish
MANY = 0.05  # of the rows


def rows_without_fish(sheet: Sheet) -> set[int]:
    """The indexes of empty nets and unused rows. A bare row among the fish of its lift is an unmeasured fish."""
    if "species" in sheet or ("length" not in sheet and "weight" not in sheet):
        return set()
    of_a_fish = (*OF_ONE_FISH, *COUNTS, "recovered_tag", "mark", "mark_applied", "fate", "envelope")
    columns = [column_of(sheet, name).texts for name in of_a_fish if name in sheet]
    bare = [index for index, texts in enumerate(zip(*columns, strict=True)) if not any(texts)]
    bare = [index for index in bare if sheet.rows[index][0] not in sheet.without_fish]
    if len(bare) in (0, len(sheet.rows)):
        return set()
    stations = column_of(sheet, "station").texts if "station" in sheet else [""] * len(sheet.rows)
    lifts = list(zip(day_texts(sheet), stations, strict=True))
    rows_of_lift = Counter(lifts)
    without_fish = {index for index in bare if rows_of_lift[lifts[index]] == 1}
    others = [index for index in bare if index not in without_fish]
    if len(others) >= FEWEST_FILLED_AHEAD and others[0] == len(sheet.rows) - len(others):
        without_fish.update(others)
        others = []
    for indexes, reading in ((without_fish, "no fish"), (others, "one unmeasured fish each")):
        if indexes:
            text = (
                f"Counted as {reading}: {counted(len(indexes), 'row')} with nothing about a fish, such as row "
                f"{sheet.rows[min(indexes)][0]}. A species column, blank where there was no fish, settles it."
            )
            sheet.advisories.append(Advisory(text, warns=len(indexes) > max(MANY * len(sheet.rows), 1)))
    return without_fish
