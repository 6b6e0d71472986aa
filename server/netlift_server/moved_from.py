"""Which surveys a moved record has been in."""

from netlift.records import Record, Survey
from netlift.store import Store
from netlift.store.merge import merge
from netlift_server.repeats import copy_id, is_a_repeat, moves_so_far, original_id


def last_survey_of(store: Store, record: Record) -> Survey | None:
    """The one that it was moved here from. None if it was recorded here."""
    for earlier_id in moves_so_far(merge(store.log.of_record(record.id)).fields):
        if copy_id(earlier_id, record.survey) == record.id and (earlier := store.find(earlier_id)):
            return _survey(store, earlier.survey)
    return None


def surveys_left(store: Store, record: Record) -> dict[str, Survey]:
    """By the id of each change in its history that stands for a move."""
    left = {}
    for change in filter(is_a_repeat, store.log.of_record(record.id)):
        original = store.log.find(original_id(change))
        if original and original.fields.get("moved_to") and (survey := _survey(store, original.survey)):
            left[change.id] = survey
    return left


def _survey(store: Store, survey_id: str) -> Survey | None:
    found = store.find(survey_id)
    return found if isinstance(found, Survey) else None
