"""Ages from the lab: given to fish already recorded, or kept as a sample from other gear."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from netlift.records import AgedSample, Catch, Import, Lift, Season, Species
from netlift.records.base import field_defaults
from netlift.records.codes import fold
from netlift.records.tags import tag_key
from netlift.records.units import convert
from netlift.sheets.ages.reading import AgedRow, read_aged_rows
from netlift.sheets.imports import ids
from netlift.sheets.imports.catches import save_import
from netlift.sheets.table.faults import BadRowsError, SheetError
from netlift.sheets.table.sheet import Sheet
from netlift.store import Store


@dataclass(frozen=True)
class AgesOutcome:
    fish: int
    already_imported: bool = False


def import_ages(
    store: Store, sheet: Sheet, survey_id: str, file_name: str, *, recorded: bool, dry_run: bool = False
) -> AgesOutcome:
    """With `recorded`, each row is matched to a fish of the survey, by its tag or by its species and length."""
    with store.database.writing():
        season = store.season(survey_id)
        rows = [row for row in read_aged_rows(sheet, season.survey.length_unit, with_days=recorded) if row.count]
        rows = ids.aged_rows_in_order(rows)
        source = ids.ages_import_id(survey_id, rows, recorded=recorded)
        summary = Import(
            id=source,
            survey=survey_id,
            file_name=file_name[-200:],
            rows=len(rows),
            fish=sum(r.count for r in rows),
        )
        if (earlier := store.find(source)) and not earlier.void:
            return AgesOutcome(0, already_imported=True)
        matches = _match(season, rows) if recorded else []
        samples = [] if recorded else _samples(season, rows, source)
        if not dry_run:
            new = {fold(each.species): Species(survey=survey_id, code=each.species) for each in samples if each.species}
            store.add_all(species for species in new.values() if store.find(species.id) is None)
            save_import(store, summary, samples)
            for catch, age in matches:
                store.edit(catch, age=age, age_source=source)
        return AgesOutcome(summary.fish)


def _samples(season: Season, rows: list[AgedRow], source: str) -> list[AgedSample]:
    if len(season.species) != 1 and any("species" not in row.fish for row in rows):
        raise SheetError("Each row needs a species. Add a species column.")
    kept = field_defaults(AgedSample)
    return [
        AgedSample(
            id=ids.aged_sample_id(source, index),
            survey=season.survey.id,
            count=row.count,
            gear=row.gear,
            source=source,
            species=row.fish.get("species") or season.species[0].code,
            **{name: value for name, value in row.fish.items() if name in kept and name != "species"},
        )
        for index, row in enumerate(rows)
    ]


def _match(season: Season, rows: list[AgedRow]) -> list[tuple[Catch, int]]:
    """Fish of one species and length are alike to the age-length key, so any that has no age yet will do."""
    by_key: defaultdict[object, list[tuple[Lift, Catch]]] = defaultdict(list)
    for recorded in season.recorded_lifts:
        for catch in recorded.catches:
            if catch.count == 1 and catch.age is None:
                by_key[tag_key(catch.tag)].append((recorded.lift, catch))
                by_key[fold(catch.species), _mm(catch.length, catch.length_unit)].append((recorded.lift, catch))
    matches: dict[str, tuple[Catch, int]] = {}
    faults = []
    # The rows that say most about their fish choose first.
    for row in sorted(rows, key=lambda row: ("tag" not in row.fish, row.day is None, not row.station)):
        if "tag" not in row.fish and not {"species", "length"} <= row.fish.keys():
            faults.append((row.number, "it needs a tag, or a species and a length, to find its fish"))
            continue
        by_length = (
            fold(row.fish.get("species", "")),
            _mm(row.fish.get("length"), row.fish.get("length_unit", "")),
        )
        candidates = filter(_fits(row), by_key[tag_key(row.fish.get("tag", "")) or by_length])
        found = [catch for _, catch in candidates if catch.id not in matches][: row.count]
        if len(found) < row.count:
            faults.append((row.number, "no single recorded fish without an age matches it"))
        matches |= {catch.id: (catch, row.fish["age"]) for catch in found}
    if faults:
        raise BadRowsError(faults)
    return list(matches.values())


def _mm(length: float | None, unit: str) -> float | None:
    return round(convert(length, unit, "mm"), 1) if length else None


def _fits(row: AgedRow) -> Callable[[tuple[Lift, Catch]], bool]:
    return lambda fish: row.day in (None, fish[0].day) and fold(row.station) in ("", fold(fish[0].station))
