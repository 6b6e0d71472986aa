"""Ages from the lab: given to fish already recorded, or kept as a sample from other gear."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from netlift.records import AgedSample, Catch, Import, Lift, Season, Species
from netlift.records.base import field_defaults
from netlift.records.codes import fold
from netlift.records.fish_fields import SCALE_FIELDS
from netlift.records.tags import tag_key
from netlift.records.units import convert
from netlift.sheets.ages.reading import AgedRow, read_aged_rows
from netlift.sheets.ages.unmatched import UnmatchedRows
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
    """With `recorded`, each row is matched to a fish of the survey, by envelope, tag, or species and length."""
    with store.database.reading() if dry_run else store.database.writing():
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
            if "scale_radius" in sheet:
                sheet.remarks.append("To add or change their scales, first undo the earlier import of these ages.")
            return AgesOutcome(0, already_imported=True)
        matches = _match(season, rows) if recorded else []
        samples = [] if recorded else _samples(season, rows, source)
        if not dry_run:
            new = {fold(each.species): Species(survey=survey_id, code=each.species) for each in samples if each.species}
            store.add_all(species for species in new.values() if store.find(species.id) is None)
            save_import(store, summary, samples)
            for catch, row in matches:
                store.edit(catch, age=row.fish["age"], age_source=source, **_scale_of(row, source))
        return AgesOutcome(summary.fish)


def _scale_of(row: AgedRow, source: str) -> dict[str, Any]:
    """A row's scale replaces the fish's whole, so that two readings are never mixed."""
    if "scale_radius" not in row.fish and "annulus_radii" not in row.fish:
        return {}
    blank = field_defaults(Catch)
    return {name: row.fish.get(name, blank[name]) for name in SCALE_FIELDS} | {"scale_source": source}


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


class _UnagedFish:
    """The survey's single fish that have no age, by each thing that a row can know them by."""

    def __init__(self, season: Season) -> None:
        self._by_key: defaultdict[object, list[tuple[Lift, Catch]]] = defaultdict(list)
        self._by_envelope: defaultdict[str, list[tuple[Lift, Catch]]] = defaultdict(list)
        for recorded in season.recorded_lifts:
            for catch in recorded.catches:
                if catch.count == 1 and catch.age is None:
                    fish = (recorded.lift, catch)
                    self._by_key[tag_key(catch.tag)].append(fish)
                    self._by_key[fold(catch.species), _mm(catch.length, catch.length_unit)].append(fish)
                    if catch.envelope:
                        self._by_envelope[_envelope_key(catch.envelope)].append(fish)

    def matching(self, row: AgedRow) -> list[Catch]:
        """Raises ValueError when the row cannot tell its fish from others."""
        envelope, species = row.fish.get("envelope", ""), fold(row.fish.get("species", ""))
        if envelope and (holders := self._by_envelope.get(_envelope_key(envelope))):
            found = [catch for _, catch in filter(_fits(row), holders) if species in ("", fold(catch.species))]
            if len(found) > 1:
                raise ValueError(f"{len(found)} fish have the envelope {envelope}. Give its species, date or station")
            return found
        if not row.has_tag_or_length:
            if envelope:
                raise ValueError(f"no recorded fish without an age has the envelope {envelope}")
            raise ValueError("it needs a tag, or a species and a length, or an envelope, to find its fish")
        tag = tag_key(row.fish.get("tag", ""))
        by_length = (species, _mm(row.fish.get("length"), row.fish.get("length_unit", "")))
        found = [catch for _, catch in filter(_fits(row), self._by_key[tag or by_length])]
        # A fish of the same length that has another envelope is another fish.
        return [catch for catch in found if tag or not (envelope and catch.envelope)]


def _envelope_key(envelope: str) -> str:
    """N-47 and n47 are one envelope."""
    return re.sub(r"(?<=\D)-", "", fold(envelope))


def _match(season: Season, rows: list[AgedRow]) -> list[tuple[Catch, AgedRow]]:
    """Fish of one species and length are alike to the age-length key, so any that has no age yet will do."""
    unaged, unmatched = _UnagedFish(season), UnmatchedRows(season)
    matches: dict[str, tuple[Catch, AgedRow]] = {}
    faults = []
    # The rows that say most about their fish choose first.
    for row in sorted(
        rows, key=lambda row: ("tag" not in row.fish, "envelope" not in row.fish, row.day is None, not row.station)
    ):
        try:
            found = [catch for catch in unaged.matching(row) if catch.id not in matches][: row.count]
        except ValueError as error:
            faults.append((row.number, str(error)))
            continue
        if len(found) < row.count:
            faults.append((row.number, unmatched.why(row)))
        matches |= {catch.id: (catch, row) for catch in found}
    if faults:
        raise BadRowsError(faults)
    return list(matches.values())


def _mm(length: float | None, unit: str) -> float | None:
    return round(convert(length, unit, "mm"), 1) if length else None


def _fits(row: AgedRow) -> Callable[[tuple[Lift, Catch]], bool]:
    return lambda fish: row.day in (None, fish[0].day) and fold(row.station) in ("", fold(fish[0].station))
