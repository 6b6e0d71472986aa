"""Keeping the warnings about how a sheet was read with the survey that its lifts are in."""

from collections.abc import Iterable
from dataclasses import replace

from netlift.records import Import, Season, SheetWarning
from netlift.records.codes import derived_id
from netlift.records.values import MAX_NOTE_LENGTH
from netlift.store import Store


def save_warnings(store: Store, summary: Import, sheet: Season) -> None:
    """They take the place of those from an earlier import of the same fish."""
    for earlier in store.every(SheetWarning, summary.survey):
        if earlier.source == summary.id:
            store.edit(earlier, void=True)
    for note in sheet.sheet_notes:
        if note.warns:
            text = "".join(filter(str.isprintable, f"In {summary.file_name or 'a sheet'}: {note.without_options}"))
            _put(store, SheetWarning(source=summary.id, text=text[:MAX_NOTE_LENGTH]), summary.survey)


def copy_warnings(store: Store, from_survey: str, to_survey: str, sources: Iterable[str]) -> None:
    """For the lifts of these imports, which are being moved."""
    wanted = set(sources)
    for warning in store.every(SheetWarning, from_survey):
        if warning.source in wanted and not warning.void and not warning.accepted:
            _put(store, warning, to_survey)


def _put(store: Store, warning: SheetWarning, survey_id: str) -> None:
    record_id = derived_id(SheetWarning.kind, survey_id, warning.source, warning.text)
    if known := store.find(record_id):
        store.edit(known, void=False)
    else:
        store.add(replace(warning, id=record_id, survey=survey_id))
