"""Setting a survey up: adding, renaming and copying its stations, species and marks."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from netlift.errors import RecordError
from netlift.records import CodedRecord, Gear, Mark, Record, Species, Station, Survey
from netlift.records.base import R, stored_fields, validated
from netlift.records.codes import fold
from netlift.records.fields import has_value, measures_by_unit
from netlift.records.plan import MARK_RECAPTURE
from netlift.records.units import convert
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
                if isinstance(existing, Species) and isinstance(record, Species):
                    given |= _sizes_in_one_unit(existing, record, store.get(Survey, record.survey))
                store.edit(existing, void=False, **given)


def _sizes_in_one_unit(existing: Species, given: Species, survey: Survey) -> dict[str, Any]:
    """The unit of the sizes that were given, and the existing sizes that stay, converted to it."""
    measures = measures_by_unit(Species)["length_unit"]
    if not given.length_unit and not any(has_value(given, name) for name in measures):
        return {}
    old_unit = existing.length_unit or survey.length_unit
    new_unit = given.length_unit or survey.length_unit
    values: dict[str, Any] = {"length_unit": given.length_unit}
    for name in measures:
        if has_value(existing, name) and not has_value(given, name):
            size = getattr(existing, name)
            if isinstance(size, tuple):
                values[name] = tuple(convert(each, old_unit, new_unit) for each in size)
            else:
                values[name] = convert(size, old_unit, new_unit)
    return values


def correct(
    store: Store, record: R, seen: Sequence[str] | None = None, /, merge: bool = False, **values: Any
) -> Record:
    """Edit any record. A new code is a rename, which carries the entries made under the old one along."""
    with store.database.writing():
        if not isinstance(record, CodedRecord) or fold(values.get("code", record.code)) == fold(record.code):
            return store.edit(record, seen, **values)
        successor = validated(replace(record, **{**values, "renamed_to": ""}))
        existing = store.find(successor.id)
        if isinstance(existing, CodedRecord) and not (merge or existing.void or existing.renamed_to):
            raise RecordError(f'"{existing.code}" exists already. Tick Merge to count the two as one.', "code")
        if isinstance(existing, CodedRecord):  # two become one, or a rename is taken back
            store.edit(existing, void=False, renamed_to="")
        else:
            store.add(successor)
        store.edit(record, seen, renamed_to=successor.code)
        return store.get(Record, successor.id)


def retired(store: Store, survey_id: str) -> list[CodedRecord]:
    """The stations, species and marks that are void, renamed or merged."""
    coded: list[CodedRecord] = [r for kind in (Species, Station, Mark, Gear) for r in store.every(kind, survey_id)]
    return [record for record in coded if is_retired(record)]


def is_retired(record: Record) -> bool:
    return record.void or bool(getattr(record, "renamed_to", ""))


def set_void(store: Store, record: Record, void: bool) -> Record:
    """Restoring a renamed or merged code makes its own entries count apart again."""
    unmerged = {"renamed_to": ""} if isinstance(record, CodedRecord) and not void else {}
    return store.edit(record, void=void, **unmerged)


def update_species(store: Store, survey: Survey, species: Species, **values: Any) -> None:
    """Save a choice of analysis, also for a species that was caught but is not in the plan."""
    if not species.code:
        raise RecordError("These fish have no species, so no choice can be saved for them.", "code")
    with store.database.writing():
        if store.plan(survey.id).find_species(species.code) is None:
            species = replace(species, survey=survey.id)
            add_to_plan(store, [species])
        store.edit(species, length_unit=species.length_unit or survey.length_unit, **values)


def first_headline(design: str) -> str:
    """The method of a survey made in the app or the office. Stored and imported surveys keep the older default."""
    return "likelihood" if design == MARK_RECAPTURE else ""


def next_season(survey: Survey) -> Survey:
    """A draft of the same lake's survey for another year, without the dates and notes of this one."""
    year = max((survey.year or 0) + 1, date.today().year)
    if str(survey.year) in survey.name:
        name = survey.name.replace(str(survey.year), str(year))
    else:
        name = f"{survey.name} {year}"
    method = survey.method or first_headline(survey.design)
    return replace(
        survey, name=name, year=year, method=method, closed=False, simulated=False, recapture_from=None, note=""
    )


def without_saved_choices(record: CodedRecord) -> CodedRecord:
    """A species' choice of analysis holds only for the survey in which it was made."""
    if not isinstance(record, Species):
        return record
    return replace(record, first_day=None, last_day=None, stations=(), homing_corrected=False, sizes_pooled=False)


def copy_survey(store: Store, source_id: str, draft: Survey) -> Survey:
    """Start a survey with another's plan, and none of its fish or saved choices."""
    plan = store.plan(source_id)
    coded: list[CodedRecord] = [*plan.stations, *plan.species, *plan.marks, *plan.gears]
    with store.database.writing():
        survey = store.add_survey(draft)
        add_to_plan(store, [replace(without_saved_choices(each), survey=survey.id, renamed_to="") for each in coded])
    return survey
