"""Reading and replacing a lake's outline."""

from dataclasses import replace

from netlift.records import Outline, Survey
from netlift.records.outline import lake_id, outline_id
from netlift.store.store import Store


def outline_of(store: Store, survey: Survey) -> Outline | None:
    found = store.find(outline_id(survey.lake)) if survey.lake else None
    return found if isinstance(found, Outline) and not found.void else None


def save_outline(store: Store, lake: str, outline: Outline) -> Outline:
    with store.database.writing():
        earlier = store.find(outline_id(lake))
        if not isinstance(earlier, Outline):
            return store.add(replace(outline, id=outline_id(lake), survey=lake_id(lake)))
        return store.edit(
            earlier, basins=outline.basins, hectares=outline.hectares, file_name=outline.file_name, void=False
        )
