"""Setting a survey up: adding, renaming and copying its stations, species and marks."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from netlift.errors import RecordError
from netlift.records import CodedRecord, Record, Survey
from netlift.records.base import R, stored_fields, validated
from netlift.records.codes import fold
from netlift.store.store import Store


def add_to_plan(store: Store, records: Iterable[CodedRecord]) -> None:
    """Add stations, species or marks. One that is there already takes the values that were given."""
    with store.database.writing():
        for record in map(validated, records):
            existing = store.find(record.id)
            if not isinstance(existing, CodedRecord):
                store.add(record)
            elif existing.renamed_to:
                raise RecordError(
                    f'"{existing.code}" was renamed "{existing.renamed_to}", and its earlier entries follow '
                    "that name. Use another code, or rename it back.",
                    "code",
                )
            else:
                given = {name: getattr(record, name) for name in stored_fields(record) if name != "code"}
                store.edit(existing, void=False, **given)


def correct(store: Store, record: R, seen: Sequence[str] | None = None, /, **values: Any) -> Record:
    """Edit any record. A new code is a rename, which carries the entries made under the old one along."""
    with store.database.writing():
        if not isinstance(record, CodedRecord) or fold(values.get("code", record.code)) == fold(record.code):
            return store.edit(record, seen, **values)
        successor = validated(replace(record, **{**values, "renamed_to": ""}))
        existing = store.find(successor.id)
        if isinstance(existing, CodedRecord):  # two become one, or a rename is taken back
            store.edit(existing, void=False, renamed_to="")
        else:
            store.add(successor)
        store.edit(record, renamed_to=successor.code)
        return store.get(Record, successor.id)


def copy_survey(store: Store, source_id: str, **values: Any) -> Survey:
    """Start a survey with another's plan, and none of its fish, dates or saved choices."""
    plan = store.plan(source_id)
    fresh: dict[str, Any] = {"closed": False, "simulated": False, "recapture_from": None, "note": ""}
    with store.database.writing():
        survey = store.add_survey(replace(plan.survey, id="", **{**fresh, **values}))
        species = [
            replace(each, first_day=None, last_day=None, stations=(), homing_corrected=False) for each in plan.species
        ]
        coded: list[CodedRecord] = [*plan.stations, *species, *plan.marks]
        add_to_plan(store, [replace(each, survey=survey.id, renamed_to="") for each in coded])
    return survey
