"""What a sheet's rows say of each fish, apart from how many there were."""

from statistics import median
from typing import Any

from netlift.records import Catch
from netlift.records.codes import MARK_SEPARATOR, fold
from netlift.records.fields import NUMBER, Field, measures_by_unit, sheet_fields
from netlift.records.units import LENGTH_UNITS, WEIGHT_UNITS
from netlift.sheets.catch.age_column import read_ages
from netlift.sheets.catch.field_cells import NOT_GIVEN, read_column, unit_for_sheet, unit_in_headers
from netlift.sheets.catch.length_doubts import doubt_about_inches
from netlift.sheets.catch.marking import Tags
from netlift.sheets.catch.plan import one_spelling
from netlift.sheets.catch.row_counts import NO_FISH
from netlift.sheets.catch.scale_columns import read_scale_columns
from netlift.sheets.table.cells import as_code, as_mark, as_size_group
from netlift.sheets.table.questions import Question
from netlift.sheets.table.sheet import Sheet

LONGEST_USUAL_INCHES = 60

_MEASURES_OF_UNIT = measures_by_unit(Catch)
_FROM_THE_COUNTS = {"count", "recaptured", "fate", "caught_before"}  # row_counts.py and fates.py work these out
_CODE_READERS = {
    "mark_applied": as_mark,
    "size_group": as_size_group,
    "sex": as_code,
    "maturity": as_code,
    "envelope": as_code,
}


def _read(sheet: Sheet, field: Field) -> list[Any]:
    if field.name in _CODE_READERS:
        return one_spelling(sheet.read(field.column, _CODE_READERS[field.name]))
    if field.name == "age":
        return read_ages(sheet)
    values = read_column(sheet, field)
    if field.input == NUMBER and field.about.unit:
        return [value or None for value in values]  # people write 0 for a fish that was not measured
    return values


class FishReader:
    """`usual_unit` is the survey's unit of length, which settles a header that names none."""

    def __init__(self, sheet: Sheet, usual_unit: str = "") -> None:
        self._columns: dict[str, list[Any]] = {
            "species": self._species(sheet),
            "mark": self._marks(sheet),
            **read_scale_columns(sheet),
        }
        self.tags = Tags(sheet)
        for name, field in sheet_fields(Catch).items():
            if name == "tag" and ("tag" in sheet or "recovered_tag" in sheet):
                self._columns[name] = one_spelling(self.tags.texts)
            elif field.column in sheet and name not in self._columns and name not in _FROM_THE_COUNTS:
                self._columns[name] = _read(sheet, field)
        self.doubt_about_unit: Question | None = None
        self.length_unit = self._length_unit(sheet, usual_unit)
        self.is_metric = self.length_unit != "in"
        self._units = {"length_unit": self.length_unit, "weight_unit": self._weight_unit(sheet)}
        for unit in _MEASURES_OF_UNIT:
            if unit not in self._units and unit in sheet_fields(Catch):
                self._units[unit] = unit_for_sheet(sheet, Catch, unit, metric=self.is_metric)
        # Each row's value, for the fields that any row fills in.
        self.filled = {name: cells for name, cells in self._columns.items() if not NOT_GIVEN.issuperset(cells)}

    def values(self, index: int) -> dict[str, Any]:
        """The row's fields that are not blank, as a Catch names them. A unit comes only with a measure."""
        values = {name: cells[index] for name, cells in self.filled.items() if cells[index] not in NOT_GIVEN}
        for unit, unit_of_sheet in self._units.items():
            unit_of_row = values.pop(unit, unit_of_sheet)
            if not values.keys().isdisjoint(_MEASURES_OF_UNIT[unit]):
                values[unit] = unit_of_row
        return values

    @staticmethod
    def _species(sheet: Sheet) -> list[str]:
        names = one_spelling(sheet.read("species", as_code))
        no_fish = {name for name in set(names) if fold(name) in NO_FISH}
        return ["" if name in no_fish else name for name in names]

    @staticmethod
    def _marks(sheet: Sheet) -> list[str]:
        marks = sheet.read("mark", as_mark)
        if "foreign_mark" in sheet:
            both = zip(marks, sheet.read("foreign_mark", as_code), strict=True)
            marks = [MARK_SEPARATOR.join(filter(None, pair)) for pair in both]
        return one_spelling(marks)

    def _length_unit(self, sheet: Sheet, usual: str) -> str:
        in_column = next(filter(None, self._columns.get("length_unit", [])), "")
        named = (
            unit_in_headers(sheet, Catch, "length_unit"),
            sheet.mapping.unit("size_group"),
            sheet.options.length_unit,
            in_column,
        )
        if stated := next((unit for unit in named if unit in LENGTH_UNITS), ""):
            return stated
        lengths = [length for length in self._columns.get("length", []) if length]
        unit = "mm" if lengths and median(lengths) > LONGEST_USUAL_INCHES else usual or "in"
        if lengths and unit == "in":
            self.doubt_about_unit = doubt_about_inches(
                sheet.header("length"), self._columns["species"], self._columns["length"]
            )
        if lengths:
            sheet.remarks.append(f"Lengths are taken as {unit}. If they are not, give --length-unit.")
        return unit

    def _weight_unit(self, sheet: Sheet) -> str:
        if stated := unit_in_headers(sheet, Catch, "weight_unit"):
            return stated
        if sheet.options.weight_unit in WEIGHT_UNITS:
            return sheet.options.weight_unit
        unit = sheet_fields(Catch)["weight_unit"].about.usual_unit(metric=self.is_metric)
        if "weight" in sheet and "weight_unit" not in sheet:
            sheet.remarks.append(f"Weights are taken as {unit}. If they are not, give --weight-unit.")
        return unit
