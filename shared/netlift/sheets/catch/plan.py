"""The survey, stations, species and marks that a catch sheet implies."""

from collections import Counter
from dataclasses import replace
from datetime import date
from difflib import SequenceMatcher
from itertools import combinations
from typing import Any

from netlift.errors import NetliftError, RecordError
from netlift.estimators.methods import method_named
from netlift.records import Loss, Mark, Plan, RecordedLift, Species, Station, Survey
from netlift.records.base import R, validated
from netlift.records.codes import code_order, fold, split_marks
from netlift.records.days import day_label, has_impossible_year
from netlift.records.fields import sheet_fields
from netlift.records.fish_list import look_up
from netlift.records.plan import IMPERIAL, METRIC
from netlift.sheets.catch.field_cells import as_day, is_given, read_column
from netlift.sheets.catch.row_counts import NO_FISH
from netlift.sheets.table.cells import Cell, as_code, as_text, is_blank, spelling_key
from netlift.sheets.table.columns import header_key
from netlift.sheets.table.sheet import Sheet


def one_spelling(codes: list[str]) -> list[str]:
    """Codes that differ only in how they were typed all take their commonest spelling."""
    key_of = {code: spelling_key(code) for code in set(codes)}
    if len(set(key_of.values())) == len(key_of):
        return codes
    ranked = sorted(Counter(codes).items(), key=lambda pair: (pair[1], pair[0]))
    usual = {key_of[code]: code for code, _ in ranked}
    return [usual[key_of[code]] for code in codes]


def _method(cell: Cell) -> str:
    try:
        return as_text(cell) and method_named(as_text(cell)).name
    except NetliftError:
        raise ValueError("is not one of Netlift's methods") from None


def _checked(sheet: Sheet, row: int, record: R) -> R:
    try:
        return validated(record)
    except RecordError as error:
        sheet.faults.append((row, str(error)))
        return record


def _year(sheet: Sheet, recorded_lifts: list[RecordedLift]) -> int | None:
    """That of the first lift whose year can be right."""
    dates = {recorded.lift.day for recorded in recorded_lifts if isinstance(recorded.lift.day, date)}
    mistyped = set(filter(has_impossible_year, dates))
    if mistyped:
        sheet.remarks.append(f"A year looks mistyped: {', '.join(map(day_label, sorted(mistyped)[:8]))}.")
    return min((day.year for day in dates - mistyped), default=None)


def plan_of(
    sheet: Sheet, design: str, length_unit: str, recorded_lifts: list[RecordedLift], losses: list[Loss]
) -> Plan:
    catches = [catch for recorded in recorded_lifts for catch in recorded.catches]
    survey = Survey(
        name="Catch sheet",
        lake=next(filter(None, sheet.read("lake", as_code)), ""),
        year=_year(sheet, recorded_lifts),
        units=METRIC if length_unit in ("mm", "cm") else IMPERIAL,
        design=design,
        method=next(filter(None, sheet.read("report_method", _method)), ""),
        recapture_from=next((day for day in sheet.read("recapture_from", as_day) if day is not None), None),
    )
    foreign = {fold(code) for marks in set(sheet.read("foreign_mark", as_code)) for code in split_marks(marks)}
    seen = (
        {catch.mark for catch in catches} | {catch.mark_applied for catch in catches} | {each.mark for each in losses}
    )
    codes = {fold(code): code for marks in sorted(seen) for code in split_marks(marks)}
    marks = tuple(Mark(code=code, foreign=key in foreign) for key, code in sorted(codes.items()))
    return Plan(survey, _stations(sheet, recorded_lifts), _species(sheet, length_unit), marks)


def _stations(sheet: Sheet, recorded_lifts: list[RecordedLift]) -> tuple[Station, ...]:
    gears: dict[str, set[str]] = {}
    for recorded in recorded_lifts:
        gears.setdefault(recorded.lift.station, set()).add(recorded.lift.gear)
    areas = {}
    if "area" in sheet:
        places = zip(sheet.read("station", as_code), one_spelling(sheet.read("area", as_code)), strict=True)
        areas = {fold(station): area for station, area in places if area}
    return tuple(
        Station(code=code, area=areas.get(fold(code), ""), gear=min(gears[code]) if len(gears[code]) == 1 else "")
        for code in sorted(gears, key=code_order)
        if code
    )


def _has_fork_lengths(sheet: Sheet) -> bool:
    return "length" in sheet and header_key(sheet.header("length"))[0] in ("fl", "forklength")


def _species(sheet: Sheet, length_unit: str) -> tuple[Species, ...]:
    """With the settings that a sheet written by Netlift carries on one of each species' rows."""
    names = one_spelling(sheet.read("species", as_code))
    species = {
        name: Species(code=name, scientific_name=look_up(name).scientific_name, fork_length=_has_fork_lengths(sheet))
        for name in dict.fromkeys(names)
        if fold(name) not in NO_FISH
    }
    for one, other in combinations(sorted(species)[:100], 2):
        if SequenceMatcher(None, fold(one), fold(other)).ratio() > 0.9:
            sheet.remarks.append(f'"{one}" and "{other}" count as two species. If they are one, spell them alike.')
    units = sheet.read("length_unit", as_code)
    for field in sheet_fields(Species).values():
        if field.column not in sheet or field.name in ("code", "length_unit"):
            continue
        if not species and not all(map(is_blank, sheet.cells(field.column))):
            sheet.remarks.append(f"{field.column} is left out: it is a setting of a species, and no row names one.")
        for (row, _), name, unit, value in zip(sheet.rows, names, units, read_column(sheet, field), strict=True):
            if name in species and is_given(value):
                values: dict[str, Any] = {field.name: value}
                if field.about.unit == "length_unit":
                    values["length_unit"] = unit or length_unit
                species[name] = _checked(sheet, row, replace(species[name], **values))
    return tuple(species.values())
