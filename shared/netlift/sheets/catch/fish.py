"""What a sheet's rows say of each fish, apart from how many there were."""

from statistics import median
from typing import Any

from netlift.records.codes import MARK_SEPARATOR, fold
from netlift.records.units import LENGTH_UNITS, WEIGHT_UNITS
from netlift.sheets.catch.plan import one_spelling
from netlift.sheets.catch.row_counts import NO_FISH
from netlift.sheets.table.cells import as_age, as_code, as_mark, as_size_group, as_tag, as_text
from netlift.sheets.table.sheet import Sheet

LONGEST_USUAL_INCHES = 60


class FishReader:
    """`usual_unit` is the survey's unit of length, which settles a header that names none."""

    def __init__(self, sheet: Sheet, usual_unit: str = "") -> None:
        self._columns: dict[str, list[Any]] = {
            "species": ["" if fold(name) in NO_FISH else name for name in one_spelling(sheet.read("species", as_code))],
            "mark": self._marks(sheet),
        }
        readers = {"mark_applied": as_mark, "size_group": as_size_group, "tag": as_tag, "sex": as_code}
        self._columns |= {name: one_spelling(sheet.read(name, read)) for name, read in readers.items() if name in sheet}
        self._columns |= {name: sheet.read(name, as_code) for name in ("length_unit", "weight_unit") if name in sheet}
        # People write 0 for a fish that was not measured.
        self._columns |= {
            name: [n or None for n in sheet.numbers(name)] for name in ("length", "weight") if name in sheet
        }
        self._columns |= {
            name: sheet.read(name, read) for name, read in (("age", as_age), ("note", as_text)) if name in sheet
        }
        self.length_unit = self._length_unit(sheet, usual_unit)
        self._weight_unit = sheet.mapping.unit("weight")
        if self._weight_unit not in WEIGHT_UNITS:
            self._weight_unit = "lb" if self.length_unit == "in" else "g"
            if "weight" in sheet and "weight_unit" not in sheet:
                sheet.remarks.append(
                    f"Weights are taken as {self._weight_unit}. A header such as weight (oz) settles it."
                )

    def values(self, index: int) -> dict[str, Any]:
        """The row's fields that are not blank, as a Catch names them."""
        values = {name: v for name, cells in self._columns.items() if (v := cells[index]) is not None and v != ""}
        for unit, measures, usual in (
            ("length_unit", ("length", "size_group"), self.length_unit),
            ("weight_unit", ("weight",), self._weight_unit),
        ):
            given = values.pop(unit, usual)
            if any(measure in values for measure in measures):
                values[unit] = given
        return values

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
            sheet.mapping.unit("length"),
            sheet.mapping.unit("size_group"),
            sheet.options.length_unit,
            in_column,
        )
        if stated := next((unit for unit in named if unit in LENGTH_UNITS), ""):
            return stated
        lengths = [length for length in self._columns.get("length", []) if length]
        unit = "mm" if lengths and median(lengths) > LONGEST_USUAL_INCHES else usual or "in"
        if lengths:
            sheet.remarks.append(f"Lengths are taken as {unit}. If they are not, give --length-unit.")
        return unit
