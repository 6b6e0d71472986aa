"""Reading and replacing a lake's outline."""

from dataclasses import replace
from functools import lru_cache

from netlift.records import Outline, Survey
from netlift.records.outline import lake_id, outline_id
from netlift.store.reading import COLUMNS, read_row
from netlift.store.store import Store

# Checking thousands of points is slow, and a tablet asks for the outline each time that it draws its home screen.
_read_once = lru_cache(maxsize=4)(read_row)


def outline_of(store: Store, survey: Survey) -> Outline | None:
    if not survey.lake:
        return None
    rows = store.database.query(f"SELECT {COLUMNS} FROM records WHERE id = ?", [outline_id(survey.lake)])
    found = _read_once(tuple(rows[0])) if rows else None
    return found if isinstance(found, Outline) and not found.void else None


def save_outline(store: Store, lake: str, outline: Outline) -> Outline:
    with store.database.writing():
        earlier = store.find(outline_id(lake))
        if not isinstance(earlier, Outline):
            return store.add(replace(outline, id=outline_id(lake), survey=lake_id(lake)))
        return store.edit(
            earlier, basins=outline.basins, hectares=outline.hectares, file_name=outline.file_name, void=False
        )
